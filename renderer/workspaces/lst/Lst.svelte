<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type coverageView from '../../../main/workbench/views/lst-coverage.view.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import CopyCommand from '../../controls/CopyCommand.svelte';
  import { optionsOf } from '../../controls/options.ts';
  import Segmented from '../../controls/Segmented.svelte';
  import Select from '../../controls/Select.svelte';
  import { TaskForm } from '../../forms/task-form.svelte.ts';
  import BaselineSelector from '../../selectors/BaselineSelector.svelte';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import EmptyState from '../../shell/EmptyState.svelte';
  import Workspace from '../../shell/Workspace.svelte';
  import { Focus } from '../../state/focus.svelte.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import BinnedPlots from './BinnedPlots.svelte';
  import BinningFields from './BinningFields.svelte';
  import CoveragePlot from './CoveragePlot.svelte';
  import { driftScans, lstbinRuns, suggestedInputs } from './inputs.ts';
  import NoisePlot from './NoisePlot.svelte';
  import { freeOutputs } from './outputs.ts';
  import ResidualPlot from './ResidualPlot.svelte';
  import RunSummary from './RunSummary.svelte';
  import { ShownRun } from './runs.svelte.ts';
  import { settings } from './settings.ts';

  const PAGES = [
    { value: 'binned' as const, label: 'Binned' },
    { value: 'nights' as const, label: 'Nights' },
  ];

  const shown = new ShownRun();
  const { binned, files } = $derived(shown);
  const focus = new Focus(() => files && { paths: [files.output] });

  const editedRunId = $derived(binned?.id ?? null);
  const edits = $derived(settings.value.editedRunId === editedRunId ? settings.value.edits : {});
  const form = new TaskForm(
    () => 'lstbin',
    () => {
      const given = { ...(binned?.parameters ?? { inputs: suggestedInputs() }), ...edits };
      const present = Object.entries(given).filter(([, value]) => value !== null);
      return { ...Object.fromEntries(present), ...freeOutputs() };
    },
    (name, value) => {
      // Other inputs have other nights.
      const change = { [name]: value ?? null, ...(name === 'inputs' && { nights: null }) };
      settings.edit('change the binning', { editedRunId, edits: { ...edits, ...change } });
    },
  );

  const inputs = $derived(form.values.inputs as string[]);
  const coverage = new ViewResult<typeof coverageView>('lst-coverage', () => {
    const { binSeconds, lstRange } = form.values as { binSeconds?: number; lstRange?: string };
    const isAtFault = form.faultOf('binSeconds') ?? form.faultOf('lstRange');
    return inputs.length > 0 && !isAtFault ? { inputs, binSeconds, lstRange } : undefined;
  });
  const nights = $derived(coverage.value?.nights.map(({ night }) => night) ?? []);
  const chosen = $derived(
    (form.values.nights as string | undefined)?.split(',').map(Number) ?? nights,
  );

  const latest = $derived(lstbinRuns().at(0));
  const canRun = $derived(inputs.length > 0 && !coverage.error && latest?.state !== 'running');

  function run(): void {
    if (canRun) attempt(() => form.run());
  }

  offerCommands(() => [{ title: 'Bin the nights in LST', keys: 'Mod+Enter', run }]);
</script>

{#if driftScans().length === 0 && shown.id === undefined}
  <Workspace columns="1fr" rows="1fr">
    <EmptyState
      title="No nights to bin"
      text="LST averages nights of a drift scan at the same sidereal times. Add their files or folders, in any order."
    />
  </Workspace>
{:else}
  <Workspace
    columns={binned ? '1fr 1fr' : '1fr'}
    rows={binned ? '1fr 1fr' : '1fr'}
    lead={binned ? 'down' : 'single'}
  >
    {#snippet toolbar()}
      {#if binned}
        <Segmented
          label="Pictures"
          value={settings.value.page}
          options={PAGES}
          onchange={(page) => settings.set({ page })}
        />
        {#if binned.groups.length > 1 && settings.value.page === 'binned'}
          <Select
            label="Group"
            compact
            value={shown.group}
            options={binned.groups.map((_, value) => ({ value, label: `Group ${value + 1}` }))}
            onchange={(group) => settings.set({ group })}
          />
        {/if}
        {#if focus.outline && focus.polarization}
          <Segmented
            label="Polarization"
            value={focus.polarization}
            options={optionsOf(focus.outline.polarizations)}
            onchange={(polarization) => selection.set({ polarization })}
          />
        {/if}
        <BaselineSelector {focus} />
      {:else}
        <span class="muted truncated">Choose the nights and the bins, then run.</span>
      {/if}
    {/snippet}

    {#if !binned}
      <CoveragePlot {coverage} {chosen} />
    {:else if settings.value.page === 'binned'}
      <BinnedPlots {focus} std={files?.std} />
    {:else}
      <ResidualPlot {focus} {shown} />
      <CoveragePlot {coverage} {chosen} marked={shown.night} />
      <NoisePlot {focus} {binned} />
    {/if}

    {#snippet inspector()}
      <BinningFields {form} nights={coverage.value?.nights ?? []} {chosen} />
      {#if binned}<RunSummary {shown} {binned} />{/if}
    {/snippet}

    {#snippet actions()}
      {@const fault = coverage.error ?? (latest?.state === 'failed' ? latest.error : undefined)}
      {#if fault}<Callout tone="danger" text={fault} />{/if}
      <div class="cluster">
        <Button label="Run" icon={Play} look="primary" disabled={!canRun} onclick={run} />
        <CopyCommand command={() => form.command()} />
      </div>
    {/snippet}
  </Workspace>
{/if}
