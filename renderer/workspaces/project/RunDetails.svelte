<script lang="ts">
  import type { LogLine, Run } from '../../../main/workbench/api/types.ts';
  import Callout from '../../controls/Callout.svelte';
  import CopyCommand from '../../controls/CopyCommand.svelte';
  import type { Fact } from '../../controls/fact.ts';
  import Facts from '../../controls/Facts.svelte';
  import Section from '../../controls/Section.svelte';
  import JobProgress from '../../shell/JobProgress.svelte';
  import { call } from '../../state/api.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { formatMoment, timeTaken } from './run-times.ts';

  const { run }: { run: Run } = $props();

  let log = $state.raw<LogLine[]>([]);

  $effect(() => {
    const { id } = run;
    attempt(async () => {
      const detail = await call('GET /api/runs/:id', { id });
      if (id === run.id) log = detail.log;
    });
  });

  function shown(value: unknown): string {
    if (Array.isArray(value)) return value.map(shown).join('\n');
    if (typeof value !== 'string') return JSON.stringify(value);
    const isInside = value.startsWith(project.folder) && /[\\/]/.test(value[project.folder.length]);
    return isInside ? value.slice(project.folder.length + 1) : value;
  }

  const parameters = $derived(
    Object.entries(run.parameters).map(([name, value]): Fact => [name, shown(value)]),
  );
</script>

<Section title="Run {run.id}">
  {#if run.state === 'running'}<JobProgress {run} />{/if}
  {#if run.state === 'failed' && run.error}<Callout tone="danger" text={run.error} />{/if}
  <Facts
    facts={[
      ['Task', run.task],
      ['State', run.state],
      ['Started (UTC)', formatMoment(run.startedAt)],
      ['Took', timeTaken(run)],
      ['Version', run.version],
    ]}
  />
</Section>
<Section title="Parameters"><Facts facts={parameters} /></Section>
{#if run.inputs.length > 0}
  <Section title="Files read"><pre>{shown(run.inputs)}</pre></Section>
{/if}
<Section title="Command">
  <pre>{run.command}</pre>
  <CopyCommand command={() => run.command} />
</Section>
{#if log.length > 0}
  <Section title="Log">
    {#each log as { level, message }, index (index)}
      {#if level === 'info'}
        <pre>{message}</pre>
      {:else}
        <Callout tone={level === 'error' ? 'danger' : 'warning'} text={message} />
      {/if}
    {/each}
  </Section>
{/if}
