<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type suggestionView from '../../../main/workbench/views/image-suggestion.view.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import CopyCommand from '../../controls/CopyCommand.svelte';
  import Panel from '../../controls/Panel.svelte';
  import Segmented from '../../controls/Segmented.svelte';
  import Select from '../../controls/Select.svelte';
  import { TaskForm } from '../../forms/task-form.svelte.ts';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import EmptyState from '../../shell/EmptyState.svelte';
  import JobProgress from '../../shell/JobProgress.svelte';
  import Workspace from '../../shell/Workspace.svelte';
  import { call } from '../../state/api.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { reportWarnings } from '../../state/run-warnings.ts';
  import { selectedDataset } from '../../state/selection.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import Histogram from './Histogram.svelte';
  import MakeFields from './MakeFields.svelte';
  import Measurements from './Measurements.svelte';
  import { chooseImage, imagingParameters } from './open.ts';
  import PlaneSliders from './PlaneSliders.svelte';
  import { ImageScene } from './scene.svelte.ts';
  import { settings } from './settings.ts';
  import ShowFields from './ShowFields.svelte';
  import SkyImage from './SkyImage.svelte';

  const PAGES = [
    { value: 'make' as const, label: 'Make' },
    { value: 'show' as const, label: 'Show' },
  ];

  const scene = new ImageScene();
  const { family, chosen } = $derived(scene);
  const dataset = $derived(selectedDataset());
  const page = $derived(dataset && family ? settings.value.page : dataset ? 'make' : 'show');

  const suggestion = new ViewResult<typeof suggestionView>('image-suggestion', () =>
    dataset && page === 'make' ? { paths: dataset.paths } : undefined,
  );
  const form = new TaskForm(
    () => 'image',
    () => (dataset ? imagingParameters(dataset, suggestion.current) : {}),
    (name, value) => {
      if (!dataset) return;
      const { edits } = settings.value;
      const own = {
        ...edits[dataset.id],
        // An emptied size or cell goes back to its suggestion, and hidden fields are let go.
        [name]: value ?? (name === 'size' || name === 'cell' ? suggestion.current?.[name] : null),
        ...(name === 'weight' && { robust: null }),
        ...(name === 'clean' && !value && { threshold: null, thresholdSigma: null }),
      };
      settings.edit('change the imaging', { edits: { ...edits, [dataset.id]: own } });
    },
  );

  const latest = $derived(
    project.runs
      .filter(({ task }) => task === 'image')
      .toSorted((a, b) => b.id - a.id)
      .at(0),
  );
  const running = $derived(latest?.state === 'running' ? latest : undefined);
  const canRun = $derived(page === 'make' && !suggestion.isBusy && !running);
  const fault = $derived(
    suggestion.error ??
      form.faults.find(({ field }) => field === null)?.message ??
      (latest?.state === 'failed' ? latest.error : undefined),
  );

  function run(): void {
    if (!canRun) return;
    attempt(async () => {
      const started = await form.run();
      const ended = started && (await project.endOf(started.id));
      if (ended?.state === 'done')
        reportWarnings(await call('GET /api/runs/:id', { id: ended.id }));
    });
  }

  offerCommands(() => [{ title: 'Make an image', keys: 'Mod+Enter', run }]);
</script>

{#if !dataset && !family}
  <Workspace columns="1fr" rows="1fr">
    <EmptyState
      title="Nothing to image"
      text="Image turns visibilities into a picture of the sky, and shows FITS images. Add either."
    />
  </Workspace>
{:else}
  <Workspace
    columns={family ? 'minmax(0, 1fr) clamp(250px, 19vw, 380px)' : '1fr'}
    rows={family ? '2fr 3fr' : '1fr'}
    lead={family ? 'down' : 'single'}
  >
    {#snippet toolbar()}
      {#if family && chosen}
        <Select
          label="Image"
          compact
          value={family.main.id}
          options={scene.families.map(({ main }) => ({ value: main.id, label: main.name }))}
          onchange={chooseImage}
        />
        {#if family.members.length > 1}
          <Select
            label="Product"
            compact
            value={chosen.file.id}
            options={family.members.map(({ file, label }) => ({ value: file.id, label }))}
            onchange={chooseImage}
          />
        {/if}
        {#if scene.blinkable.length > 1}
          <Checkbox
            label="Blink"
            value={scene.isBlinking}
            onchange={(isOn) => (scene.isBlinking = isOn)}
          />
        {/if}
        {#if dataset}
          <span class="pages">
            <Segmented
              label="Settings"
              value={page}
              options={PAGES}
              onchange={(page) => settings.set({ page })}
            />
          </span>
        {/if}
      {/if}
    {/snippet}

    {#if family}
      <SkyImage {scene} />
      <Histogram {scene} />
      <Measurements {scene} />
    {:else}
      <Panel
        title="Sky image"
        message={running
          ? 'Imaging…'
          : 'The size and cell are suggested from the data. Run to see the sky.'}
      >
        <span></span>
      </Panel>
    {/if}

    {#snippet inspector()}
      {#if family}<PlaneSliders {scene} />{/if}
      {#if page === 'make' && dataset}
        <MakeFields {form} {dataset} />
      {:else if family}
        <ShowFields {scene} {family} />
      {/if}
    {/snippet}

    {#snippet actions()}
      {#if running}<JobProgress run={running} />{/if}
      {#if page === 'make'}
        {#if fault}<Callout tone="danger" text={fault} />{/if}
        <div class="cluster">
          <Button label="Run" icon={Play} look="primary" disabled={!canRun} onclick={run} />
          <CopyCommand command={() => form.command()} />
        </div>
      {:else}
        {@const made = project.runs.find(({ id }) => id === family?.main.runId)}
        <div class="cluster">
          {#if made}
            <CopyCommand command={() => Promise.resolve(made.command)} />
          {:else}
            <span class="muted">It was made elsewhere.</span>
          {/if}
        </div>
      {/if}
    {/snippet}
  </Workspace>
{/if}

<style>
  .pages {
    margin-left: auto;
  }
</style>
