<!-- @component The whole sky, or the half overhead, with east to the left. -->
<script lang="ts">
  import { declination, DEGREE, formatDegrees, formatHours, HOUR } from '../../notation/angles.ts';
  import { significant } from '../../notation/numbers.ts';
  import { formatUtc } from '../../notation/times.ts';
  import type { Table } from '../../plots/csv.ts';
  import type { ColourScale } from '../../plots/frame.ts';
  import type { Painter } from '../../plots/painter.ts';
  import Plot from '../../plots/Plot.svelte';
  import type { Pointer } from '../../plots/plot.ts';
  import { savedZoom } from '../../plots/saved-zoom.ts';
  import { nearestPoint, type Range, type Scales, type Zoom } from '../../plots/scales.ts';
  import { chosenSource } from '../../state/set-up.svelte.ts';
  import { drawKey, drawSky, type Marked, pixelOf } from './drawing.ts';
  import { allSky, bearingOf, overhead, raDecOf } from './projections.ts';
  import { BEAM_FLOOR_DB, diffuseScale, temperatureAt } from './rasters.ts';
  import type { SkyScene, Source } from './scene.svelte.ts';

  interface Props {
    scene: SkyScene;
    extent: 'all' | 'overhead';
    chosen?: Marked;
  }

  const { scene, extent, chosen }: Props = $props();

  const BEAM: ColourScale = {
    label: 'Beam power',
    unit: 'dB',
    range: [BEAM_FLOOR_DB, 0],
    map: 'wash',
  };
  const MERIDIAN_STEP = 3 * HOUR;

  const isWhole = $derived(extent === 'all');
  /** The meridian nearest the middle of the observation, which keeps the beam off the edge. */
  const centreRa = $derived.by(() => {
    const middle = scene.track[scene.track.length >> 1];
    return middle ? Math.round(raDecOf(middle).ra / MERIDIAN_STEP) * MERIDIAN_STEP : 0;
  });
  const projection = $derived(
    isWhole ? allSky(centreRa) : scene.horizon && overhead(scene.horizon),
  );
  const zoom = $derived(savedZoom<Zoom>(`sky-zoom-${extent}`, {}, () => centreRa));
  const detail = $derived.by(() => {
    const { horizon } = scene;
    if (!horizon) return undefined;
    return isWhole
      ? `ICRS, ${formatUtc(horizon.timeJd)} UTC`
      : `LST ${formatHours(horizon.lst, 0)}`;
  });

  const diffuse = $derived(
    isWhole && scene.map?.diffuse ? diffuseScale(scene.map.diffuse) : undefined,
  );
  const colour = $derived.by((): ColourScale | undefined => {
    if (diffuse) return { label: 'Brightness', unit: 'K', map: 'magma', ...diffuse };
    return isWhole && scene.map?.beam ? BEAM : undefined;
  });

  /** @param radius in radians */
  export function zoomTo(direction: number[], radius: number): void {
    const [x, y] = projection?.toPlane(direction) ?? [0, 0];
    zoom.value = { x: [x - radius, x + radius], y: [y - radius, y + radius] };
  }

  function around(margin: number, half = 1): Range {
    return [-half * margin, half * margin];
  }

  function draw(painter: Painter, scales: Scales): void {
    if (!projection) return;
    drawSky(painter, { scales, projection }, scene, chosen, diffuse);
    if (isWhole) drawKey(painter, scales, scene.sources);
  }

  function sourceUnder({ scales, pixel }: Pointer): Source | undefined {
    if (!projection) return undefined;
    const places = scene.sources.flatMap(({ direction }) =>
      pixelOf({ scales, projection }, direction),
    );
    return scene.sources[nearestPoint(places, pixel)];
  }

  function readout(pointer: Pointer): string | undefined {
    const source = sourceUnder(pointer);
    const direction = source?.direction ?? projection?.toSky(pointer.x, pointer.y);
    if (!direction || !scene.horizon) return undefined;
    const { ra, dec } = raDecOf(direction);
    const { azimuth, elevation } = bearingOf(direction, scene.horizon);
    const { beam, diffuse: map } = scene.map ?? {};
    const power = beam ? scene.powerAt(direction) / beam.peak : 0;
    const temperature = map ? temperatureAt(map, direction) : NaN;
    return [
      source && `${source.name} · ${significant(source.flux)} Jy`,
      Number.isFinite(temperature) && `${significant(temperature)} K`,
      `RA ${formatHours(ra)} · Dec ${declination.format(dec)}`,
      `azimuth ${formatDegrees(azimuth)} · elevation ${formatDegrees(elevation)}`,
      power > 0 && `beam ${significant(10 * Math.log10(power), 3)} dB`,
    ]
      .filter(Boolean)
      .join(' · ');
  }

  function table(): Table {
    const rows = scene.sources.map(
      ({ name, direction, azimuth, elevation, flux, apparentFlux }) => {
        const { ra, dec } = raDecOf(direction);
        return [
          name,
          ...[ra, dec, azimuth, elevation].map((angle) => angle / DEGREE),
          flux,
          apparentFlux,
        ];
      },
    );
    const angles = ['RA', 'Dec', 'Azimuth', 'Elevation'].map((name) => `${name} (deg)`);
    return { columns: ['Name', ...angles, 'Flux (Jy)', 'Apparent flux (Jy)'], rows };
  }
</script>

<Plot
  title={isWhole ? 'All sky' : 'Overhead'}
  {detail}
  x={{ label: 'East', range: around(1.13, projection?.halfWidth), reversed: true }}
  y={{ label: 'North', range: around(isWhole ? 1.03 : 1.16, projection?.halfHeight) }}
  {colour}
  bare
  equalAspect
  bind:zoom={zoom.value}
  {draw}
  {readout}
  {table}
  busy={scene.isBusy}
  message={scene.error}
  onpick={(pointer) => (chosenSource.row = sourceUnder(pointer)?.row ?? null)}
/>
