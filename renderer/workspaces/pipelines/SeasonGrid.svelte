<!-- @component A cell for each file of each night, then one for the night, and one for all nights. -->
<script lang="ts">
  import type { PipelineState } from '../../../main/workbench/views/pipeline-state.view.ts';
  import { showReadout } from '../../state/readout.svelte.ts';
  import {
    bandsOf,
    COLOURS,
    describeTally,
    grouped,
    type Step,
    talliesBy,
    worstOf,
  } from './steps.ts';

  interface Props extends Pick<PipelineState, 'nights' | 'files'> {
    steps: Step[];
    /** A step's `branch`. */
    chosen?: string;
    onchoose: (branch: string | undefined) => void;
  }

  const { nights, files, steps, chosen, onchoose }: Props = $props();
  const id = $props.id();

  const LABELLED_WIDTH = 140;
  const MOVES: Partial<Record<string, number[]>> = {
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
  };

  let [width, height] = $state([0, 0]);
  let hovered = $state<string>();

  const byNight = $derived(grouped(files, ({ night }) => night));
  /** Each row ends with the cell of its own steps. */
  const rows = $derived(
    [...nights, ''].map((night) => [
      ...(byNight.get(night) ?? []).map(({ file }) => `${night}/${file}`),
      night,
    ]),
  );
  const columns = $derived(Math.max(1, ...rows.map(({ length }) => length - 1)));
  const tallies = $derived(talliesBy(steps, 'branch'));
  const across = $derived(Math.max(3, Math.min(220, (width - 142) / columns)));
  const down = $derived(Math.max(12, Math.min(44, (height - 22) / rows.length)));
  const tickStep = $derived([1, 5, 10, 50].find((step) => step * across >= 26) ?? 100);

  function describe(branch: string): string {
    const tally = tallies.get(branch);
    return `${branch.replace('/', ', ') || 'All nights'}: ${tally ? describeTally(tally) : 'no steps'}`;
  }

  /** A failure fills its cell, so that one in a thousand is seen. */
  function paint(branch: string): string | undefined {
    const tally = tallies.get(branch);
    return tally && (tally.failed > 0 ? COLOURS.failed : bandsOf(tally, 'top'));
  }

  function stateOf(branch: string): string | undefined {
    const tally = tallies.get(branch);
    return tally && worstOf(tally);
  }

  const branchAt = ({ target }: Event): string | undefined =>
    (target as HTMLElement).dataset.branch;

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Escape') onchoose(undefined);
    const move = MOVES[event.key];
    if (!move) return;
    event.preventDefault();
    if (chosen === undefined) return onchoose(rows[0][0]);
    const row = Math.max(
      0,
      rows.findIndex((cells) => cells.includes(chosen)),
    );
    const next = rows[Math.max(0, row + move[0])] as string[] | undefined;
    const isOwn = !chosen.includes('/') && move[1] === 0;
    const column = isOwn ? Infinity : Math.max(0, rows[row].indexOf(chosen) + move[1]);
    if (next) onchoose(next[Math.min(next.length - 1, column)]);
  }

  showReadout(() => (hovered === undefined ? undefined : describe(hovered)));
</script>

<div
  class={['grid', { tight: across < 7 }]}
  role="grid"
  tabindex="0"
  aria-label="Files by night"
  aria-activedescendant={chosen === undefined ? undefined : `${id}-chosen`}
  style:--across="{across}px"
  style:--down="{down}px"
  style:--columns={columns}
  bind:clientWidth={width}
  bind:clientHeight={height}
  onclick={(event) => onchoose(branchAt(event) === chosen ? undefined : branchAt(event))}
  onpointermove={(event) => (hovered = branchAt(event))}
  onpointerleave={() => (hovered = undefined)}
  {onkeydown}
>
  <div class="ticks muted" aria-hidden="true">
    <span class="name">{files.length > 0 ? 'File' : ''}</span>
    {#each { length: files.length > 0 ? Math.floor(columns / tickStep) : 0 }, index}
      {@const tick = (index + 1) * tickStep}
      <span style:grid-column={tick + 1}>{tick}</span>
    {/each}
    <span class="own">Whole</span>
  </div>
  {#each rows as cells, row (row)}
    <div role="row">
      <span role="rowheader" class="name muted truncated" title={nights.at(row)}>
        {nights.at(row) ?? 'All nights'}
      </span>
      {#each cells as branch (branch)}
        <span
          role="gridcell"
          id={branch === chosen ? `${id}-chosen` : undefined}
          class={{ own: !branch.includes('/') }}
          aria-label={describe(branch)}
          aria-selected={branch === chosen}
          data-branch={branch}
          data-state={stateOf(branch)}
          style:background={paint(branch)}
        >
          {#if across >= LABELLED_WIDTH && branch.includes('/')}
            <span class="file truncated">{branch.split('/')[1]}</span>
          {/if}
        </span>
      {/each}
    </div>
  {/each}
</div>

<style>
  .grid {
    height: 100%;
    overflow: auto;
    font-size: 10.5px;
    font-variant-numeric: tabular-nums;

    & > div {
      display: grid;
      grid-template-columns: 80px repeat(var(--columns), var(--across)) 48px;
      height: var(--down);
      line-height: var(--down);
    }

    & > .ticks {
      justify-items: center;
      height: 16px;
      line-height: 14px;
    }
  }

  .name {
    justify-self: end;
    max-width: 100%;
    padding: 0 8px;
  }

  [role='gridcell'] {
    position: relative;
    margin: 0 1px 1px 0;
    border-radius: 2px;
    box-shadow: inset 0 0 0 1px var(--grid);
    cursor: pointer;

    &[data-state] {
      box-shadow: none;
    }

    &[data-state='running'] {
      box-shadow: inset 0 0 0 2px var(--series-1);
    }

    &:hover,
    &[aria-selected='true'] {
      z-index: 1;
      outline: 2px solid var(--text);
    }
  }

  .tight [role='gridcell'] {
    margin-right: 0;
    border-radius: 0;
  }

  [data-state='failed']::after {
    content: '×';
    position: absolute;
    inset: 0;
    color: var(--surface);
    font-size: min(var(--down), 18px);
    font-weight: 700;
    line-height: calc(var(--down) - 3px);
    text-align: center;
  }

  [data-state='failed']:has(.file)::after {
    left: calc(100% - 24px);
  }

  .file {
    position: absolute;
    top: 50%;
    left: 5px;
    max-width: calc(100% - 30px);
    padding: 0 5px;
    border-radius: 3px;
    background: var(--surface);
    line-height: 15px;
    translate: 0 -50%;
    pointer-events: none;
  }

  .own {
    grid-column: -2;
    margin-left: 10px;
  }
</style>
