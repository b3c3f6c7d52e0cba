<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { YearCalendar } from '../../../../main/science/planning/calendar.ts';
  import type yearView from '../../../../main/workbench/views/plan-year.view.ts';
  import Button from '../../../controls/Button.svelte';
  import { SECONDS_PER_DAY as DAY } from '../../../notation/times.ts';
  import type { Table } from '../../../plots/csv.ts';
  import LinePlot from '../../../plots/LinePlot.svelte';
  import { corners, type Painter } from '../../../plots/painter.ts';
  import { seriesColour } from '../../../plots/palette.ts';
  import Plot from '../../../plots/Plot.svelte';
  import type { Pointer } from '../../../plots/plot.ts';
  import { type Axis, rangeAround, type Scales, type Zoom } from '../../../plots/scales.ts';
  import { siderealTicks, wholeTicks } from '../../../plots/ticks.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { isoOf, roundTo, secondsOf, shifted, spanOf } from '../clock.ts';
  import Grid from '../Grid.svelte';
  import { plans } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import { dateAxis, stretchesOf } from './calendar.ts';

  const { scene }: { scene: PlanScene } = $props();

  const NO_YEAR: YearCalendar = { start: 0, slotSeconds: DAY, dates: [], targets: [] };

  const year = $derived(Number(plans.current.start.slice(0, 4)));
  const calendar = new ViewResult<typeof yearView>('plan-year', () => ({
    plan: {
      ...plans.current,
      start: `${year}-01-01T12:00:00Z`,
      end: `${year}-01-02T12:00:00Z`,
      scans: undefined,
    },
  }));

  let zoom = $state<Zoom>({});

  const { start, slotSeconds, dates, targets } = $derived(calendar.value ?? NO_YEAR);
  const chosen = $derived(targets.at(plans.source));
  const span = $derived(spanOf(plans.current));
  const planDay = $derived(Math.floor(((span.start + span.end) / 2 - start) / DAY));
  const x = $derived(dateAxis(dates));
  const y = $derived<Axis>({
    label: 'UTC, from noon to noon at the site',
    range: [start % DAY, (start % DAY) + DAY],
    ticks: siderealTicks,
  });
  const shared = $derived({ x, busy: calendar.isBusy, confine: true });

  /** Scans made by hand belong to their day, and are left behind. */
  function move(seconds: number): void {
    if (!calendar.value) return;
    plans.edit('the day', { ...shifted(plans.current, seconds), scans: undefined });
  }

  const timeAt = ({ x: day, y: time }: Pointer): number =>
    start + Math.round(day) * DAY + time - y.range[0];

  function draw(painter: Painter, scales: Scales): void {
    if (!chosen) return;
    const cell = (day: number, from: number, to: number): number[] => {
      const [left, right] = [day - 0.5, day + 0.5].map((edge) =>
        Math.round(scales.x.toPixel(edge)),
      );
      const [top, bottom] = [to, from].map((time) => scales.y.toPixel(y.range[0] + time));
      return corners({ left, top, width: right - left, height: bottom - top });
    };
    const fill = seriesColour(painter.palette, plans.source);
    for (const { day, from, to } of stretchesOf(chosen.usable, slotSeconds)) {
      painter.path(cell(day, from, to), { fill, opacity: 0.6 });
    }
    const { text } = painter.palette;
    for (let day = Math.floor((span.start - start) / DAY); start + day * DAY < span.end; day++) {
      const [from, to] = [span.start, span.end].map((time) => time - start - day * DAY);
      painter.path(cell(day, from, to), { fill: text, stroke: text, width: 2 });
    }
  }

  function readout(pointer: Pointer): string | undefined {
    const hours = chosen?.hours.at(Math.round(pointer.x));
    if (hours === undefined) return undefined;
    const time = isoOf(timeAt(pointer)).slice(0, 16).replace('T', ' ');
    return `${time} UTC · ${hours.toFixed(1)} h usable that day · click to centre the plan here`;
  }

  const table = (): Table => ({
    columns: ['From', 'To'],
    rows: [...stretchesOf(chosen?.usable ?? [], slotSeconds)].map(({ day, from, to }) =>
      [from, to].map((time) => isoOf(start + day * DAY + time)),
    ),
  });

  function stepYear(step: number): void {
    move(secondsOf(`${year + step}${plans.current.start.slice(4)}`) - span.start);
  }
</script>

<Grid template="'a' minmax(0, 3fr) 'b' minmax(0, 2fr) / minmax(0, 1fr)">
  <Plot
    {...shared}
    title="Usable times"
    detail="{chosen?.name ?? ''} in {year}, with the plan marked"
    message={scene.message ?? calendar.error}
    bind:zoom
    {y}
    grid
    {draw}
    {readout}
    {table}
    onpick={(at) => move(roundTo(timeAt(at) - (span.start + span.end) / 2, slotSeconds))}
    onstep={([right, down]) => move(right * DAY - down * 1800)}
  >
    {#snippet actions()}
      <Button label="A year earlier" icon={ChevronLeft} look="icon" onclick={() => stepYear(-1)} />
      <Button label="A year later" icon={ChevronRight} look="icon" onclick={() => stepYear(1)} />
    {/snippet}
  </Plot>
  <LinePlot
    {...shared}
    title="Usable hours"
    detail="click a day to move the plan there"
    message={(scene.message ?? calendar.error) && ' '}
    bind:zoom={() => ({ x: zoom.x }), (moved) => (zoom = { ...zoom, x: moved.x })}
    y={{
      label: 'Usable',
      unit: 'h',
      ticks: wholeTicks,
      range: [0, rangeAround([[0, 1], ...targets.map(({ hours }) => hours)])[1]],
    }}
    xs={[...dates.keys()]}
    series={targets.map(({ name, hours }) => ({ name, values: hours }))}
    xColumn="Days from {dates[0]}"
    formatX={(day) => dates[day]}
    cursor={planDay}
    onpick={(at) => move((Math.round(at.x) - planDay) * DAY)}
    onstep={([right]) => move(right * DAY)}
  />
</Grid>
