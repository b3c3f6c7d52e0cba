<!-- @component Each parameter's interval and mixing. Those that are ticked are drawn. -->
<script lang="ts">
  import type { Chains } from '../../../../main/workbench/views/fit-samples.view.ts';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import { fixed } from '../names.ts';
  import { settings } from '../settings.ts';

  const { chains, picked }: { chains: Chains; picked: string[] } = $props();

  const MOST_PICKED = 8;

  function pick(name: string, isTicked: boolean): void {
    const next = isTicked ? [...picked, name] : picked.filter((other) => other !== name);
    settings.set({ picked: next.slice(-MOST_PICKED) });
  }

  /** To two digits of the deviation. */
  function estimate({ mean, sd }: { mean: number; sd: number }): string {
    const decimals = sd > 0 ? Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(sd)))) : 3;
    return `${fixed(mean, decimals)} ± ${fixed(sd, decimals)}`;
  }
</script>

<ul aria-label="Estimates">
  {#each chains.traces as { name, summary } (name)}
    <li>
      <fieldset disabled={picked.length === 1 && picked[0] === name}>
        <Checkbox
          label={name}
          value={picked.includes(name)}
          onchange={(isTicked) => pick(name, isTicked)}
        />
      </fieldset>
      {#if summary}
        <span>{estimate(summary)}</span>
        {#if summary.rhat > 0}
          <small class="muted">R-hat {fixed(summary.rhat, 3)} · ESS {fixed(summary.ess, 0)}</small>
        {/if}
      {/if}
    </li>
  {/each}
</ul>

<style>
  li {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }

  fieldset {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }

  small {
    width: 100%;
    margin: -4px 0 3px;
    font-size: 11px;
    text-align: right;
  }
</style>
