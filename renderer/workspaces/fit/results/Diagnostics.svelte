<!-- @component Whether the shown fit can be trusted, as far as it has come. -->
<script lang="ts">
  import type { Chains } from '../../../../main/workbench/views/fit-samples.view.ts';
  import { fixed } from '../names.ts';

  const { chains }: { chains: Chains | null | undefined } = $props();

  /** As `fit` warns. */
  const MOST_RHAT = 1.01;
  const LEAST_ESS_PER_CHAIN = 100;

  const {
    worstRhat = NaN,
    leastEss = NaN,
    rowCounts = [],
    divergent,
  } = $derived(chains ?? ({} as Partial<Chains>));
  const divergences = $derived(divergent?.flat().length ?? NaN);
  const measures = $derived([
    { name: 'R-hat', value: worstRhat, decimals: 3, isPoor: worstRhat > MOST_RHAT },
    {
      name: 'ESS',
      value: leastEss,
      decimals: 0,
      isPoor: leastEss < LEAST_ESS_PER_CHAIN * rowCounts.length,
    },
    { name: 'Divergences', value: divergences, decimals: 0, isPoor: divergences > 0 },
  ]);
</script>

<dl
  aria-label="Diagnostics"
  title="The worst R-hat and the least effective sample size of any parameter"
>
  {#each measures as { name, value, decimals, isPoor } (name)}
    <div>
      <dt class="muted">{name}</dt>
      <dd class={{ poor: isPoor, good: !isPoor && Number.isFinite(value) }}>
        {fixed(value, decimals)}{isPoor ? ' !' : ''}
      </dd>
    </div>
  {/each}
</dl>

<style>
  dl {
    display: flex;
    justify-content: space-between;
  }

  dt {
    font-size: var(--small);
  }

  dd {
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }

  .good {
    color: var(--good);
  }

  .poor {
    color: var(--warning);
  }
</style>
