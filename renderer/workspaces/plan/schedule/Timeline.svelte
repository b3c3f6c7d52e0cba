<!-- @component A row for each target, with its windows and its scans, which can be dragged. -->
<script lang="ts">
  import type { Scan } from '../../../../main/science/planning/plan.ts';
  import type { Violation } from '../../../../main/science/planning/timeline.ts';
  import Button from '../../../controls/Button.svelte';
  import type { Table } from '../../../plots/csv.ts';
  import type { Hold } from '../../../plots/gestures.ts';
  import type { Painter } from '../../../plots/painter.ts';
  import { seriesColour } from '../../../plots/palette.ts';
  import Plot from '../../../plots/Plot.svelte';
  import type { Pointer } from '../../../plots/plot.ts';
  import type { Axis, Scales } from '../../../plots/scales.ts';
  import { formatLength, periodOf, roundTo, shifted, spanOf } from '../clock.ts';
  import { plans, view } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import { fillSpans, markSpan, shadeNights } from '../shading.ts';

  interface Props {
    scene: PlanScene;
    scans: Scan[];
    violations: Violation[];
    /** A place in `scans`. */
    chosen: number;
    busy: boolean;
    message?: string;
  }

  let { scene, scans, violations, chosen = $bindable(), ...status }: Props = $props();

  const STEP_SECONDS = 60;
  /** Pixels. Only a scan a few times as wide is taken by its ends. */
  const REACH = 5;
  const LONGEST_LABEL = 9;

  const names = $derived(plans.current.targets.map(({ name }) => name));
  const span = $derived(spanOf(plans.current));
  const margin = $derived((span.end - span.start) / 40);
  const y = $derived<Axis>({
    label: '',
    range: [-0.5, Math.max(1, names.length) - 0.5],
    reversed: true,
    ticks: ([low, high]) =>
      names
        .map((name, value) => ({
          value,
          label: name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name,
        }))
        .filter(({ value }) => value >= low && value <= high),
  });

  /** The scan under the pointer, or else the nearest within reach; −1 if there is none. */
  function scanAt({ y: row, pixel: [across], scales }: Pointer): number {
    const distances = scans.map((scan) => {
      const { start, end } = spanOf(scan);
      if (scan.target !== names[Math.round(row)]) return Infinity;
      return Math.max(0, scales.x.toPixel(start) - across, across - scales.x.toPixel(end));
    });
    const least = Math.min(...distances);
    return least < REACH ? distances.indexOf(least) : -1;
  }

  function ongrab(from: Pointer): Hold<Pointer> | undefined {
    const [at, before] = [scanAt(from), scans];
    if (at < 0) return undefined;
    chosen = at;
    const { start, end } = spanOf(before[at]);
    const [left, right] = [start, end].map(from.scales.x.toPixel);
    const takes = (edge: number): boolean =>
      right - left > 4 * REACH && Math.abs(from.pixel[0] - edge) < REACH;
    const movedTo = ({ x }: Pointer): Scan[] => {
      const step = roundTo(x - from.x, STEP_SECONDS);
      let period = periodOf(start + step, end + step);
      if (takes(left)) period = periodOf(Math.min(start + step, end - STEP_SECONDS), end);
      if (takes(right)) period = periodOf(start, Math.max(end + step, start + STEP_SECONDS));
      return before.with(at, { ...before[at], ...period });
    };
    return (to, isDone) => plans.drag('moving a scan', to && { scans: movedTo(to) }, isDone);
  }

  function onstep([right, down]: number[]): void {
    const scan = scans.at(chosen);
    if (down || !scan) chosen = Math.max(0, Math.min(scans.length - 1, chosen + down));
    else {
      const moved = { ...scan, ...shifted(scan, right * STEP_SECONDS) };
      plans.edit('moving a scan', { scans: scans.with(chosen, moved) });
    }
  }

  function draw(painter: Painter, scales: Scales): void {
    const { palette } = painter;
    const pitch = Math.abs(scales.y.toPixel(1) - scales.y.toPixel(0));
    const band = (row: number, share: number): [number, number] => {
      const height = share * Math.min(pitch, 70);
      return [scales.y.toPixel(row) - height / 2, height];
    };
    shadeNights(painter, scales, scene.tracks.value?.nights ?? []);
    scene.tracks.value?.targets.forEach(({ observable }, row) => {
      const wash = { fill: seriesColour(palette, row), opacity: 0.16 };
      fillSpans(painter, scales, observable, wash, band(row, 0.8));
    });
    markSpan(painter, scales, span);
    scans.forEach((scan, at) => {
      const row = names.indexOf(scan.target);
      const isBroken = violations.some((violation) => violation.scan === at);
      const bar = [spanOf(scan)];
      fillSpans(painter, scales, bar, { fill: seriesColour(palette, row) }, band(row, 0.5));
      if (at === chosen && !painter.isForPrint) {
        fillSpans(painter, scales, bar, { stroke: palette.text, width: 2 }, band(row, 0.5));
      }
      if (!isBroken) return;
      const [across, down] = [scales.x.toPixel((bar[0].start + bar[0].end) / 2), band(row, 0.5)[0]];
      fillSpans(painter, scales, bar, { fill: palette.danger }, band(row, 0.5));
      painter.dots([across, down], 7, { fill: palette.text });
      painter.text('!', across, down + 0.5, { colour: palette.surface, weight: 700 });
    });
  }

  function readout(pointer: Pointer): string {
    const at = scanAt(pointer);
    if (at < 0) return scene.clock.full(pointer.x);
    const { start, end } = spanOf(scans[at]);
    const times = `${scene.clock.full(start)} to ${scene.clock.time(end)}`;
    return `${scans[at].target} · ${times} · ${formatLength(end - start)}`;
  }

  const table = (): Table => ({
    columns: ['Target', 'Start', 'End'],
    rows: scans.map(({ target, start, end }) => [target, start, end]),
  });
</script>

<Plot
  title="Timeline"
  detail={plans.current.scans
    ? 'edited by hand'
    : 'drag a scan or its ends; arrows choose and move'}
  {...status}
  x={scene.clock.axis([span.start - margin, span.end + margin])}
  {y}
  confine
  {draw}
  {readout}
  {table}
  {ongrab}
  {onstep}
  onpick={({ y: row }) => view.set({ target: names[Math.round(row)] })}
>
  {#snippet actions()}
    {#if plans.current.scans}
      <Button
        label="Build it again"
        look="link"
        onclick={() => plans.edit('building the schedule', { scans: undefined })}
      />
    {/if}
  {/snippet}
</Plot>
