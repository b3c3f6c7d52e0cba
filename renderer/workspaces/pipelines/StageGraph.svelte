<!-- @component The stages, one to a row, with a line from each to those that read it. -->
<script lang="ts">
  import type { Stage } from '../../../main/tasks/pipelines/graph.ts';
  import { lanesOf } from './lanes.ts';
  import { bandsOf, COLOURS, describeTally, type Step, talliesBy, worstOf } from './steps.ts';

  interface Props {
    stages: Stage[];
    steps: Step[];
    chosen?: string;
    onchoose: (stage: string | undefined) => void;
  }

  const { stages, steps, chosen, onchoose }: Props = $props();

  const LANE = 18;
  const SCOPES = { file: 'per file', night: 'per night', all: 'once' };

  let height = $state(0);
  let hovered = $state<string>();

  const pitch = $derived(Math.max(22, Math.min(40, Math.floor((height - 6) / stages.length))));
  const { lanes, edges } = $derived(lanesOf(stages));
  const tallies = $derived(talliesBy(steps, 'stage'));
  const gutter = $derived(LANE * (Math.max(...lanes) + 1) + 16);

  const xOf = (row: number): number => 18 + LANE * lanes[row];
  const yOf = (row: number): number => pitch * (row + 0.5);
  const isLit = (...rows: number[]): boolean =>
    rows.some((row) => stages[row].name === (hovered ?? chosen));

  function curve(from: number, to: number): string {
    const [start, end, y] = [xOf(from), xOf(to), yOf(to)];
    return `M${start} ${yOf(from)}V${y - pitch}C${start} ${y - pitch / 3} ${end} ${y - (2 * pitch) / 3} ${end} ${y}`;
  }
</script>

<div class="graph" bind:clientHeight={height}>
  {#each stages as { name, task, per, needs } (name)}
    {@const tally = tallies.get(name)}
    <button
      style:height="{pitch}px"
      style:padding-left="{gutter}px"
      aria-pressed={name === chosen}
      title={`${task}${needs.length > 0 ? `, after ${needs.join(', ')}` : ''}\n${tally ? describeTally(tally) : ''}`}
      onclick={() => onchoose(name === chosen ? undefined : name)}
      onpointerenter={() => (hovered = name)}
      onpointerleave={() => (hovered = undefined)}
    >
      <strong class="truncated">{name}</strong>
      <span class="muted">{SCOPES[per]}</span>
      {#if tally}
        <span class="bar" style:background={bandsOf(tally, 'right')}></span>
        <span class={['count', tally.failed > 0 ? 'failed' : 'muted']}>
          {tally.failed > 0 ? `${tally.failed} failed` : `${tally.done}/${tally.all}`}
        </span>
      {/if}
    </button>
  {/each}
  <svg width={gutter} height={pitch * stages.length} aria-hidden="true">
    {#each [false, true] as lit (lit)}
      {#each edges.filter(({ from, to }) => isLit(from, to) === lit) as { from, to } (`${from} ${to}`)}
        <path class={{ lit }} d={curve(from, to)} />
      {/each}
    {/each}
    {#each stages as { name }, row (name)}
      {@const tally = tallies.get(name)}
      <circle cx={xOf(row)} cy={yOf(row)} r="5" style:fill={tally && COLOURS[worstOf(tally)]} />
    {/each}
  </svg>
</div>

<style>
  .graph {
    position: relative;
    height: 100%;
  }

  button {
    display: grid;
    grid-template-columns: minmax(0, 3fr) 54px minmax(0, 2fr) 64px;
    align-items: center;
    gap: 8px;
    width: 100%;
    padding-right: 12px;
    font-size: 12px;
    white-space: nowrap;

    &:hover {
      background: var(--hover);
    }

    &[aria-pressed='true'] {
      background: var(--accent-wash);
    }
  }

  strong {
    font-weight: 500;
  }

  .bar {
    height: 7px;
    border-radius: 4px;
  }

  .count {
    font-variant-numeric: tabular-nums;
    text-align: right;
  }

  .failed {
    color: var(--danger);
  }

  svg {
    position: absolute;
    inset: 0;
    pointer-events: none;
  }

  path {
    fill: none;
    stroke: var(--outline);
    stroke-width: 1.5;
  }

  .lit {
    stroke: var(--accent);
    stroke-width: 2;
  }

  circle {
    stroke: var(--axis);
  }
</style>
