<!-- @component The spectrum or the time series through the waterfall's cursor. -->
<script lang="ts" module>
  import type { Option } from '../../../controls/options.ts';
  import type { CutQuantity } from './settings.ts';

  export const CUT_QUANTITIES: Option<CutQuantity>[] = [
    { value: 'amplitude', label: 'Amplitude' },
    { value: 'phase', label: 'Phase' },
    { value: 'parts', label: 'Real and imaginary' },
    { value: 'count', label: 'Sample count' },
  ];
</script>

<script lang="ts">
  import type cutView from '../../../../main/workbench/views/cut.view.ts';
  import { DEGREE } from '../../../notation/angles.ts';
  import { formatUtc } from '../../../notation/times.ts';
  import type { WaterfallScene } from '../../../pictures/waterfall/scene.svelte.ts';
  import LinePlot, { type Series } from '../../../plots/LinePlot.svelte';
  import { type Axis, type Range, rangeAround, type Zoom } from '../../../plots/scales.ts';
  import { phaseAxis } from '../../../plots/ticks.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';

  interface Props {
    scene: WaterfallScene;
    along: 'frequency' | 'time';
    cuts: CutQuantity;
    log: boolean;
    ignoreFlags: boolean;
    /** The waterfall's zoom, one axis of which is this plot's x. */
    shared: Zoom;
  }

  let { scene, along, cuts, log, ignoreFlags, shared = $bindable() }: Props = $props();

  const { focus } = $derived(scene);
  const isSpectrum = $derived(along === 'frequency');
  const cut = new ViewResult<typeof cutView>('cut', () => {
    const at = isSpectrum ? focus.timeJd : scene.across;
    return scene.strip && at !== undefined ? { ...scene.strip, along, at } : undefined;
  });

  const series = $derived.by((): Series[] => {
    if (!cut.value) return [];
    const { real, imaginary } = cut.value;
    const flags = ignoreFlags ? undefined : cut.value.flags;
    if (cuts === 'count') return [{ name: 'sample count', values: cut.value.counts, flags }];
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
    if (cuts === 'count') return { label: 'Sample count', range: rangeAround([[0], ...all]) };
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
  const acrossColumn = $derived(scene.isDelay ? 'Delay (s)' : 'Frequency (Hz)');
  const place = $derived(cut.value && (isSpectrum ? formatTime : scene.formatAcross)(cut.value.at));
</script>

<LinePlot
  title={isSpectrum ? 'Spectrum' : 'Time series'}
  detail={place && `${scene.caption}, ${place}`}
  x={isSpectrum ? scene.acrossAxis : scene.timeAxis}
  {y}
  xs={cut.value?.positions ?? []}
  xColumn={isSpectrum ? acrossColumn : 'Time (JD)'}
  formatX={isSpectrum ? scene.formatAcross : formatTime}
  {series}
  confine
  cursor={isSpectrum ? scene.across : focus.timeJd}
  bind:zoom={() => ({ x: isSpectrum ? shared.x : shared.y, y: height }), setZoom}
  busy={focus.isBusy || cut.isBusy}
  message={focus.error ?? cut.error ?? (focus.outline ? undefined : 'Reading…')}
  onpick={({ x }) => (isSpectrum ? scene.pick(x) : scene.pick(undefined, x))}
  onstep={([right]) => (isSpectrum ? scene.step(0, right) : scene.step(right, 0))}
/>
