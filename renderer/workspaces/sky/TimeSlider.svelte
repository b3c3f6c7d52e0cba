<!-- @component Turns the sky. The marked stretch is the observation. -->
<script lang="ts">
  import { formatUtc } from '../../notation/times.ts';
  import type { Range } from '../../plots/scales.ts';
  import { selection } from '../../state/selection.svelte.ts';

  interface Props {
    timeJd: number;
    from: number;
    to: number;
    observed: Range;
  }

  const { timeJd, from, to, observed }: Props = $props();

  const STEPS = 1440;
  const share = (jd: number): number => (jd - from) / (to - from);
</script>

<div>
  <span style:left="{100 * share(observed[0])}%" style:right="{100 - 100 * share(observed[1])}%"
  ></span>
  <input
    type="range"
    aria-label="Time"
    aria-valuetext="{formatUtc(timeJd)} UTC"
    min="0"
    max={STEPS}
    value={Math.round(STEPS * share(timeJd))}
    oninput={({ currentTarget }) =>
      selection.set({
        timeJd: Math.min(to, from + ((to - from) * currentTarget.valueAsNumber) / STEPS),
      })}
  />
</div>
<time class="muted">{formatUtc(timeJd).slice(11, 16)} UTC</time>

<style>
  div {
    position: relative;
    flex: 1;
    min-width: 160px;
    height: 4px;
    margin: 0 12px;
    border-radius: 2px;
    background: var(--outline);
  }

  span {
    position: absolute;
    top: -1px;
    min-width: 3px;
    height: 6px;
    border-radius: 3px;
    background: var(--selected);
  }

  input {
    position: absolute;
    top: -10px;
    left: -8px;
    width: calc(100% + 16px);
    height: 24px;
    margin: 0;
    border-radius: 12px;
    background: none;
    appearance: none;
    cursor: pointer;
  }

  time {
    white-space: nowrap;
  }
</style>
