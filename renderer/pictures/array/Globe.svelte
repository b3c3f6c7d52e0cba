<!-- @component The stations of a VLBI array on the Earth, with the chords between them. -->
<script lang="ts">
  import type coastlinesView from '../../../main/workbench/views/array-coastlines.view.ts';
  import { declination, DEGREE, longitude } from '../../notation/angles.ts';
  import type { Table } from '../../plots/csv.ts';
  import FigurePanel from '../../plots/FigurePanel.svelte';
  import type { Gestures, Pixel } from '../../plots/gestures.ts';
  import { labeller } from '../../plots/labels.ts';
  import type { Painter } from '../../plots/painter.ts';
  import { savedZoom } from '../../plots/saved-zoom.ts';
  import { nearestPoint } from '../../plots/scales.ts';
  import { showReadout } from '../../state/readout.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import { globeView, type GlobeView, GRATICULE, middleOf, nearSide, type Place } from './globe.ts';

  type Station = Place & { number: number; name: string; isEnabled: boolean };

  interface Props {
    detail: string;
    stations: Station[];
    marked: number[];
    busy: boolean;
    onpick: (antenna: number | undefined, place: Place | undefined) => void;
    /** With this, stations can be dragged. */
    onmove?: (antenna: number, place: Place) => void;
  }

  const { detail, stations: given, marked, busy, onpick, onmove }: Props = $props();

  /** Among more stations than this, only the marked ones' baselines are drawn. */
  const MOST_JOINED = 40;

  const coastlines = new ViewResult<typeof coastlinesView>('array-coastlines', () => ({}));
  const turned = savedZoom<(Place & { magnification: number }) | null>('globe', null, () => detail);

  let width = $state(0);
  let height = $state(0);
  let pointer = $state.raw<Pixel>();
  let stations = $derived(given);

  const camera = $derived(turned.value ?? { ...middleOf(given), magnification: 1 });
  const view = $derived(
    globeView(camera, camera.magnification, { left: 0, top: 0, width, height }),
  );

  function stationAt(pixel: Pixel): Station | undefined {
    return stations[nearestPoint(stations.flatMap(view.toPixel), pixel, 10)];
  }

  function drawStations(painter: Painter, { toPixel, isNear }: GlobeView): void {
    const { accent, selected, surface, axis } = painter.palette;
    const enabled = stations.filter(({ isEnabled }) => isEnabled);
    enabled.forEach((from, place) => {
      for (const to of enabled.slice(0, place)) {
        const isMarked =
          marked.length > 0 && marked.every((end) => end === from.number || end === to.number);
        if (!isMarked && enabled.length > MOST_JOINED) continue;
        const ink = isMarked ? { stroke: selected, width: 1.8 } : { stroke: accent, opacity: 0.55 };
        const dash = isNear(from) && isNear(to) ? undefined : [3, 3];
        painter.path([...toPixel(from), ...toPixel(to)], { ...ink, dash });
      }
    });
    const label = labeller(painter);
    for (const station of stations) {
      const [x, y] = toPixel(station);
      const fill = marked.includes(station.number) ? selected : accent;
      const ink = station.isEnabled ? { fill, stroke: surface } : { stroke: axis };
      painter.dots([x, y], 4.5, { ...ink, opacity: isNear(station) ? 1 : 0.45 });
      label(station.name, x + 7, y - 8, { weight: 600 });
    }
  }

  function paint(painter: Painter, top: number): void {
    const box = { left: 0, top, width, height };
    const globe = globeView(camera, camera.magnification, box);
    const { accent, outline, axis } = painter.palette;
    painter.clipped(box, () => {
      painter.dots(globe.centre, globe.radius, { fill: accent, opacity: 0.07 });
      painter.dots(globe.centre, globe.radius, { stroke: axis });
      painter.path(nearSide(GRATICULE, globe), { stroke: outline, opacity: 0.7 });
      painter.path(nearSide(coastlines.value ?? [], globe), { stroke: axis, width: 0.8 });
      drawStations(painter, globe);
    });
  }

  function table(): Table {
    const rows = stations.map((at) => [at.name, at.latitude / DEGREE, at.longitude / DEGREE]);
    return { columns: ['Name', 'Latitude (°)', 'Longitude (°)'], rows };
  }

  const gestures: Gestures = {
    hover: (at) => (pointer = at),
    click: (at) => onpick(stationAt(at)?.number, view.placeAt(at)),
    reset: () => (turned.value = null),
    step: () => undefined,
    grab(at) {
      const held = stationAt(at)?.number;
      if (held === undefined || !onmove) return undefined;
      return (to, isDone) => {
        const place = to && view.placeAt(to);
        stations = given.map((each) => (each.number === held ? { ...each, ...place } : each));
        if (isDone && place) onmove(held, place);
      };
    },
    move(factor, _, [right, down]) {
      turned.value = {
        longitude: camera.longitude - right / view.radius,
        latitude: Math.max(
          -Math.PI / 2,
          Math.min(Math.PI / 2, camera.latitude + down / view.radius),
        ),
        magnification: Math.max(0.5, Math.min(50, camera.magnification / factor)),
      };
    },
  };

  showReadout(() => {
    const station = pointer && stationAt(pointer);
    const place = station ?? (pointer && view.placeAt(pointer));
    if (!place) return undefined;
    const where = `latitude ${declination.format(place.latitude)} · longitude ${longitude.format(place.longitude)}`;
    return station ? `Antenna ${station.number} (${station.name}) · ${where}` : where;
  });
</script>

<FigurePanel
  title="Stations"
  {detail}
  bind:width
  bind:height
  {paint}
  {table}
  {gestures}
  keys="Arrows turn the Earth, plus and minus zoom."
  isMoved={turned.value !== null}
  busy={busy || coastlines.isBusy}
/>
