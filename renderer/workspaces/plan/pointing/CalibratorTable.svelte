<script lang="ts">
  import type { NearbySource } from '../../../../main/science/planning/known-sources.ts';
  import Button from '../../../controls/Button.svelte';
  import Panel from '../../../controls/Panel.svelte';
  import { flux, frequency } from '../../../notation/quantities.ts';
  import { plans } from '../plans.svelte.ts';

  interface Props {
    calibrators: NearbySource[];
    busy: boolean;
    message?: string;
  }

  const { calibrators, ...status }: Props = $props();

  const inUse = $derived(plans.target?.calibrator ?? plans.current.calibrator);

  function use({ name, raDeg, decDeg }: NearbySource): void {
    const { targets = [] } = plans.withTarget({ calibrator: name });
    const isListed = targets.some((target) => target.name === name);
    const added = isListed ? [] : [{ name, place: { raDeg, decDeg }, priority: 1 }];
    plans.edit('the calibrator', { targets: [...targets, ...added] });
  }
</script>

<Panel title="Nearby calibrators" {...status}>
  <table>
    <thead>
      <tr>
        <th>Source</th>
        <th class="number" style:width="64px">Away</th>
        <th>Kind</th>
        <th style:width="68px"><span class="visually-hidden">Use</span></th>
      </tr>
    </thead>
    <tbody>
      {#each calibrators as source (source.name + source.raDeg)}
        {@const { name, kind, separationDeg, fluxJy, fluxFrequency } = source}
        <tr class={{ chosen: name === inUse }}>
          <td>{name}</td>
          <td class="number">{separationDeg.toFixed(1)}°</td>
          <td>
            {#if fluxJy && fluxFrequency}
              {flux.format(fluxJy, 3)} at {frequency.format(fluxFrequency, 3)}
            {:else}{kind === 'flux' ? 'Flux standard' : 'Compact'}{/if}
          </td>
          <td>
            {#if name !== inUse && name !== plans.target?.name}
              <Button label="Use" aria-label="Use {name}" look="link" onclick={() => use(source)} />
            {/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>
