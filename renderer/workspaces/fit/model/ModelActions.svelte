<!-- @component The ways to start from another model, or to rewrite this one. -->
<script lang="ts">
  import FileText from '@lucide/svelte/icons/file-text';
  import type { FitModel } from '../../../../main/science/vlbi/fitting/description.ts';
  import Button from '../../../controls/Button.svelte';
  import Select from '../../../controls/Select.svelte';
  import { choosePaths } from '../../../shell/choosing.svelte.ts';
  import { attempt } from '../../../state/notices.svelte.ts';
  import { project } from '../../../state/project.svelte.ts';
  import type { Draft } from '../draft.svelte.ts';
  import { useModelFile } from '../open.ts';
  import { settings } from '../settings.ts';
  import TextDialog from './TextDialog.svelte';

  const { draft, model }: { draft: Draft; model: FitModel } = $props();

  let isEditing = $state(false);

  async function browse(): Promise<void> {
    const [path] = await choosePaths({ title: 'Open a model file', kind: 'files' });
    if (path) await useModelFile(path);
  }

  const sources = $derived([
    { label: 'Start from…', open: () => undefined },
    ...(draft.choices.value?.examples ?? []).map((example) => ({
      label: example.title ?? 'Example',
      open: () => settings.edit('opening an example', { model: example, valuesFile: null }),
    })),
    ...project.files
      .filter(({ summary }) => summary?.kind === 'fit-model')
      .map(({ name, paths }) => ({ label: name, open: () => useModelFile(paths[0]) })),
    { label: 'A model file…', open: browse },
  ]);
</script>

<div>
  <Select
    label="Start from"
    compact
    value={0}
    options={sources.map(({ label }, value) => ({ value, label }))}
    onchange={(index) => attempt(sources[index].open)}
  />
</div>
<Button label="Edit as text" icon={FileText} look="icon" onclick={() => (isEditing = true)} />
{#if isEditing}<TextDialog {model} onclose={() => (isEditing = false)} />{/if}

<style>
  div {
    display: grid;
    flex: none;
    grid-template-columns: 112px;
  }
</style>
