import type { Channels } from '../../science/visibilities/metadata.ts';
import type { Variables } from './variables.ts';

export const GIGAHERTZ = 1e9;

/** Evenly spaced channels, each as wide as the step between them. */
export interface SpectralWindow {
  firstChannel: number;
  count: number;
  frequency: number;
  /** Negative where frequencies descend. */
  step: number;
}

export function readWindows(variables: Variables, channelCount: number): SpectralWindow[] {
  const windowCount = variables.optionalNumber('nspect') ?? 1;
  const starts = variables.numbers('sfreq', windowCount);
  const steps = variables.numbers('sdf', windowCount);
  // AIPY's single windows often have a wrong `nschan`.
  const counts =
    windowCount === 1
      ? [channelCount]
      : [...variables.numbers('nschan', windowCount)].slice(0, windowCount);
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (
    windowCount < 1 ||
    total !== channelCount ||
    counts.some((count) => count < 0 || count % 1 !== 0)
  ) {
    throw variables.fault(
      'nschan',
      `expected windows that add up to the ${channelCount} channels of "corr", found ${total} channels in ${windowCount} windows.`,
    );
  }
  let firstChannel = 0;
  return counts.map((count, index) => {
    firstChannel += count;
    return {
      firstChannel: firstChannel - count,
      count,
      frequency: starts[index] * GIGAHERTZ,
      step: steps[index] * GIGAHERTZ,
    };
  });
}

export function channelsOf(windows: SpectralWindow[], channelCount: number): Channels {
  const frequency = new Float64Array(channelCount);
  const width = new Float64Array(channelCount);
  const windowId = new Int32Array(channelCount);
  windows.forEach((window, id) => {
    for (let offset = 0; offset < window.count; offset++) {
      frequency[window.firstChannel + offset] = window.frequency + offset * window.step;
      width[window.firstChannel + offset] = Math.abs(window.step);
      windowId[window.firstChannel + offset] = id;
    }
  });
  return { frequency, width, windowId };
}

/** Some formats round frequencies to single precision, which is no reason to split a window. */
const FREQUENCY_ROUNDING = 2 ** -23;
const WIDTH_ROUNDING = 1e-6;
const GREATEST_SHIFT_IN_WIDTHS = 1e-2;

/** The fewest windows that hold the channels: a new one starts at each gap or change of width. */
export function windowsOf({ frequency, width, windowId }: Channels): SpectralWindow[] {
  const windows: SpectralWindow[] = [];
  for (let first = 0, end = 1; first < frequency.length; first = end++) {
    const descends = windowId[end] === windowId[first] && frequency[end] < frequency[first];
    const step = descends ? -width[first] : width[first];
    const tolerance = Math.min(
      FREQUENCY_ROUNDING * frequency[first],
      GREATEST_SHIFT_IN_WIDTHS * width[first],
    );
    while (
      windowId[end] === windowId[first] &&
      Math.abs(width[end] - width[first]) <= WIDTH_ROUNDING * width[first] &&
      Math.abs(frequency[end] - frequency[first] - (end - first) * step) <= tolerance
    ) {
      end++;
    }
    windows.push({ firstChannel: first, count: end - first, frequency: frequency[first], step });
  }
  return windows;
}
