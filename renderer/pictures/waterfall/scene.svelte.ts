import type sampleView from '../../../main/workbench/views/sample.view.ts';
import type waterfallView from '../../../main/workbench/views/waterfall.view.ts';
import { formatDegrees, formatHours } from '../../notation/angles.ts';
import { significant } from '../../notation/numbers.ts';
import { frequency, frequencyUnit } from '../../notation/quantities.ts';
import { formatUtc } from '../../notation/times.ts';
import type { Pointer, Viewport } from '../../plots/plot.ts';
import type { Axis } from '../../plots/scales.ts';
import { utcAxis } from '../../plots/ticks.ts';
import { baselineName } from '../../state/baselines.ts';
import type { Focus } from '../../state/focus.svelte.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';

/** No driver is asked for a texture larger than WebGL2 promises. */
const MOST_CELLS = 2046;

/** The tile and read-out that a baseline's waterfalls share. Make one while setting up a component. */
export class WaterfallScene {
  readonly focus: Focus;
  readonly tile: ViewResult<typeof waterfallView>;
  readonly #sample: ViewResult<typeof sampleView>;
  viewport = $state.raw<Viewport>();
  pointer = $state.raw<Pointer>();

  constructor(focus: Focus, ignoreFlags = (): boolean => false) {
    this.focus = focus;
    this.tile = new ViewResult('waterfall', () => {
      if (!focus.track || !this.viewport) return undefined;
      const { x: frequencyRange, y: timeRange } = this.viewport;
      const width = Math.min(this.viewport.width, MOST_CELLS);
      const height = Math.min(this.viewport.height, MOST_CELLS);
      return {
        ...focus.track,
        frequencyRange,
        timeRange,
        width,
        height,
        ignoreFlags: ignoreFlags(),
      };
    });
    this.#sample = new ViewResult('sample', () => {
      const { pointer } = this;
      return pointer && focus.track && { ...focus.track, frequency: pointer.x, timeJd: pointer.y };
    });
  }

  readonly timeAxis: Axis = $derived.by(() =>
    utcAxis(this.focus.outline?.timeRange ?? [2451545, 2451546]),
  );

  readonly frequencyAxis: Axis = $derived.by(() => {
    const range = this.focus.outline?.frequencyRange ?? [0, 1];
    return { label: 'Frequency', range, ...frequencyUnit(range[1]) };
  });

  readonly unit = $derived.by(() => {
    const units = this.focus.outline?.units;
    return units && { Jy: 'Jy', 'K str': 'K sr', uncalib: undefined }[units];
  });

  readonly caption = $derived.by(() => {
    const { baseline, polarization } = this.focus;
    return baseline && `${baselineName(baseline)} ${polarization}`;
  });

  readonly readout = $derived.by(() => {
    const sample = this.#sample.value;
    if (!sample) return sample === null ? 'No sample here' : this.#sample.error;
    const { real, imaginary } = sample;
    const value = `${significant(real, 9)} ${imaginary < 0 ? '−' : '+'} ${significant(Math.abs(imaginary), 9)}i`;
    return [
      `${formatUtc(sample.timeJd, 1).slice(11)} UTC`,
      `LST ${formatHours(sample.lst, 0)}`,
      `${frequency.format(sample.frequency, 8)} (channel ${sample.channel})`,
      [value, this.unit].filter(Boolean).join(' '),
      `amplitude ${significant(Math.hypot(real, imaginary), 5)}`,
      `phase ${formatDegrees(Math.atan2(imaginary, real))}`,
      ...(sample.isFlagged ? ['flagged'] : []),
    ].join(' · ');
  });
}
