<!-- @component Where a pipeline runs, its watch, and what came of its last run or dry run. -->
<script lang="ts">
  import type { RunSummary } from '../../../main/tasks/pipelines/summary.ts';
  import Callout from '../../controls/Callout.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import type { Fact } from '../../controls/fact.ts';
  import Facts from '../../controls/Facts.svelte';
  import Field from '../../controls/Field.svelte';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import { counted } from '../../notation/numbers.ts';
  import { bytes, duration } from '../../notation/quantities.ts';
  import { formatMoment, timeTaken } from '../project/run-times.ts';
  import type { LivePipeline } from './live.svelte.ts';
  import { settings } from './open.ts';

  const { live }: { live: LivePipeline } = $props();

  const MOST_ARRIVALS = 4;
  const BACK_ENDS = [
    { value: 'local' as const, label: 'This machine' },
    { value: 'slurm' as const, label: 'Slurm' },
    { value: 'makeflow' as const, label: 'Makeflow' },
  ];

  const { watch, ended } = $derived(live);
  const { on, keepIntermediates, settleSeconds } = $derived({ ...settings.value, ...watch });
  const plan = $derived(ended?.summary?.plan);

  function change(changed: Partial<typeof settings.value>): void {
    if ((changed.settleSeconds ?? 0) < 0) throw new Error('Expected 0 s or more.');
    settings.set({ on, keepIntermediates, settleSeconds, ...changed });
    if (watch) live.setWatched(true);
  }

  function stageFacts({ stages, plan }: RunSummary): Fact[] {
    return stages.map(({ name, run }) => {
      const steps = plan?.steps.filter(({ step }) => step.split('/', 1)[0] === name) ?? [];
      const size = steps.reduce((sum, step) => sum + step.bytes, 0);
      return [name, run > 0 ? `${run}, ${bytes.format(size, 2)}` : undefined];
    });
  }
</script>

<Section title="Running">
  <Select label="Back end" value={on} options={BACK_ENDS} onchange={(on) => change({ on })} />
  <Checkbox
    label="Keep intermediates"
    value={keepIntermediates}
    onchange={(keepIntermediates) => change({ keepIntermediates })}
  />
  {#each live.state?.warnings ?? [] as text, index (index)}<Callout tone="warning" {text} />{/each}
</Section>

<Section title="New files">
  <Checkbox
    label="Watch, and run on each"
    value={watch !== undefined}
    onchange={(isWatched) => live.setWatched(isWatched)}
  />
  <Field
    label="Unchanged for"
    value={settleSeconds}
    notation={duration}
    onchange={(settleSeconds) => change({ settleSeconds })}
  />
  {#if watch}
    {#if watch.fault && !live.fault}<Callout tone="danger" text={watch.fault} />{/if}
    {#each watch.arriving.slice(0, MOST_ARRIVALS) as { path, reason } (path)}
      <p class="muted">Waiting for {path}: {reason}</p>
    {:else}
      <p class="muted">
        {watch.fault ? 'Paused by the fault.' : 'Watching while this project is open.'}
      </p>
    {/each}
    {#if watch.arriving.length > MOST_ARRIVALS}
      <p class="muted">and {watch.arriving.length - MOST_ARRIVALS} more</p>
    {/if}
  {/if}
</Section>

{#if ended?.summary && plan}
  <Section title="Dry run">
    {#if plan.neededBytes > plan.freeBytes}
      <Callout tone="danger" text="The disk has too little room for these steps." />
    {/if}
    <Facts
      facts={[
        ['As of (UTC)', formatMoment(ended.run.startedAt)],
        ['Would run', counted(ended.summary.steps.run, 'step')],
        ['Would skip', counted(ended.summary.steps.skipped, 'step')],
        ['Disk needed', `about ${bytes.format(plan.neededBytes, 2)}`],
        ['Disk free', bytes.format(plan.freeBytes, 3)],
      ]}
    />
  </Section>
  {#if plan.steps.length > 0}
    <Section title="Steps, and what they write">
      <Facts facts={stageFacts(ended.summary)} />
    </Section>
  {/if}
{:else if ended}
  {@const { run, summary } = ended}
  <Section title="Last run">
    <Facts
      facts={[
        ['Started (UTC)', formatMoment(run.startedAt)],
        ['Took', timeTaken(run)],
        ['State', run.state],
        ['Ran', summary ? counted(summary.steps.run, 'step') : undefined],
        ['Skipped', summary ? counted(summary.steps.skipped, 'step') : undefined],
        ['Failed', summary?.steps.failed ? counted(summary.steps.failed, 'step') : undefined],
      ]}
    />
    {#if !summary && run.error}<Callout tone="danger" text={run.error} />{/if}
  </Section>
{/if}

<style>
  p {
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
