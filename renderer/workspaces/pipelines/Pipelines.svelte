<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import Button from '../../controls/Button.svelte';
  import CopyCommand from '../../controls/CopyCommand.svelte';
  import Panel from '../../controls/Panel.svelte';
  import Select from '../../controls/Select.svelte';
  import { counted } from '../../notation/numbers.ts';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import EmptyState from '../../shell/EmptyState.svelte';
  import { openDemo } from '../../shell/project-actions.ts';
  import Workspace from '../../shell/Workspace.svelte';
  import { call } from '../../state/api.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import FaultyFile from './FaultyFile.svelte';
  import { LivePipeline } from './live.svelte.ts';
  import { choosePipeline, knownPipelines, openPipeline, withinProject } from './open.ts';
  import RunSettings from './RunSettings.svelte';
  import SeasonGrid from './SeasonGrid.svelte';
  import StageGraph from './StageGraph.svelte';
  import StepList from './StepList.svelte';
  import { COLOURS, describeTally, STATES, tallyOf } from './steps.ts';
  import Templates from './Templates.svelte';

  const live = new LivePipeline();
  const { path, state: season, fault, steps, job } = $derived(live);

  let isChoosingTemplate = $state(false);
  let choice: { path?: string; stage?: string; branch?: string } = $derived({ path });

  const { stage, branch } = $derived(choice);
  const ofStage = $derived(steps.filter((step) => stage === undefined || step.stage === stage));
  const listed = $derived(ofStage.filter((step) => branch === undefined || step.branch === branch));
  const filter = $derived(
    [stage, branch === '' ? 'all nights' : branch].filter(Boolean).join(', '),
  );
  const tally = $derived(tallyOf(steps));
  const hasGrid = $derived(season !== undefined && season.nights.length > 0);
  const gridHeight = $derived(62 + 34 * ((season?.nights.length ?? 0) + 1));
  const canRun = $derived(season !== undefined && !live.isRunning);

  function run(dryRun?: boolean): void {
    if (canRun) live.run({ dryRun });
  }

  offerCommands(() => [
    { title: 'Run the pipeline', keys: 'Mod+Enter', run: () => run() },
    { title: 'Dry run of the pipeline', run: () => run(true) },
    { title: 'Open a pipeline', run: () => attempt(choosePipeline) },
  ]);
</script>

{#if path === undefined}
  <Workspace columns="1fr" rows="1fr">
    <EmptyState
      title="No pipeline yet"
      text="A pipeline runs the same steps on every file of a season. Open one, start from a template, or choose a result in Project and make one from it."
    >
      <Button label="Open a pipeline…" look="primary" onclick={() => attempt(choosePipeline)} />
      <Button label="Start from a template…" onclick={() => (isChoosingTemplate = true)} />
      <Button label="Open the demo" onclick={openDemo} />
    </EmptyState>
  </Workspace>
{:else}
  <Workspace
    columns={season ? '1fr 1fr' : '1fr'}
    rows={hasGrid ? `min(48%, ${gridHeight}px) minmax(0, 1fr)` : '1fr'}
    lead={hasGrid ? 'across' : 'single'}
  >
    {#snippet toolbar()}
      <Select
        label="Pipeline"
        compact
        value={path}
        options={knownPipelines()
          .toSorted()
          .map((value) => ({ value, label: withinProject(value) }))}
        onchange={openPipeline}
      />
      <span class="status muted truncated" role="status">{describeTally(tally)}</span>
      <Button label="Open…" onclick={() => attempt(choosePipeline)} />
      <Button label="From a template…" onclick={() => (isChoosingTemplate = true)} />
    {/snippet}

    {#if fault}
      <FaultyFile {fault} />
    {:else if season}
      {@const { nights, files, stages } = season}
      {#if hasGrid}
        <Panel
          title="Nights"
          detail="{counted(nights.length, 'night')}, {counted(files.length, 'file')}; {stage ??
            'all steps'}"
        >
          {#snippet actions()}
            {#each STATES.toReversed() as one (one)}
              <span class="key muted" style:--colour={COLOURS[one]}>{one}</span>
            {/each}
          {/snippet}
          <SeasonGrid
            {nights}
            {files}
            steps={ofStage}
            chosen={branch}
            onchoose={(branch) => (choice = { stage, branch })}
          />
        </Panel>
      {/if}
      <Panel title="Graph" detail={counted(steps.length, 'step')}>
        <StageGraph
          {stages}
          {steps}
          chosen={stage}
          onchoose={(stage) => (choice = { stage, branch })}
        />
      </Panel>
      <Panel
        title="Steps"
        detail={filter}
        message={listed.length > 0 ? undefined : 'No step is both of these.'}
      >
        {#snippet actions()}
          {#if filter}<Button label="Show all" look="link" onclick={() => (choice = {})} />{/if}
        {/snippet}
        {#key filter}<StepList {live} steps={listed} />{/key}
      </Panel>
    {:else}
      <Panel title="Graph" busy={!live.error} message={live.error ?? 'Reading the pipeline…'}>
        <div></div>
      </Panel>
    {/if}

    {#snippet inspector()}<RunSettings {live} />{/snippet}

    {#snippet actions()}
      {#if live.isRunning && !job?.canCancel}
        <p class="muted">Another process is running this pipeline.</p>
      {/if}
      <div class="cluster">
        {#if job?.canCancel}
          <Button
            label="Cancel"
            icon={Square}
            onclick={() => attempt(() => call('POST /api/runs/:id/cancel', { id: job.id }))}
          />
        {:else}
          <Button
            label={tally.failed > 0 ? 'Retry' : 'Run'}
            title="Runs every step that is not done"
            icon={Play}
            look="primary"
            disabled={!canRun}
            onclick={() => run()}
          />
        {/if}
        <Button label="Dry run" disabled={!canRun} onclick={() => run(true)} />
        <CopyCommand command={() => live.command()} />
      </div>
    {/snippet}
  </Workspace>
{/if}
{#if isChoosingTemplate}<Templates onclose={() => (isChoosingTemplate = false)} />{/if}

<style>
  .status {
    flex: 1;
  }

  .key {
    margin-right: 7px;
    font-size: var(--small);

    &::before {
      content: '';
      display: inline-block;
      width: 9px;
      height: 9px;
      margin-right: 4px;
      border-radius: 2px;
      background: var(--colour);
    }
  }
</style>
