<!-- @component The spectrum or the time series through the waterfall's cursor. -->
<script lang="ts">
  import { formatUtc } from '../../../notation/times.ts';
  import type { Along, WaterfallScene } from '../../../pictures/waterfall/scene.svelte.ts';
  import LinePlot from '../../../plots/LinePlot.svelte';
  import type { Range, Zoom } from '../../../plots/scales.ts';
  import { cutAxis, type CutQuantity, seriesOf } from './cuts.ts';

  interface Props {
    scene: WaterfallScene;
    /** Scenes on the same times and channels, to draw with it, by name. */
    others?: Record<string, WaterfallScene>;
    along: Along;
    cuts: CutQuantity;
    log: boolean;
    ignoreFlags: boolean;
    /** The waterfall's zoom, one axis of which is this plot's x. */
    shared: Zoom;
  }

  let { scene, others, along, cuts, log, ignoreFlags, shared = $bindable() }: Props = $props();

  const { focus } = $derived(scene);
  const isSpectrum = $derived(along === 'frequency');

  const cut = $derived(scene.cuts[along]);
  const scenes = $derived(Object.entries({ first: scene, ...others }));

  const series = $derived(
    scenes.flatMap(([name, each]) => {
      const { value } = each.cuts[along];
      if (!value || value.flags.length !== cut.value?.flags.length) return [];
      return seriesOf(value, cuts, ignoreFlags).map((line) => (others ? { ...line, name } : line));
    }),
  );
  const y = $derived(cutAxis(series, cuts, log, scene.unit));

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
  busy={focus.isBusy || scenes.some(([, each]) => each.cuts[along].isBusy)}
  message={focus.error ?? cut.error ?? (focus.outline ? undefined : 'Reading…')}
  onpick={({ x }) => (isSpectrum ? scene.pick(x) : scene.pick(undefined, x))}
  onstep={([right]) => (isSpectrum ? scene.step(0, right) : scene.step(right, 0))}
/>
