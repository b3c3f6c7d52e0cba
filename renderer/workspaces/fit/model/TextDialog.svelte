<!-- @component The model as its file, for all that the fields do not reach. -->
<script lang="ts">
  import type { FitModel } from '../../../../main/science/vlbi/fitting/description.ts';
  import type textView from '../../../../main/workbench/views/fit-text.view.ts';
  import Button from '../../../controls/Button.svelte';
  import Callout from '../../../controls/Callout.svelte';
  import Dialog from '../../../controls/Dialog.svelte';
  import { messageOf } from '../../../state/notices.svelte.ts';
  import { project } from '../../../state/project.svelte.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { readModel } from '../open.ts';
  import { settings } from '../settings.ts';

  const { model, onclose }: { model: FitModel; onclose: () => void } = $props();

  const written = new ViewResult<typeof textView>('fit-text', () => ({ model }));
  let text = $derived(written.value ?? '');
  let fault = $state<string>();
  const lineCount = $derived(text.split('\n').length);

  async function apply(): Promise<void> {
    try {
      settings.edit("the model's text", {
        model: await readModel({ text, folder: project.folder }),
      });
      onclose();
    } catch (error) {
      fault = messageOf(error);
    }
  }
</script>

<Dialog title="Model file" width={820} {onclose}>
  <div class="editor">
    <pre class="muted" aria-hidden="true">{Array.from(
        { length: lineCount },
        (_, at) => at + 1,
      ).join('\n')}</pre>
    <textarea
      aria-label="Text of the model"
      spellcheck="false"
      rows={lineCount + 1}
      bind:value={text}></textarea>
  </div>
  {#if fault ?? written.error}<Callout tone="danger" text={fault ?? written.error ?? ''} />{/if}
  <div class="cluster">
    <Button label="Apply" look="primary" onclick={apply} />
    <Button label="Cancel" onclick={onclose} />
  </div>
</Dialog>

<style>
  .editor {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    max-height: 56vh;
    overflow-y: auto;
    border-radius: var(--radius);
    background: var(--ground);
  }

  pre {
    text-align: right;
  }

  textarea {
    padding: 8px 4px;
    border: 0;
    background: none;
    color: inherit;
    font: var(--small) / 1.55 var(--mono);
    white-space: pre;
    resize: none;
  }
</style>
