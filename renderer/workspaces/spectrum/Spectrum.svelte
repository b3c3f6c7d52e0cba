<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type { GivenParameters } from '../../../main/workbench/api/types.ts';
  import type groupView from '../../../main/workbench/views/spectrum-group.view.ts';
  import type headerView from '../../../main/workbench/views/spectrum-header.view.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import CopyCommand from '../../controls/CopyCommand.svelte';
  import Section from '../../controls/Section.svelte';
  import Segmented from '../../controls/Segmented.svelte';
  import Select from '../../controls/Select.svelte';
  import { TaskForm } from '../../forms/task-form.svelte.ts';
  import { counted } from '../../notation/numbers.ts';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import EmptyState from '../../shell/EmptyState.svelte';
  import Workspace from '../../shell/Workspace.svelte';
  import { call } from '../../state/api.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { absolute, freeProduct } from '../../state/products.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import MatrixPlot from './MatrixPlot.svelte';
  import { typeset } from './pictures.ts';
  import PowerPlot from './PowerPlot.svelte';
  import PowerWaterfall from './PowerWaterfall.svelte';
  import { openSpectrum, settings, shownSpectrum, spectra } from './settings.ts';
  import SpectrumFields from './SpectrumFields.svelte';
  import WedgePlot from './WedgePlot.svelte';

  const MODES = [
    { value: 'signed' as const, label: '±k∥' },
    { value: 'folded' as const, label: 'Folded' },
    { value: 'spherical' as const, label: 'Spherical' },
  ];

  const file = $derived(shownSpectrum());
  const path = $derived(file?.paths[0]);
  const header = new ViewResult<typeof headerView>('spectrum-header', () =>
    path ? { path } : undefined,
  );
  const summary = $derived(file?.summary?.kind === 'delay-spectrum' ? file.summary : undefined);
  const within = (index: number, count = 0): number => (index < count ? index : 0);
  const window = $derived(within(settings.value.window, summary?.windows.length));
  const polarization = $derived(within(settings.value.polarization, summary?.polarizations.length));
  const group = $derived(within(settings.value.group, summary?.groupCount));
  const choice = $derived(path ? { path, window, polarization } : undefined);
  const ofGroup = $derived(choice && { ...choice, group });
  const pictures = new ViewResult<typeof groupView>('spectrum-group', () => ofGroup);
  const unit = $derived(typeset(summary?.powerUnit ?? ''));
  const kUnit = $derived(typeset(summary?.kUnit ?? ''));
  const groups = $derived(
    (header.value?.groups ?? []).map(({ vector: [east, north], baselineCount }, value) => ({
      value,
      label: `${east.toFixed(1)} m E, ${north.toFixed(1)} m N · ${counted(baselineCount, 'baseline')}`,
    })),
  );

  /** The run that made the spectrum, whose settings the next one starts from. */
  let made = $state.raw<{ id: number; parameters: GivenParameters; warnings: string[] }>();
  const runId = $derived(file?.runId ?? null);
  const origin = $derived(made?.id === runId ? made : undefined);
  $effect(() => {
    const id = runId;
    if (id === null) return;
    attempt(async () => {
      const { parameters, log } = await call('GET /api/runs/:id', { id });
      const warnings = log.filter(({ level }) => level === 'warning').map(({ message }) => message);
      const inputs = (parameters.inputs as string[] | undefined)?.map(absolute);
      if (id === runId && inputs) made = { id, parameters: { ...parameters, inputs }, warnings };
    });
  });

  const datasets = $derived(project.files.filter((each) => each.summary?.kind === 'visibilities'));
  const suggested = $derived.by(() => {
    const data = datasets.find(({ id }) => id === selection.value.datasetId) ?? datasets.at(-1);
    const beam = project.files.findLast((each) => each.summary?.kind === 'beam');
    return {
      inputs: data?.paths,
      ...(beam ? { beam: beam.paths[0] } : { beam: 'airy', diameter: 14 }),
    };
  });
  const editedId = $derived(file?.id ?? null);
  const edits = $derived(settings.value.editedId === editedId ? settings.value.edits : {});
  const form = new TaskForm(
    () => 'pspec',
    () => {
      const given = Object.entries({ ...(origin?.parameters ?? suggested), ...edits });
      const present = Object.fromEntries(given.filter(([, value]) => value !== null));
      return { ...present, output: freeProduct('spectrum', '.h5') };
    },
    (name, value) =>
      settings.edit('change the spectrum', {
        editedId,
        edits: { ...edits, [name]: value ?? null },
      }),
  );
  const canRun = $derived(form.latest?.state !== 'running');

  function run(): void {
    if (canRun) attempt(() => form.run());
  }

  offerCommands(() => [{ title: 'Estimate the power spectrum', keys: 'Mod+Enter', run }]);
</script>

<Workspace columns={file ? '1fr 1fr' : '1fr'} rows={file ? '1fr 1fr' : '1fr'} lead="single">
  {#snippet toolbar()}
    {#if file && summary}
      <Select
        label="Spectrum"
        compact
        value={file.id}
        options={spectra().map(({ id, name }) => ({ value: id, label: name }))}
        onchange={openSpectrum}
      />
      <Select
        label="Window"
        compact
        value={window}
        options={summary.windows.map(({ redshift }, value) => ({
          value,
          label: `z = ${redshift.toFixed(2)}`,
        }))}
        onchange={(next) => settings.set({ window: next })}
      />
      <Segmented
        label="Polarization"
        value={polarization}
        options={summary.polarizations.map((label, value) => ({ value, label }))}
        onchange={(next) => settings.set({ polarization: next })}
      />
      <Select
        label="Group"
        compact
        value={group}
        options={groups}
        onchange={(next) => settings.set({ group: next })}
      />
      <Segmented
        label="Modes"
        value={settings.value.modes}
        options={MODES}
        onchange={(modes) => settings.set({ modes })}
      />
      <Checkbox
        label="Δ²"
        value={settings.value.isDeltaSquared}
        onchange={(isDeltaSquared) => settings.set({ isDeltaSquared })}
      />
    {/if}
  {/snippet}

  {#if file}
    <PowerPlot choice={ofGroup} {unit} {kUnit} />
    <WedgePlot {choice} {unit} {kUnit} />
    <PowerWaterfall {pictures} {unit} />
    <MatrixPlot {pictures} {unit} />
  {:else}
    <EmptyState
      title="No spectrum yet"
      text="Spectrum multiplies redundant baselines to estimate the 21 cm power. Choose calibrated visibilities and their beam, then run; or add a spectrum file."
    />
  {/if}

  {#snippet inspector()}
    <SpectrumFields {form} />
    {#if origin && origin.warnings.length > 0}
      <Section title="Warnings">
        {#each origin.warnings as text, index (index)}<Callout tone="warning" {text} />{/each}
      </Section>
    {/if}
  {/snippet}

  {#snippet actions()}
    {#if form.latest?.error}<Callout tone="danger" text={form.latest.error} />{/if}
    <div class="cluster">
      <Button label="Run" icon={Play} look="primary" disabled={!canRun} onclick={run} />
      <CopyCommand command={() => form.command()} />
    </div>
  {/snippet}
</Workspace>
