<!-- @component Every antenna's gains at the selected time, on one scale. A click selects one. -->
<script lang="ts">
  import Segmented from '../../controls/Segmented.svelte';
  import { significant } from '../../notation/numbers.ts';
  import { frequency as hertz, span } from '../../notation/quantities.ts';
  import { QUANTITY_NAMES } from '../../pictures/waterfall/colours.ts';
  import type { Table } from '../../plots/csv.ts';
  import FigurePanel from '../../plots/FigurePanel.svelte';
  import type { Gestures, Pixel } from '../../plots/gestures.ts';
  import { corners, type Painter } from '../../plots/painter.ts';
  import { type Box, nearestIndex } from '../../plots/scales.ts';
  import { showReadout } from '../../state/readout.svelte.ts';
  import { type GainFocus, selectAntenna } from './gain-focus.svelte.ts';
  import { formatPart, PARTS, rangeOfPart } from './parts.ts';
  import { settings } from './settings.ts';

  const { gains }: { gains: GainFocus } = $props();

  const [MARGIN, GAP, FOOT, ASPECT] = [8, 4, 16, 1.7];

  let width = $state(0);
  let height = $state(0);
  let pointer = $state.raw<Pixel>();

  const part = $derived(settings.value.multiples);
  const antennas = $derived(gains.spectra.value?.antennas ?? []);
  const frequency = $derived(gains.spectra.value?.frequency ?? new Float64Array());
  const band = $derived(gains.frequencyAxis.range);
  const range = $derived(
    rangeOfPart(
      part,
      antennas.map((each) => each[part]),
    ),
  );
  const columns = $derived(
    Math.max(
      1,
      Math.min(
        antennas.length,
        Math.ceil(Math.sqrt((antennas.length * width) / (ASPECT * height))),
      ),
    ),
  );

  function boxOf(place: number, top = 0): Box {
    const across = (width - 2 * MARGIN + GAP) / columns;
    const down = (height - MARGIN - FOOT) / Math.ceil(antennas.length / columns);
    return {
      left: MARGIN + across * (place % columns),
      top: top + GAP + down * Math.floor(place / columns),
      width: across - GAP,
      height: down - GAP,
    };
  }

  function placeAt([x, y]: Pixel): number {
    return antennas.findIndex((_, place) => {
      const box = boxOf(place);
      return (
        x >= box.left && x <= box.left + box.width && y >= box.top && y <= box.top + box.height
      );
    });
  }

  function paintAntenna(painter: Painter, place: number, box: Box): void {
    const { palette } = painter;
    const { antenna, [part]: values } = antennas[place];
    const points = new Float64Array(2 * values.length);
    values.forEach((value, channel) => {
      points[2 * channel] =
        box.left + (box.width * (frequency[channel] - band[0])) / (band[1] - band[0]);
      points[2 * channel + 1] = box.top + (box.height * (range[1] - value)) / (range[1] - range[0]);
    });
    if (values.every(Number.isNaN))
      painter.path(corners(box), { fill: palette.flagged, opacity: 0.4 });
    painter.clipped(box, () => {
      if (part === 'amplitude') painter.path(points, { stroke: palette['series-1'] });
      painter.dots(points, values.length > box.width ? 0.6 : 1.1, { fill: palette['series-1'] });
    });
    const isSelected = antenna === gains.antenna && !painter.isForPrint;
    painter.path(
      corners(box),
      isSelected ? { stroke: palette.selected, width: 2.5 } : { stroke: palette.outline },
    );
    painter.text(String(antenna), box.left + 4, box.top + 9, {
      align: 'start',
      halo: true,
      weight: 600,
      size: 10,
    });
  }

  function paint(painter: Painter, top: number): void {
    if (antennas.length === 0) return;
    antennas.forEach((_, place) => paintAntenna(painter, place, boxOf(place, top)));
    const across = span(band, (end) => hertz.format(Number(end.toPrecision(4))));
    const up = part === 'phase' ? '−180° to 180°' : `0 to ${significant(range[1], 3)}`;
    painter.text(
      `Across: frequency, ${across}. Up: ${part}, ${up}.`,
      MARGIN,
      top + height - FOOT / 2 - 2,
      {
        align: 'start',
        colour: painter.palette.muted,
      },
    );
  }

  function choose(place: number): void {
    if (place in antennas) selectAntenna(antennas[place].antenna);
  }

  const gestures: Gestures = {
    hover: (at) => (pointer = at),
    click: (at) => choose(placeAt(at)),
    move: () => undefined,
    reset: () => undefined,
    step:
      () =>
      ([right, down]) =>
        choose(
          antennas.findIndex(({ antenna }) => antenna === gains.antenna) + right + columns * down,
        ),
  };

  showReadout(() => {
    const place = pointer ? placeAt(pointer) : -1;
    if (!pointer || place < 0) return undefined;
    const [box, { antenna, [part]: values }] = [boxOf(place), antennas[place]];
    const channel = nearestIndex(
      frequency,
      band[0] + ((band[1] - band[0]) * (pointer[0] - box.left)) / box.width,
    );
    return `antenna ${antenna} · ${hertz.format(frequency[channel])} · ${formatPart(part, values[channel])}`;
  });

  const table = (): Table => ({
    columns: ['Antenna', 'Frequency (Hz)', 'Amplitude', 'Phase (°)'],
    rows: antennas.flatMap(({ antenna, amplitude, phase }) =>
      Array.from(frequency, (at, channel) => [antenna, at, amplitude[channel], phase[channel]]),
    ),
  });
</script>

<FigurePanel
  title="All antennas"
  detail={gains.caption}
  bind:width
  bind:height
  {paint}
  {gestures}
  {table}
  keys="The arrow keys select an antenna."
  isMoved={false}
  busy={gains.isBusy}
  message={gains.error}
>
  {#snippet actions()}
    <Segmented
      label="Part of the gains"
      value={part}
      options={PARTS.map((value) => ({ value, label: QUANTITY_NAMES[value] }))}
      onchange={(multiples) => settings.set({ multiples })}
    />
  {/snippet}
</FigurePanel>
