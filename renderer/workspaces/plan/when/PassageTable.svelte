<script lang="ts">
  import Panel from '../../../controls/Panel.svelte';
  import { withMinus } from '../../../notation/numbers.ts';
  import { formatLength } from '../clock.ts';
  import { plans, view } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import { totalOf } from '../shading.ts';

  const { scene }: { scene: PlanScene } = $props();
</script>

{#snippet time(seconds: number | undefined)}
  <td class="number" title={seconds === undefined ? undefined : scene.clock.full(seconds)}>
    {seconds === undefined ? 'Never' : scene.clock.time(seconds)}
  </td>
{/snippet}

<Panel title="Rise, transit and set" detail={scene.clock.label} busy={scene.tracks.isBusy}>
  <table>
    <thead>
      <tr>
        <th style:width="27%">Target</th>
        {#each ['Rises', 'Transits', 'At', 'Sets', 'Usable'] as heading (heading)}
          <th class="number" style:width={heading === 'At' ? '11%' : undefined}>{heading}</th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each scene.tracks.value?.targets ?? [] as target, source (target.name)}
        {@const { name, course, obstacle } = target}
        <tr class={{ chosen: source === plans.source }} title={obstacle}>
          <td>
            <button
              class="truncated"
              style:color="var(--series-{(source % 4) + 1})"
              onclick={() => view.set({ target: name })}
            >
              {name}
            </button>
          </td>
          {#if course === 'never-sets'}<td class="number">Always up</td>{:else}
            {@render time(target.rise)}
          {/if}
          {@render time(target.transit)}
          <td class="number">{withMinus(target.transitElevationDeg.toFixed(1))}°</td>
          {#if course === 'never-rises'}<td></td>{:else}{@render time(target.set)}{/if}
          <td class="number">{obstacle ? 'None' : formatLength(totalOf(target.observable))}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>

<style>
  table :is(th, td):not(:first-child) {
    padding: 0 8px 0 0;
  }
</style>
