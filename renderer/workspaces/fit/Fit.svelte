<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import CopyCommand from '../../controls/CopyCommand.svelte';
  import { optionsOf } from '../../controls/options.ts';
  import Panel from '../../controls/Panel.svelte';
  import Segmented from '../../controls/Segmented.svelte';
  import Select from '../../controls/Select.svelte';
  import { counted } from '../../notation/numbers.ts';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import EmptyState from '../../shell/EmptyState.svelte';
  import { addFiles } from '../../shell/project-actions.ts';
  import Workspace from '../../shell/Workspace.svelte';
  import { call } from '../../state/api.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { Draft } from './draft.svelte.ts';
  import DataTab from './model/DataTab.svelte';
  import ModelActions from './model/ModelActions.svelte';
  import ModelPlots from './model/ModelPlots.svelte';
  import PartsTab from './model/PartsTab.svelte';
  import RunTab from './model/RunTab.svelte';
  import ValuesTab from './model/ValuesTab.svelte';
  import { fixed } from './names.ts';
  import { openInFit } from './open.ts';
  import CornerPlot from './results/CornerPlot.svelte';
  import Diagnostics from './results/Diagnostics.svelte';
  import FitDetails from './results/FitDetails.svelte';
  import GainPlots from './results/GainPlots.svelte';
  import ImagePlots from './results/ImagePlots.svelte';
  import PlotGrid from './results/PlotGrid.svelte';
  import { ShownFit } from './results/shown-fit.svelte.ts';
  import TracePlot from './results/TracePlot.svelte';
  import { type Page, settings } from './settings.ts';

  const PAGES: Record<Page, { label: string; columns: string; rows: string }> = {
    model: { label: 'Model', columns: '1fr 1fr', rows: '6fr 5fr' },
    chains: { label: 'Chains', columns: '1fr', rows: 'minmax(0, 1fr)' },
    corner: { label: 'Corner', columns: '1fr', rows: '1fr' },
    images: { label: 'Images', columns: '1fr', rows: '5fr 3fr' },
    gains: { label: 'Gains', columns: '1fr', rows: 'minmax(0, 1fr)' },
  };
  const TABS = [
    { value: 'values' as const, label: 'Values', fields: ValuesTab },
    { value: 'parts' as const, label: 'Parts', fields: PartsTab },
    { value: 'data' as const, label: 'Data', fields: DataTab },
    { value: 'run' as const, label: 'Sampler', fields: RunTab },
  ];

  const draft = new Draft();
  const shown = new ShownFit();

  const { run } = $derived(shown);
  const chains = $derived(shown.chains.value);
  const preview = $derived(draft.preview.value);
  const gains = $derived(shown.products.value?.gains ?? []);
  const quantities = $derived([...new Set(gains.map((gain) => gain.quantity))]);
  const quantity = $derived(
    quantities.find((one) => one === settings.value.quantity) ?? quantities.at(0),
  );
  const page = $derived(run ? settings.value.page : 'model');
  const Fields = $derived(
    (TABS.find(({ value }) => value === settings.value.tab) ?? TABS[0]).fields,
  );

  let isStarting = $state(false);
  const canRun = $derived(preview !== undefined && !isStarting && !shown.isRunning);

  function start(): void {
    if (!canRun) return;
    isStarting = true;
    attempt(() => startRun().finally(() => (isStarting = false)));
  }

  async function startRun(): Promise<void> {
    // The draft would otherwise follow the newest fit.
    settings.set({ model: draft.model, data: draft.data });
    await call('POST /api/runs', { body: await draft.request() });
  }

  async function command(): Promise<string> {
    if (run && page !== 'model') return run.command;
    return (await call('POST /api/command', { body: await draft.request() })).command;
  }

  offerCommands(() => [{ title: 'Fit the model', keys: 'Mod+Enter', run: start }]);
</script>

