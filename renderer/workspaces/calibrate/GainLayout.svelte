<!-- @component The array, coloured by the delay or the χ² of each antenna's gains. -->
<script lang="ts">
  import { significant } from '../../notation/numbers.ts';
  import ArrayLayout from '../../pictures/array/ArrayLayout.svelte';
  import { scaleTint } from '../../pictures/array/tint.ts';
  import { type GainFocus, selectAntenna } from './gain-focus.svelte.ts';
  import { settings } from './settings.ts';

  const { gains }: { gains: GainFocus } = $props();

  const tint = $derived.by(() => {
    const { colouredBy } = settings.value;
    const antennas = gains.spectra.value?.antennas ?? [];
    const values = new Map(antennas.map((each) => [each.antenna, each[colouredBy]]));
    const [name, unit] = colouredBy === 'delayNs' ? ['delay', ' ns'] : ['χ²', ''];
    return scaleTint(name, values, (value) =>
      Number.isNaN(value) ? 'unknown' : significant(value, 3) + unit,
    );
  });
</script>

<ArrayLayout
  focus={gains}
  title="Antennas"
  cameraKey="calibrate-camera"
  showsNumbers
  showsIdle={false}
  {tint}
  onpick={selectAntenna}
/>
