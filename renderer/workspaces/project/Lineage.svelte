<!-- @component The run that made a file, what it read, and what has been made from the file. -->
<script lang="ts">
  import type { ProjectFile, Run } from '../../../main/workbench/api/types.ts';
  import Section from '../../controls/Section.svelte';
  import { inspected, inspectFile } from '../../state/inspected.svelte.ts';
  import { lastName } from '../../state/products.ts';
  import { project } from '../../state/project.svelte.ts';

  const { file }: { file: ProjectFile } = $props();

  const MOST_PATHS = 4;

  /** A run records the members of a folder that it read. */
  const holds = ({ paths }: ProjectFile, input: string): boolean =>
    paths.some((path) => input.startsWith(path) && /^([\\/]|$)/.test(input.slice(path.length)));
  const reads = (run: Run, source: ProjectFile): boolean =>
    run.inputs.some((input) => holds(source, input));
  const runOf = ({ runId }: ProjectFile): Run | undefined =>
    project.runs.find(({ id }) => id === runId);

  const run = $derived(runOf(file));
  const parents = $derived(project.files.filter((other) => run && reads(run, other)));
  const strangers = $derived(
    run?.inputs.filter((input) => !parents.some((parent) => holds(parent, input))) ?? [],
  );
  const children = $derived(
    project.files.filter((other) => {
      const making = runOf(other);
      return making && reads(making, file);
    }),
  );
</script>

{#snippet link(other: ProjectFile)}
  <button class="truncated" title={other.name} onclick={() => inspectFile(other.id)}>
    {other.name}
  </button>
{/snippet}

{#if run}
  <Section title="Came from">
    <button onclick={() => inspected.set({ runId: run.id })}>Run {run.id}: {run.task}</button>
    {#each parents as parent (parent.id)}{@render link(parent)}{/each}
    {#each strangers.slice(0, MOST_PATHS) as path (path)}
      <span class="muted truncated" title={path}>{lastName(path)}</span>
    {/each}
    {#if strangers.length > MOST_PATHS}
      <span class="muted">and {strangers.length - MOST_PATHS} more</span>
    {/if}
  </Section>
{/if}
{#if children.length > 0}
  <Section title="Led to">
    {#each children as child (child.id)}{@render link(child)}{/each}
  </Section>
{/if}

<style>
  button,
  span {
    font-size: 12px;
  }

  button {
    color: var(--accent);

    &:hover {
      text-decoration: underline;
    }
  }
</style>
