<!-- @component The runs and files that a file came from, all the way back, and what it led to. -->
<script lang="ts">
  import type { LineageFile, ProjectFile } from '../../../main/workbench/api/types.ts';
  import Badge from '../../controls/Badge.svelte';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Section from '../../controls/Section.svelte';
  import { counted } from '../../notation/numbers.ts';
  import { call } from '../../state/api.ts';
  import { inspected, inspectFile } from '../../state/inspected.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { withinProject } from '../pipelines/open.ts';
  import { following } from './following.svelte.ts';
  import MakePipeline from './MakePipeline.svelte';
  import SomeOf from './SomeOf.svelte';

  const { file }: { file: ProjectFile } = $props();

  let isMaking = $state(false);

  const lineage = following(
    () => file.runId,
    async (id) => (id === null ? undefined : call('GET /api/runs/:id/lineage', { id })),
  );
  const entries = $derived(
    new Map(
      project.files
        .toSorted((a, b) => b.paths.length - a.paths.length)
        .flatMap((entry) => entry.paths.map((path) => [path, entry] as const)),
    ),
  );

  /** A run records the members of a folder that it read. */
  const holds = ({ paths }: ProjectFile, input: string): boolean =>
    paths.some((path) => input.startsWith(path) && /^([\\/]|$)/.test(input.slice(path.length)));
  const entryOf = (path: string): ProjectFile | undefined =>
    entries.get(path) ?? entries.get(path.replace(/[\\/][^\\/]*$/, ''));

  const children = $derived.by(() => {
    const readers = project.runs.filter(({ inputs }) => inputs.some((input) => holds(file, input)));
    const ids = new Set<number | null>(readers.map(({ id }) => id));
    return project.files.filter(({ runId }) => ids.has(runId));
  });

  /** With its folder, since nights often use the same names. */
  const shortened = (path: string): string =>
    withinProject(path).split(/[\\/]/).slice(-2).join('/');

  function staleness([first, ...others]: string[]): string {
    const rest = others.length > 0 ? ` and ${counted(others.length, 'other file')} have` : ' has';
    return `It is stale: ${withinProject(first)}${rest} changed since.`;
  }
</script>

{#snippet link(other: ProjectFile, name = other.name)}
  <button class="truncated" title={other.paths[0]} onclick={() => inspectFile(other.id)}>
    {name}
  </button>
{/snippet}

{#snippet ancestor({ path, state }: LineageFile)}
  {@const entry = entryOf(path)}
  <div class="line">
    {#if entry}
      {@render link(entry, shortened(path))}
    {:else}
      <span class="muted truncated" title={path}>{shortened(path)}</span>
    {/if}
    {#if state !== 'same'}<Badge
        text={state}
        tone={state === 'changed' ? 'warning' : 'muted'}
      />{/if}
  </div>
{/snippet}

{#if lineage.value?.generations.length}
  {@const { generations, sources, changed } = lineage.value}
  <Section title="Came from">
    {#if changed.length > 0}<Callout tone="warning" text={staleness(changed)} />{/if}
    {#key file.id}
      <ul>
        {#each generations as { task, remove, runs } (`${remove} ${task}`)}
          <li class={{ stale: runs.some(({ isStale }) => isStale) }}>
            <SomeOf items={runs} most={runs.length > 1 ? 0 : 1} rest="{task}, {runs.length} runs">
              {#snippet children({ id, files })}
                <button class="run" onclick={() => inspected.set({ runId: id })}>
                  Run {id}: {task}
                </button>
                {#each files as one (one.path)}{@render ancestor(one)}{/each}
              {/snippet}
            </SomeOf>
          </li>
        {/each}
        {#if sources.length > 0}
          <li class={{ stale: sources.some(({ state }) => state === 'changed') }}>
            <span class="run">{counted(sources.length, 'original file')}</span>
            <SomeOf
              items={sources.toSorted(
                (a, b) => +(b.state === 'changed') - +(a.state === 'changed'),
              )}
              children={ancestor}
            />
          </li>
        {/if}
      </ul>
    {/key}
    <div><Button label="Make a pipeline from this result" onclick={() => (isMaking = true)} /></div>
  </Section>
{/if}
{#if children.length > 0}
  <Section title="Led to"><SomeOf items={children} most={12} children={link} /></Section>
{/if}
{#if isMaking}<MakePipeline {file} onclose={() => (isMaking = false)} />{/if}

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

  ul {
    min-width: 0;
  }

  li {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    margin-left: 4px;
    padding: 0 0 7px 13px;
    border-left: 1px solid var(--outline);

    &:last-child {
      border-color: transparent;
    }

    &::before {
      content: '';
      position: absolute;
      top: 4px;
      left: -5px;
      width: 9px;
      height: 9px;
      border-radius: 50%;
      background: var(--outline);
    }

    &.stale::before {
      background: var(--warning);
    }
  }

  .run {
    font-weight: 500;
  }

  .line {
    display: flex;
    align-items: center;
    gap: 6px;
  }
</style>
