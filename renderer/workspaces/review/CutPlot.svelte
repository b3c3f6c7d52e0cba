<!-- @component The spectrum or the time series through the waterfall's cursor. -->
<script lang="ts" module>
  import type { Option } from '../../controls/options.ts';

  type Quantity = 'amplitude' | 'phase' | 'parts';

  export const CUT_QUANTITIES: Option<Quantity>[] = [
    { value: 'amplitude', label: 'Amplitude' },
    { value: 'phase', label: 'Phase' },
    { value: 'parts', label: 'Real and imaginary' },
  ];
</script>

<script lang="ts">
  import type cutView from '../../../main/workbench/views/cut.view.ts';
  import { DEGREE } from '../../notation/angles.ts';
  import { frequency } from '../../notation/quantities.ts';
  import { formatUtc } from '../../notation/times.ts';
  import type { WaterfallScene } from '../../pictures/waterfall/scene.svelte.ts';
  import LinePlot, { type Series } from '../../plots/LinePlot.svelte';
  import { type Axis, type Range, rangeAround, type Zoom } from '../../plots/scales.ts';
  import { phaseAxis } from '../../plots/ticks.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';

  interface Props {
    scene: WaterfallScene;
    along: 'frequency' | 'time';
    cuts: Quantity;
    log: boolean;
    ignoreFlags: boolean;
    /** The waterfall's zoom, one axis of which is this plot's x. */
    shared: Zoom;
  }

  let { scene, along, cuts, log, ignoreFlags, shared = $bindable() }: Props = $props();

  const { focus } = $derived(scene);
  const isSpectrum = $derived(along === 'frequency');
  const cut = new ViewResult<typeof cutView>('cut', () => {
    const at = isSpectrum ? focus.timeJd : focus.frequency;
    return focus.track && at !== undefined ? { ...focus.track, along, at } : undefined;
  });

  const series = $derived.by((): Series[] => {
    if (!cut.value) return [];
    const { real, imaginary } = cut.value;
    const flags = ignoreFlags ? undefined : cut.value.flags;
    if (cuts === 'parts') {
      return [
        { name: 'real', values: real, flags },
        { name: 'imaginary', values: imaginary, flags },
      ];
    }
    const values = real.map((part, index) =>
      cuts === 'phase'
        ? Math.atan2(imaginary[index], part) / DEGREE
        : Math.hypot(part, imaginary[index]),
    );
    return [{ name: cuts, values, flags, scattered: cuts === 'phase' }];
  });

  /** Flagged values set the range only when there are no others. */
  const y = $derived.by((): Axis => {
    if (cuts === 'phase') return { ...phaseAxis(), range: [-195, 195] };
    const all = series.map(({ values }) => Array.from(values));
    const good = all.map((values, line) =>
      values.filter((_, index) => !series[line].flags?.[index]),
    );
    const shown = good[0]?.some(Number.isFinite) ? good : all;
    const isLog = log && cuts === 'amplitude' && Boolean(shown[0]?.some((value) => value > 0));
    const label = cuts === 'parts' ? 'Visibility' : 'Amplitude';
    return { label, unit: scene.unit, log: isLog, range: rangeAround(shown, isLog) };
  });

  let height = $state.raw<Range>();
  $effect(() => {
    if (y.range) height = undefined;
  });

  function setZoom(zoom: Zoom): void {
    height = zoom.y;
    shared = { ...shared, [isSpectrum ? 'x' : 'y']: zoom.x };
  }

  const formatTime = (jd: number): string => `${formatUtc(jd, 1).slice(11)} UTC`;
  const formatFrequency = (hertz: number): string => frequency.format(hertz, 8);
  const place = $derived(cut.value && (isSpectrum ? formatTime : formatFrequency)(cut.value.at));
</script>

<LinePlot
  title={isSpectrum ? 'Spectrum' : 'Time series'}
  detail={place && `${scene.caption}, ${place}`}
  x={isSpectrum ? scene.frequencyAxis : scene.timeAxis}
  {y}
  xs={cut.value?.positions ?? []}
  xColumn={isSpectrum ? 'Frequency (Hz)' : 'Time (JD)'}
  formatX={isSpectrum ? formatFrequency : formatTime}
  {series}
  confine
  cursor={isSpectrum ? focus.frequency : focus.timeJd}
  bind:zoom={() => ({ x: isSpectrum ? shared.x : shared.y, y: height }), setZoom}
  busy={focus.isBusy || cut.isBusy}
  message={focus.error ?? cut.error ?? (focus.outline ? undefined : 'Reading…')}
  onpick={({ x }) => selection.set(isSpectrum ? { frequency: x } : { timeJd: x })}
  onstep={([right]) => (isSpectrum ? focus.step(0, right) : focus.step(right, 0))}
/>
