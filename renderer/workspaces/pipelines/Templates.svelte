<script lang="ts">
  import type templatesView from '../../../main/workbench/views/pipeline-templates.view.ts';
  import Dialog from '../../controls/Dialog.svelte';
  import { attempt } from '../../state/notices.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import { startFromTemplate } from './open.ts';

  const { onclose }: { onclose: () => void } = $props();

  const templates = new ViewResult<typeof templatesView>('pipeline-templates', () => ({}));

  function choose(name: string): void {
    onclose();
    attempt(() => startFromTemplate(name));
  }
</script>

<Dialog title="Start from a template" {onclose}>
  <div aria-busy={templates.isBusy}>
    {#each templates.value ?? [] as { name, description } (name)}
      <button class="choice" onclick={() => choose(name)}>
        <strong>{name}</strong><span class="muted">{description}</span>
      </button>
    {/each}
    {templates.error}
  </div>
</Dialog>

<style>
  div {
    min-height: 60px;
  }

  strong {
    flex: 0 0 100px;
  }
</style>
