import type { FlagLayer } from '../../../main/science/flagging/layers.ts';
import type cutView from '../../../main/workbench/views/cut.view.ts';
import type sampleView from '../../../main/workbench/views/sample.view.ts';
import type waterfallView from '../../../main/workbench/views/waterfall.view.ts';
import type { StripChoice } from '../../../main/workbench/views/waterfalls/choice.ts';
import type { Quantity } from '../../../main/workbench/views/waterfalls/reduction.ts';
import { formatDegrees, formatHours } from '../../notation/angles.ts';
import { significant } from '../../notation/numbers.ts';
import { frequency, frequencyUnit } from '../../notation/quantities.ts';
import { formatUtc } from '../../notation/times.ts';
import type { Pointer, Viewport } from '../../plots/plot.ts';
import type { Axis } from '../../plots/scales.ts';
import { utcAxis } from '../../plots/ticks.ts';
import { baselineName } from '../../state/baselines.ts';
import type { Focus } from '../../state/focus.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';
import { unitOf } from './colours.ts';
import { type Clock, timeAxisOf } from './time-axis.ts';

/** No driver is asked for a texture larger than WebGL2 promises. */
export const MOST_CELLS = 2046;

export type Along = 'frequency' | 'time';

export interface SceneOptions extends Pick<
  StripChoice,
  'layers' | 'ignoreFlags' | 'against' | 'delay'
> {
  /** In place of the selected one. */
  baseline?: StripChoice['baseline'];
  /** Layers whose flags are tinted, whether or not they are applied. */
  highlight?: FlagLayer[];
  /** By default, amplitude and phase. */
  quantities?: Quantity[];
  /** The lines through the cursor to fetch. */
  cuts?: Along[];
  /** Whether they need the sample counts, which can be slow to read. */
  cutsCounts?: boolean;
  clock?: Clock;
  /** By default they are closed. */
  closesGaps?: boolean;
}

/** The tile and read-out that a baseline's waterfalls share. Make one while setting up a component. */
export class WaterfallScene {
  readonly focus: Focus;
  readonly tile: ViewResult<typeof waterfallView>;
  readonly cuts: Record<Along, ViewResult<typeof cutView>>;
  readonly #sample: ViewResult<typeof sampleView>;
  readonly #options: () => SceneOptions;
  viewport = $state.raw<Viewport>();
  pointer = $state.raw<Pointer>();
  #delay = $state(0);

