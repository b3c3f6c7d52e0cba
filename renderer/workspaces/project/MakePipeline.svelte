<script lang="ts">
  import type { ProjectFile } from '../../../main/workbench/api/types.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import Field from '../../controls/Field.svelte';
  import { optional, words } from '../../notation/numbers.ts';
  import { call } from '../../state/api.ts';
  import { messageOf } from '../../state/notices.svelte.ts';
  import { freePipelineName, openPipeline } from '../pipelines/open.ts';

  const { file, onclose }: { file: ProjectFile; onclose: () => void } = $props();

  let name = $state<string>();
  let files = $state<string | null>(null);
  let fault = $state<string>();
  let isBusy = $state(false);

  const output = $derived(name ?? freePipelineName(file));

  async function make(): Promise<void> {
    isBusy = true;
    try {
      const body = { result: file.paths[0], output, files: files ?? undefined };
      openPipeline((await call('POST /api/pipelines', { body })).paths[0]);
    } catch (error) {
      fault = messageOf(error).replace('Use --overwrite to replace it, or', 'Choose');
    }
    isBusy = false;
  }
</script>

<Dialog title="Make a pipeline from {file.name}" width={520} {onclose}>
  <div class="sheet">
    <Field label="Save as" value={output} notation={words} onchange={(typed) => (name = typed)} />
    <Field
      label="Run on"
      value={files}
      notation={optional(words)}
      placeholder="the files that it came from"
      hint="A pattern from the pipeline's folder, such as raw/$night/$file.uvh5"
      onchange={(typed) => (files = typed)}
    />
    {#if fault}<Callout tone="danger" text={fault} />{/if}
    <div class="cluster">
      <Button label="Make the pipeline" look="primary" disabled={isBusy} onclick={make} />
      <Button label="Cancel" onclick={onclose} />
    </div>
  </div>
</Dialog>

<style>
  .sheet {
    display: grid;
    gap: 10px;
  }
</style>
