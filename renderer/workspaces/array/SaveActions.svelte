<!-- @component Saves the enabled antennas as a layout in the project, by a recorded run. -->
<script lang="ts">
  import Save from '@lucide/svelte/icons/save';
  import Button from '../../controls/Button.svelte';
  import { goTo } from '../../shell/workspaces.ts';
  import { call, fetchView } from '../../state/api.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { freeProduct, lastName } from '../../state/products.ts';
  import { project } from '../../state/project.svelte.ts';
  import { Saved } from '../../state/saved.svelte.ts';
  import { setUpSettings } from '../../state/set-up.svelte.ts';
  import { planWith } from '../plan/open.ts';
  import { draft, enabledPart } from './design.svelte.ts';

  const last = new Saved('array-saved', { design: '', path: '' });

  let isSaving = $state(false);

  const design = $derived(enabledPart(draft.value.design));
  const file = $derived(
    last.value.design === JSON.stringify(design)
      ? project.files.find(({ paths }) => paths[0] === last.value.path)
      : undefined,
  );

  async function save(): Promise<void> {
    const saved = design;
    const source = await fetchView('array-file', { design, folder: `${project.folder}/designs` });
    const stem = saved.name
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .slice(0, 60);
    const parameters = { source, output: freeProduct(`${stem}-layout`, '.csv') };
    const { id } = await call('POST /api/runs', { body: { task: 'layout', parameters } });
    const path = (await project.endOf(id))?.outputs.at(0);
    if (path) last.set({ design: JSON.stringify(saved), path });
  }

  function onsave(): void {
    isSaving = true;
    attempt(() => save().finally(() => (isSaving = false)));
  }

  function simulate(layoutId: number): void {
    const { latitude, longitude } = design.site;
    setUpSettings.edit('layout', {
      layoutId,
      originId: null,
      latitude,
      longitude,
      antennaCount: null,
    });
    goTo('simulate');
  }
</script>

{#if file}
  <span role="status">Saved as {lastName(file.paths[0])}</span>
  <Button label="Plan with this array" look="primary" onclick={() => planWith(file.paths[0])} />
  <Button label="Simulate this array" onclick={() => simulate(file.id)} />
{:else}
  <Button
    label="Save as a layout"
    icon={Save}
    look="primary"
    disabled={isSaving || design.antennas.length < 2}
    onclick={onsave}
  />
{/if}