{#if draft.data.length === 0 && !settings.value.data}
  <Workspace columns="1fr" rows="1fr">
    <EmptyState
      title="No VLBI data to fit"
      text="Fit compares a source model with VLBI data, and samples its posterior. Add a UVFITS file, an EHT table or a ThemisPy file."
    >
      <Button label="Add files…" look="primary" onclick={addFiles} />
      {#each project.datasets.slice(-1) as file (file.id)}
        <Button label="Use {file.name}" onclick={() => attempt(() => openInFit(file))} />
      {/each}
    </EmptyState>
  </Workspace>
{:else}
  <Workspace columns={PAGES[page].columns} rows={PAGES[page].rows} lead="single">
    {#snippet toolbar()}
      {#if run}
        <Segmented
          label="Pictures"
          value={page}
          options={Object.entries(PAGES).map(([value, { label }]) => ({
            value: value as Page,
            label,
          }))}
          onchange={(choice) => settings.set({ page: choice })}
        />
      {/if}
      {#if page === 'model' && draft.model}
        <ModelActions {draft} model={draft.model} />
        {#if preview}
          <output aria-label="Goodness of fit">
            Reduced χ² <strong>{fixed(preview.reducedChi2, 2)}</strong>
          </output>
          <span class="muted truncated" title={draft.model.title}>
            {[counted(preview.dimension, 'parameter'), draft.model.title]
              .filter(Boolean)
              .join(' · ')}
          </span>
        {/if}
      {:else if page === 'chains' && chains?.warmup}
        <Checkbox
          label="Warm-up"
          value={settings.value.showsWarmup}
          onchange={(showsWarmup) => settings.set({ showsWarmup })}
        />
      {:else if page === 'gains' && quantity}
        <Select
          label="Quantity"
          compact
          value={quantity}
          options={optionsOf(quantities)}
          onchange={(choice) => settings.set({ quantity: choice })}
        />
      {/if}
    {/snippet}

    {#if page === 'model'}
      {#key `${draft.data.join()} ${settings.value.against}`}<ModelPlots {draft} />{/key}
    {:else if page === 'corner'}
      <CornerPlot {shown} />
    {:else if page === 'images'}
      {#key shown.id}<ImagePlots {shown} />{/key}
    {:else if page === 'gains' && quantity}
      <GainPlots {gains} {quantity} />
    {:else if page === 'chains' && chains?.rowCounts.some(Boolean)}
      <PlotGrid columns={shown.picked.length > 3 ? 2 : 1}>
        {#each shown.picked as trace (`${shown.id} ${trace.name}`)}<TracePlot
            {chains}
            {trace}
          />{/each}
      </PlotGrid>
    {:else}
      {@const { error, isBusy } = page === 'gains' ? shown.products : shown.chains}
      {@const absent =
        page === 'gains'
          ? 'This model has no gains. Choose an instrument under Parts.'
          : 'Its folder holds no samples.'}
      <Panel
        title={PAGES[page].label}
        busy={isBusy && !shown.isRunning}
        message={error ?? shown.waiting ?? (isBusy ? undefined : absent)}
      >
        <span></span>
      </Panel>
    {/if}

    {#snippet inspector()}
      {#if run && page !== 'model'}
        <FitDetails {shown} {run} />
      {:else if draft.model}
        <div class="tabs">
          <Segmented
            label="Settings"
            value={settings.value.tab}
            options={TABS}
            onchange={(tab) => settings.set({ tab })}
          />
          {#each preview?.warnings ?? [] as text, index (index)}<Callout
              tone="warning"
              {text}
            />{/each}
        </div>
        <Fields {draft} model={draft.model} />
      {/if}
    {/snippet}

    {#snippet actions()}
      {#if run}<Diagnostics {chains} />{/if}
      <div class="cluster">
        {#if run && shown.isRunning}
          <Button
            label="Stop"
            icon={Square}
            disabled={!run.canCancel}
            onclick={() => attempt(() => call('POST /api/runs/:id/cancel', { id: run.id }))}
          />
        {:else if page === 'model'}
          <Button label="Run" icon={Play} look="primary" disabled={!canRun} onclick={start} />
        {:else if shown.isStopped}
          <Button
            label="Resume"
            icon={Play}
            look="primary"
            onclick={() => attempt(() => shown.resume())}
          />
        {/if}
        {#if page !== 'model' || preview}<CopyCommand {command} />{/if}
      </div>
    {/snippet}
  </Workspace>
{/if}

<style>
  .tabs {
    display: grid;
    gap: 6px;
    padding: 9px 14px 0;
  }

  output {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
</style>
