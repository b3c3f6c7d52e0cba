<script lang="ts">
  import type logView from '../../../main/workbench/views/pipeline-log.view.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Facts from '../../controls/Facts.svelte';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import { formatMoment, timeTaken } from '../project/run-times.ts';
  import type { LivePipeline } from './live.svelte.ts';
  import type { Step } from './steps.ts';

  const { live, step }: { live: LivePipeline; step: Step } = $props();

  const MOST_PATHS = 6;

  const log = new ViewResult<typeof logView>('pipeline-log', () =>
    live.path ? { pipeline: live.path, step: step.id, revision: live.revision } : undefined,
  );
  const record = $derived(log.value);

  function listed(files: { path: string }[]): string | undefined {
    const more = files.length > MOST_PATHS ? [`and ${files.length - MOST_PATHS} more`] : [];
    return [...files.slice(0, MOST_PATHS).map(({ path }) => path), ...more].join('\n') || undefined;
  }
</script>

<div>
  {#if step.state !== 'done'}
    <span>
      <Button
        label={step.state === 'failed' ? 'Retry this step' : 'Run this step'}
        title="Runs it, and whatever it needs"
        disabled={live.isRunning}
        onclick={() => live.run({ only: [step.id] })}
      />
    </span>
  {/if}
  {#if record}
    {#each record.warnings as text, index (index)}<Callout tone="warning" {text} />{/each}
    {#if record.error && step.state !== 'failed' && step.state !== 'blocked'}
      <Callout tone="warning" text="Last time: {record.error}" />
    {/if}
    {#if record.report}<pre>{record.report}</pre>{/if}
    <Facts
      facts={[
        ['Task', record.task],
        ['Started (UTC)', formatMoment(record.startedAt)],
        ['Took', timeTaken(record)],
        ['Machine', record.host],
        ['Read', listed(record.inputs)],
        ['Wrote', listed(record.outputs)],
      ]}
    />
  {:else if record === null}
    <p class="muted">It has no log yet.</p>
  {/if}
</div>

<style>
  div {
    display: grid;
    gap: 6px;
    padding: 8px 12px 10px;
  }
</style>
