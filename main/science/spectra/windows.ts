import { InputError } from '../errors.ts';
import { extent, gather, type Indices, indicesWhere, range } from '../numerics/indices.ts';
import type { Channels } from '../visibilities/metadata.ts';
import { HYDROGEN_FREQUENCY } from './cosmology.ts';

const FEWEST_CHANNELS = 4;
/** In steps. */
const SLACK = 0.01;

export interface WindowChoice {
  /** Indices, with the end excluded. */
  channels?: [number, number][];
  /** In hertz. */
  bands?: [number, number][];
}

/** The longest run of channels in which each step equals the first, with the end excluded. */
function longestEvenRun(frequency: Float64Array, [first, last]: number[]): [number, number] {
  const stepAt = (channel: number): number => frequency[channel] - frequency[channel - 1];
  let best: [number, number] = [first, first + 1];
  for (let start = first, channel = first + 1; channel <= last; channel++) {
    if (!(Math.abs(stepAt(channel) / stepAt(start + 1) - 1) <= SLACK)) start = channel - 1;
    if (channel + 1 - start > best[1] - best[0]) best = [start, channel + 1];
  }
  return best;
}

function requireUsable(frequency: Float64Array, window: Indices, file: string): void {
  const [low, high] = extent(frequency).map((hertz) => (hertz / 1e6).toFixed(3));
  if (window.length < FEWEST_CHANNELS || window[window.length - 1] >= frequency.length) {
    throw new InputError(
      `expected a spectral window of ${FEWEST_CHANNELS} channels or more, within the file's channels 0:${frequency.length} (${low} to ${high} MHz). Change --channels or --bands.`,
      { file },
    );
  }
  const own = gather(frequency, window);
  if (extent(own)[1] >= HYDROGEN_FREQUENCY) {
    throw new InputError(
      `expected redshifted 21 cm emission, below 1420.4 MHz, found ${low} to ${high} MHz. Choose a lower band with --bands.`,
      { file },
    );
  }
  const [start, end] = longestEvenRun(frequency, extent(window));
  if (end - start === window.length) return;
  const steps = own.subarray(1).map((hertz, last) => Math.abs(hertz - own[last]) / 1e3);
  const advice =
    end - start >= FEWEST_CHANNELS
      ? `Use --channels ${start}:${end}, the longest even stretch.`
      : `No ${FEWEST_CHANNELS} channels in a row are even, so join the missing ones with convert first.`;
  const found = extent(steps).map((step) => Number(step.toPrecision(5)));
  throw new InputError(
    `a delay transform needs evenly spaced channels, and these are ${found.join(' to ')} kHz apart. ${advice}`,
    { file },
  );
}

/** The channels of each window, by rising frequency. By default they are the file's own windows. */
export function chooseWindows(
  { frequency, windowId }: Channels,
  { channels = [], bands = [] }: WindowChoice,
  file: string,
): Indices[] {
  const count = frequency.length;
  const chosen = [
    ...channels.map(([start, end]) =>
      range(start, end === Infinity ? count : Math.min(end, count + 1)),
    ),
    ...bands
      .map(extent)
      .map(([low, high]) =>
        indicesWhere(count, (at) => frequency[at] >= low - 1 && frequency[at] <= high + 1),
      ),
  ];
  const own = [...new Set(windowId)].map((id) => indicesWhere(count, (at) => windowId[at] === id));
  return (chosen.length > 0 ? chosen : own).map((window) => {
    requireUsable(frequency, window, file);
    return window.sort((a, b) => frequency[a] - frequency[b]);
  });
}
