<!-- @component One quantity of the instrument: through time at each station, or across the stations. -->
<script lang="ts">
  import type { Gain } from '../../../../main/workbench/views/fit-products.view.ts';
  import { DEGREE } from '../../../notation/angles.ts';
  import { frequency } from '../../../notation/quantities.ts';
  import { type Axis, rangeAround } from '../../../plots/scales.ts';
  import { utcAxis } from '../../../plots/ticks.ts';
  import { turnAxis } from '../plots/axes.ts';
  import PointsPlot, { type Points } from '../plots/PointsPlot.svelte';
  import PlotGrid from './PlotGrid.svelte';

  const { gains, quantity }: { gains: Gain[]; quantity: string } = $props();

  const own = $derived(gains.filter((gain) => gain.quantity === quantity));
  const stations = $derived([...new Set(own.map(({ station }) => station))].sort());
  const bands = $derived([...new Set(own.map((gain) => gain.frequency))]);
  const isSteady = $derived(own.length <= stations.length * bands.length);
  const isLogarithm = $derived(/\.log\w+$/.test(quantity));

  const valueOf = ({ value }: Gain): number => (isLogarithm ? Math.exp(value) : value);
  const sigmaOf = (gain: Gain): number => gain.sd * (isLogarithm ? valueOf(gain) : 1);

  const y = $derived.by((): Axis => {
    const range = rangeAround(
      [-1, 1].map((side) => own.map((gain) => valueOf(gain) + side * sigmaOf(gain))),
    );
    if (isLogarithm)
      return { label: quantity.endsWith('Ratio') ? 'Gain ratio' : 'Amplitude', range };
    if (!/\.phase\w*$/.test(quantity)) return { label: quantity, range };
    const turn = turnAxis('Phase', DEGREE);
    return range[1] - range[0] < Math.PI ? { ...turn, range } : turn;
  });

  const byStation: Axis = $derived({
    label: 'Station',
    range: [-0.5, stations.length - 0.5],
    ticks: ([low, high]) =>
      stations
        .map((label, value) => ({ value, label }))
        .filter(({ value }) => value >= low && value <= high),
  });
  const byTime = $derived(utcAxis(rangeAround([own.map(({ timeJd }) => timeJd)])));

  function groupsOf(some: Gain[], placeOf: (gain: Gain) => number): Points[] {
    return bands.map((band) => {
      const found = some.filter((gain) => gain.frequency === band);
      return {
        name: frequency.format(band, 5),
        labels: found.map(({ station, isFixed }) => (isFixed ? `${station} (held)` : station)),
        xs: found.map(placeOf),
        values: found.map(valueOf),
        sigmas: found.map(sigmaOf),
      };
    });
  }

  const level = $derived(isLogarithm ? 1 : 0);
</script>

{#key quantity}
  {#if isSteady}
    <PointsPlot
      title={quantity}
      x={byStation}
      {y}
      {level}
      groups={groupsOf(own, ({ station }) => stations.indexOf(station))}
    />
  {:else}
    <PlotGrid columns={stations.length > 4 ? 3 : 2}>
      {#each stations as station (station)}
        <PointsPlot
          title={station}
          detail={quantity}
          x={byTime}
          {y}
          {level}
          groups={groupsOf(
            own.filter((gain) => gain.station === station),
            ({ timeJd }) => timeJd,
          )}
        />
      {/each}
    </PlotGrid>
  {/if}
{/key}
