<!-- @component A whole form: its groups of fields, its output, and its run from start to end. -->
<script lang="ts" module>
  export interface Group {
    /** Without one, the fields lead the form. With one, they are folded under it. */
    title?: string;
    names: string[];
  }
</script>

<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { untrack } from 'svelte';
  import type { Run, RunDetail } from '../../main/workbench/api/types.ts';
  import Button from '../controls/Button.svelte';
  import Callout from '../controls/Callout.svelte';
  import CopyCommand from '../controls/CopyCommand.svelte';
  import JobProgress from '../shell/JobProgress.svelte';
  import { call } from '../state/api.ts';
  import { attempt, messageOf } from '../state/notices.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { reportWarnings } from '../state/run-warnings.ts';
  import { type Looks, withLabels } from './looks.ts';
  import type { TaskForm } from './task-form.svelte.ts';
  import TaskFields from './TaskFields.svelte';

  interface Props {
    form: TaskForm;
    explanation: string;
    groups: Group[];
    looks: Looks;
    onclose: () => void;
    /** Told of a run that has made files. */
    onmade: (run: Run) => void;
  }

  const { form, explanation, groups, looks, onclose, onmade }: Props = $props();

  let sheet = $state<HTMLElement>();
  let refusal = $state<string>();
  let report = $state<string>();
  let isStarting = $state(false);

  const run = $derived(form.latest);
  const runState = $derived(run?.state);
  const leading = $derived(groups.flatMap(({ title, names }) => (title ? [] : names)));
  const complaints = $derived(
    [
      ...form.faults
        .filter(({ field }) => field !== 'output' && !leading.includes(field ?? ''))
        .map(({ field, message }) => (field ? `${form.field(field)?.flag}: ${message}` : message)),
      refusal ?? run?.error,
    ].flatMap((text) => (text ? withLabels(text, form.task?.fields ?? [], looks) : [])),
  );

  async function start(): Promise<void> {
    // Text that could not be read has not reached the form, which would run without it.
    const unread = sheet?.querySelector<HTMLElement>('[aria-invalid=true][data-edited]');
    if (unread) return unread.focus();
    [refusal, report, isStarting] = [undefined, undefined, true];
    await form.run().catch((error: unknown) => (refusal = messageOf(error)));
    isStarting = false;
  }

  function conclude(detail: RunDetail): void {
    reportWarnings(detail);
    if (detail.outputs.length > 0) onmade(detail);
    else report = detail.log.at(-1)?.message;
  }

  $effect(() => {
    const id = runState && untrack(() => run?.id);
    if (id && runState === 'done') attempt(() => call('GET /api/runs/:id', { id }).then(conclude));
  });
  $effect(() => run && project.attend(run.id));
</script>

<div class="sheet" bind:this={sheet}>
  <div class="fields">
    <p>{explanation}</p>
    {#each groups.filter(({ names }) => names.length > 0) as { title, names }, index (index)}
      {#if title}
        <details>
          <summary>{title}</summary>
          <div class="group"><TaskFields {form} {names} {looks} explains /></div>
        </details>
      {:else}
        <TaskFields {form} {names} {looks} explains />
      {/if}
    {/each}
  </div>
  <footer>
    {#if report}<pre role="status">{report}</pre>{/if}
    {#each complaints as text, index (index)}<Callout tone="danger" {text} />{/each}
    <TaskFields {form} names={['output']} {looks} explains={!looks.output?.formats} />
    <div class="cluster">
      <div class="progress">
        {#if run?.state === 'running'}<JobProgress {run} />{/if}
      </div>
      <Button label="Close" onclick={onclose} />
      <CopyCommand command={() => form.command()} />
      <Button
        label="Run"
        icon={Play}
        look="primary"
        disabled={isStarting || runState === 'running'}
        onclick={start}
      />
    </div>
  </footer>
</div>

<style>
  .sheet {
    --label-width: 140px;
    --note-column: 2;

    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
    min-height: 0;
    max-height: 76vh;
  }

  .fields,
  .group,
  footer {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 8px;
  }

  .fields {
    padding: 0 6px 10px 0;
    overflow-y: auto;
    scrollbar-width: thin;
  }

  summary {
    padding: 3px 0;
    color: var(--accent);
    font-weight: 500;
    cursor: pointer;
  }

  .group {
    padding-top: 6px;
  }

  footer {
    padding-top: 10px;
    border-top: 1px solid var(--rule);
  }

  pre {
    max-height: 36vh;
    overflow-y: auto;
  }

  .progress {
    flex: 1;
  }
</style>
