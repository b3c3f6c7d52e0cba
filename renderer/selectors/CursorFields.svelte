<!-- @component The selected time and channel. A typed value goes to the nearest sample. -->
<script lang="ts">
  import Field from '../controls/Field.svelte';
  import { frequency } from '../notation/quantities.ts';
  import { formatUtc, instant } from '../notation/times.ts';
  import { nearestIndex } from '../plots/scales.ts';
  import type { Focus } from '../state/focus.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';

  const { focus, withTime = true }: { focus: Focus; withTime?: boolean } = $props();

  const nearest = (values: Float64Array, wanted: number): number =>
    values[nearestIndex(values, wanted)];
</script>

{#if focus.outline}
  {@const { timeJd, frequency: channels } = focus.outline}
  {#if withTime}
    <Field
      label="Time (UTC)"
      value={timeJd[focus.timeIndex]}
      notation={{ ...instant, format: formatUtc }}
      onchange={(jd) => selection.set({ timeJd: nearest(timeJd, jd) })}
    />
  {/if}
  <Field
    label="Frequency"
    value={channels[focus.channelIndex]}
    notation={frequency}
    onchange={(hertz) => selection.set({ frequency: nearest(channels, hertz) })}
  />
{/if}
