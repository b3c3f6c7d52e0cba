<!-- @component How much of each channel or integration is flagged, with the active layers. -->
<script lang="ts">
  import type { ProjectFile } from '../../../../main/workbench/api/types.ts';
  import type occupancyView from '../../../../main/workbench/views/flag-occupancy.view.ts';
  import Segmented from '../../../controls/Segmented.svelte';
  import { frequency } from '../../../notation/quantities.ts';
  import { formatUtc } from '../../../notation/times.ts';
  import LinePlot from '../../../plots/LinePlot.svelte';
  import type { Focus } from '../../../state/focus.svelte.ts';
  import { selection } from '../../../state/selection.svelte.ts';
  import { addSums, SweepResult } from '../sweep-result.svelte.ts';
  import { axesOf, sourceOf } from './night.ts';
  import { settings } from './settings.ts';

  const { focus, dataset }: { focus: Focus; dataset: ProjectFile } = $props();

  const ALONG = [
    { value: 'frequency', label: 'Channel' },
    { value: 'time', label: 'Time' },
  ] as const;

  const occupancy = new SweepResult<typeof occupancyView>(
    'flag-occupancy',
    () => sourceOf(dataset),
    (piece, earlier) => {
      addSums(piece.frequency.sums, earlier.frequency.sums);
      addSums(piece.time.sums, earlier.time.sums);
    },
  );
  const along = $derived(settings.value.occupancyAlong);
  const isSpectrum = $derived(along === 'frequency');
  const line = $derived(occupancy.value?.total[along]);
  const values = $derived(
    line?.sums.flagged.map((count, place) => (100 * count) / line.sums.samples[place]),
  );
  const axes = $derived(axesOf(focus.outline));
</script>

{#key `${along} ${dataset.id}`}
  <LinePlot
    title="Occupancy"
    detail={occupancy.remark}
    x={isSpectrum ? axes.x : { ...axes.y, reversed: false }}
    y={{ label: 'Flagged', unit: '%', range: [-4, 104] }}
    xs={line?.places ?? []}
    xColumn={isSpectrum ? 'Frequency (Hz)' : 'Time (JD)'}
    formatX={(at) => (isSpectrum ? frequency.format(at, 7) : `${formatUtc(at)} UTC`)}
    series={values ? [{ name: 'flagged', values }] : []}
    confine
    cursor={isSpectrum ? focus.frequency : focus.timeJd}
    busy={occupancy.isBusy}
    message={occupancy.error ?? (line && focus.outline ? undefined : 'Counting…')}
    onpick={({ x }) => selection.set(isSpectrum ? { frequency: x } : { timeJd: x })}
  >
    {#snippet actions()}
      <Segmented
        label="Occupancy by"
        value={along}
        options={[...ALONG]}
        onchange={(occupancyAlong) => settings.set({ occupancyAlong })}
      />
    {/snippet}
  </LinePlot>
{/key}
