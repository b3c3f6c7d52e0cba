<script lang="ts">
  import type { ProjectFile } from '../../../main/workbench/api/types.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Facts from '../../controls/Facts.svelte';
  import Section from '../../controls/Section.svelte';
  import { canDerive, openDerivation } from '../../forms/opening.svelte.ts';
  import { counted } from '../../notation/numbers.ts';
  import { summaryFacts } from '../../selectors/summary-facts.ts';
  import { linkPaths, relink } from '../../shell/project-actions.ts';
  import { setUpTwin, simulateTwin } from '../../shell/twin.ts';
  import { goTo } from '../../shell/workspaces.ts';
  import { call } from '../../state/api.ts';
  import { history } from '../../state/history.svelte.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { holdsVisibilities } from '../../state/project.svelte.ts';
  import { selectDataset, selection } from '../../state/selection.svelte.ts';
  import { setUpSettings } from '../../state/set-up.svelte.ts';
  import { holdsVlbi, openInFit } from '../fit/open.ts';
  import { holdsImage, imageDataset, openImage } from '../image/open.ts';
  import { openPipeline } from '../pipelines/open.ts';
  import { addPlanFrom } from '../plan/open.ts';
  import { openSpectrum } from '../spectrum/settings.ts';
  import { skyTab } from '../sky/tab.ts';
  import Findings from './Findings.svelte';
  import Lineage from './Lineage.svelte';

  const { file }: { file: ProjectFile } = $props();

  const { id, paths, state } = $derived(file);
  const kind = $derived(file.summary?.kind);

  async function remove(removed: ProjectFile): Promise<void> {
    let entry = removed;
    const redo = (): Promise<null> => call('DELETE /api/files/:id', { id: entry.id });
    const undo = async (): Promise<ProjectFile> =>
      (entry = await linkPaths(entry.paths, entry.name));
    await redo();
    history.record({ name: `removing ${entry.name}`, undo, redo });
  }

  function review(): void {
    selectDataset(id);
    goTo('review');
  }

  function showInSky(kind: 'sky' | 'beam'): void {
    setUpSettings.edit(kind, {
      obsparamId: null,
      ...(kind === 'sky' ? { catalogueId: id } : { beam: id }),
    });
    selection.set({ showsSetUp: true });
    skyTab.set({ name: kind === 'sky' ? 'sources' : 'beam' });
    goTo('sky');
  }

  function simulate(): void {
    setUpSettings.edit('set-up', { obsparamId: id });
    goTo('simulate');
  }
</script>

<Section title="File">
  <strong>{file.name}</strong>
  <code class="muted">{paths[0]}</code>
  {#if paths.length > 1}<p class="muted">and {counted(paths.length - 1, 'other')}</p>{/if}
  {#if state === 'missing'}
    <Callout tone="danger" text="It is no longer there. Relink it to where it is now." />
  {:else if state === 'changed'}
    <Callout tone="warning" text="It has changed since it was added." />
  {/if}
  {#each file.remarks as text, index (index)}<Callout tone="warning" {text} />{/each}
  <div class="cluster">
    {#if state === 'changed'}
      <Button
        label="Accept"
        onclick={() => attempt(() => call('POST /api/files/:id/relink', { id, body: { paths } }))}
      />
    {:else if state === 'ready' && holdsVisibilities(file)}
      <Button label="Review" look="primary" onclick={review} />
    {:else if state === 'ready' && file.summary?.kind === 'obsparam'}
      <Button label="Simulate" look="primary" onclick={simulate} />
    {:else if state === 'ready' && kind === 'delay-spectrum'}
      <Button label="Open in Spectrum" look="primary" onclick={() => openSpectrum(id)} />
    {:else if state === 'ready' && kind === 'plan'}
      <Button
        label="Open in Plan"
        look="primary"
        onclick={() => attempt(() => addPlanFrom(paths[0]))}
      />
    {:else if state === 'ready' && (kind === 'sky' || kind === 'beam')}
      <Button
        label="Use and show"
        look="primary"
        title="Makes it the simulation's {kind}"
        onclick={() => showInSky(kind)}
      />
    {/if}
    {#if state === 'ready' && (kind === 'fit-model' || holdsVlbi(file))}
      <Button
        label="Open in Fit"
        look={kind === 'visibilities' ? 'plain' : 'primary'}
        onclick={() => attempt(() => openInFit(file))}
      />
    {/if}
    {#if state === 'ready' && holdsImage(file)}
      <Button
        label="Open in Image"
        look={kind === 'image' ? 'primary' : 'plain'}
        onclick={() => openImage(file)}
      />
    {:else if state === 'ready' && holdsVisibilities(file)}
      <Button label="Make an image" onclick={() => attempt(() => imageDataset(file))} />
    {/if}
    {#if state !== 'missing' && kind === 'pipeline'}
      <Button label="Open in Pipelines" look="primary" onclick={() => openPipeline(paths[0])} />
    {/if}
    {#if state !== 'missing' && canDerive(file)}
      <Button
        label="Derive…"
        title="Select, convert, average, phase and more"
        onclick={() => openDerivation(id)}
      />
    {/if}
    <Button label="Relink…" onclick={() => relink(file)} />
    <Button
      label="Remove"
      title="Removes it from the project, and leaves it on the disk"
      onclick={() => attempt(() => remove(file))}
    />
  </div>
</Section>
{#if file.summary}
  <Section title="Summary"><Facts facts={summaryFacts(file.summary)} /></Section>
{/if}
{#if state === 'ready' && holdsVisibilities(file)}
  <Section title="Twin">
    <p class="muted">A simulation of the same samples, to compare with.</p>
    <div class="cluster">
      <Button label="Simulate a twin" onclick={() => attempt(() => simulateTwin(file))} />
      <Button label="With options…" onclick={() => attempt(() => setUpTwin(file))} />
    </div>
  </Section>
{/if}
<Findings {file} />
<Lineage {file} />

<style>
  strong,
  code {
    overflow-wrap: anywhere;
  }

  div {
    margin-top: 4px;
  }
</style>