  constructor(focus: Focus, options = (): SceneOptions => ({})) {
    this.focus = focus;
    this.#options = options;
    this.tile = new ViewResult('waterfall', () => {
      if (!this.strip || !this.viewport) return undefined;
      const { x: acrossRange, y: timeRange, width, height } = this.viewport;
      const { highlight, quantities = ['amplitude', 'phase'] } = options();
      const [from, to] = timeRange.map(this.timeAxis.warp?.toPlace ?? Number);
      return {
        ...this.strip,
        acrossRange,
        timeRange,
        timeShare: (to - from) / (timeRange[1] - timeRange[0]),
        width: Math.min(width, MOST_CELLS),
        height: Math.min(height, MOST_CELLS),
        quantities,
        highlight,
      };
    });
    this.#sample = new ViewResult('sample', () => {
      const { pointer, strip } = this;
      return (
        pointer && strip && { ...strip, withoutCounts: false, across: pointer.x, timeJd: pointer.y }
      );
    });
    const spectrum = this.#cutAfter([this.tile], 'frequency');
    this.cuts = { frequency: spectrum, time: this.#cutAfter([this.tile, spectrum], 'time') };
  }

  /** Asked for in turn, a cut goes to the worker that has just read the baseline for the tile. */
  #cutAfter(earlier: { isBusy: boolean }[], along: Along): ViewResult<typeof cutView> {
    let asked: (StripChoice & { along: Along; at: number }) | undefined;
    return new ViewResult('cut', () => {
      const at = along === 'frequency' ? this.focus.timeJd : this.across;
      if (!this.strip || at === undefined || !this.#options().cuts?.includes(along)) {
        return (asked = undefined);
      }
      const waits = !this.viewport || earlier.some(({ isBusy }) => isBusy);
      return waits ? asked : (asked = { ...this.strip, along, at });
    });
  }

  readonly baseline = $derived.by(() => this.#options().baseline ?? this.focus.baseline);

  readonly strip = $derived.by((): StripChoice | undefined => {
    const { layers, ignoreFlags, against, delay, quantities, cutsCounts } = this.#options();
    const withoutCounts = !cutsCounts && !quantities?.includes('count');
    const { track } = this.focus;
    const baseline = this.baseline;
    return (
      track &&
      baseline && { ...track, baseline, layers, ignoreFlags, against, delay, withoutCounts }
    );
  });

  readonly isDelay = $derived.by(() => this.#options().delay !== undefined);
  readonly #clock = $derived.by(() => this.#options().clock);
  readonly #closesGaps = $derived.by(() => this.#options().closesGaps);

  readonly timeAxis: Axis = $derived.by(() => {
    const { outline } = this.focus;
    return outline
      ? timeAxisOf(outline, this.#clock, this.#closesGaps)
      : utcAxis([2451545, 2451546]);
  });

  readonly frequencyAxis: Axis = $derived.by(() => {
    const range = this.focus.outline?.frequencyRange ?? [0, 1];
    return { label: 'Frequency', range, ...frequencyUnit(range[1]) };
  });

  /** Out to the delay that turns half a cycle between channels. */
  readonly #delayAxis: Axis = $derived.by(() => {
    const channels = this.focus.outline?.frequency ?? [];
    const band = this.#options().delay?.band ?? [-Infinity, Infinity];
    const inBand = Array.from(channels).filter((hertz) => hertz >= band[0] && hertz <= band[1]);
    const step = inBand.reduce(
      (least, hertz, at) => Math.min(least, hertz - inBand[at - 1] || Infinity),
      Infinity,
    );
    const reach = 0.5 / step || 1e-6;
    const unit = reach > 5e-6 ? { unit: 'µs', unitSize: 1e-6 } : { unit: 'ns', unitSize: 1e-9 };
    return { label: 'Delay', range: [-reach, reach], ...unit };
  });

  readonly acrossAxis: Axis = $derived(this.isDelay ? this.#delayAxis : this.frequencyAxis);

  /** The cursor's frequency or delay. */
  readonly across = $derived.by(() => (this.isDelay ? this.#delay : this.focus.frequency));

  /** A ratio has none. */
  readonly unit = $derived.by(() =>
    this.#options().against?.operation === 'ratio' ? undefined : unitOf(this.focus.outline),
  );

  readonly caption = $derived.by(() => {
    return this.baseline && `${baselineName(this.baseline)} ${this.focus.polarization}`;
  });

  readonly formatAcross = (value: number): string =>
    this.isDelay ? `${significant(value * 1e9, 6)} ns` : frequency.format(value, 8);

  /** Moves the cursor. A delay is this scene's own, and the rest is shared. */
  pick(across: number | undefined, timeJd?: number): void {
    if (timeJd !== undefined) selection.set({ timeJd });
    if (across === undefined) return;
    if (this.isDelay) this.#delay = across;
    else selection.set({ frequency: across });
  }

  step(times: number, across: number): void {
    this.focus.step(times, this.isDelay ? 0 : across);
    if (!this.isDelay) return;
    const [low, high] = this.#options().delay?.band ?? this.frequencyAxis.range;
    const [least, greatest] = this.#delayAxis.range;
    this.#delay = Math.min(greatest, Math.max(least, this.#delay + across / (high - low)));
  }

  readonly readout = $derived.by(() => {
    const sample = this.#sample.value;
    if (!sample) return sample === null ? 'No sample here' : this.#sample.error;
    const { real, imaginary, channel } = sample;
    const value = `${significant(real, 9)} ${imaginary < 0 ? '−' : '+'} ${significant(Math.abs(imaginary), 9)}i`;
    return [
      `${formatUtc(sample.timeJd, 1).slice(11)} UTC`,
      `LST ${formatHours(sample.lst, 0)}`,
      this.formatAcross(sample.across) + (channel === undefined ? '' : ` (channel ${channel})`),
      [value, this.unit].filter(Boolean).join(' '),
      `amplitude ${significant(Math.hypot(real, imaginary), 5)}`,
      `phase ${formatDegrees(Math.atan2(imaginary, real))}`,
      `count ${significant(sample.count)}`,
      ...(sample.isFlagged ? ['flagged'] : []),
    ].join(' · ');
  });
}
