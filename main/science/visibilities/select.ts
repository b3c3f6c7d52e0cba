import { InputError, type Warn } from '../errors.ts';
import { extent, type Indices, indicesWhere, range } from '../numerics/indices.ts';
import { xOrientationOf } from '../telescopes/telescope.ts';
import { FREQUENCY_TOLERANCE } from './axes.ts';
import { shapeOf, type VisibilityDataset } from './dataset.ts';
import type { Channels } from './metadata.ts';
import { parsePolarization, type Polarization, polarizationsHeld } from './polarization.ts';
import {
  antennaTests,
  baselineTests,
  type IndexTest,
  phaseCentreTests,
  timeTests,
} from './select-rows.ts';
import { indicesOfSpans, requirePresent, type Selection } from './selection.ts';
import { pickSamples, recorded } from './view.ts';

const inMegahertz = (frequencies: number[]): string =>
  `${frequencies.map((hertz) => Number((hertz / 1e6).toFixed(6))).join(' to ')} MHz`;

/** The channels centred on a frequency, or failing that those that hold it. */
function channelsAt({ frequency, width }: Channels, wanted: number): number[] {
  const within = (reach: (channel: number) => number): number[] => [
    ...indicesWhere(
      frequency.length,
      (channel) => Math.abs(frequency[channel] - wanted) <= reach(channel),
    ),
  ];
  const centred = within(() => FREQUENCY_TOLERANCE);
  const found = centred.length > 0 ? centred : within((channel) => width[channel] / 2);
  if (found.length > 0) return found;
  throw new InputError(
    `The data have no channel at ${inMegahertz([wanted])}. They run from ${inMegahertz(extent(frequency))}.`,
  );
}

export function* channelTests(
  channels: Channels,
  selection: Selection,
  warn?: Warn,
): Generator<IndexTest> {
  const { frequency, windowId } = channels;
  const { frequencies, frequencyRange, windows } = selection;
  if (selection.channels) {
    const kept = new Set(indicesOfSpans(selection.channels, frequency.length, 'channel', warn));
    yield (channel) => kept.has(channel);
  }
  if (frequencies) {
    const kept = new Set(frequencies.flatMap((wanted) => channelsAt(channels, wanted)));
    yield (channel) => kept.has(channel);
  }
  if (frequencyRange) {
    const [from, to] = extent(frequencyRange);
    const isInside = (hertz: number): boolean =>
      hertz >= from - FREQUENCY_TOLERANCE && hertz <= to + FREQUENCY_TOLERANCE;
    if (!frequency.some(isInside)) {
      throw new InputError(
        `The data have no channel from ${inMegahertz([from, to])}. They run from ${inMegahertz(extent(frequency))}.`,
      );
    }
    yield (channel) => isInside(frequency[channel]);
  }
  if (windows) {
    requirePresent(windows, [...windowId], 'spectral window');
    yield (channel) => windows.includes(windowId[channel]);
  }
}

export function passing(length: number, tests: IndexTest[], noun: string): Indices {
  const kept = tests.reduce(
    (indices, test) => indices.filter((index) => test(index)),
    range(0, length),
  );
  if (kept.length > 0) return kept;
  throw new InputError(`The selection leaves no ${noun}: none meets all of its conditions.`);
}

/** Nothing is read until the result is, and then only what was selected. */
export function selectVisibilities(
  source: VisibilityDataset,
  selection: Selection,
  warn?: Warn,
): VisibilityDataset {
  const { metadata } = source;
  const { windowPolarizations, channels, telescope } = metadata;
  const byBaseline = baselineTests(metadata, selection, warn);
  const named = selection.polarizations?.map((text) =>
    parsePolarization(text, xOrientationOf(telescope)),
  );
  requirePresent(named ?? [], polarizationsHeld(metadata), 'polarization');
  const lists = named ? [named, ...byBaseline.polarizations] : byBaseline.polarizations;
  const isWanted = (name: Polarization): boolean => lists.every((list) => list.includes(name));

  const rowTests = [
    ...antennaTests(metadata, selection),
    ...byBaseline.tests,
    ...timeTests(metadata, selection, warn),
    ...phaseCentreTests(metadata, selection),
  ];
  const bandTests = [...channelTests(channels, selection, warn)];
  const polarizationTests: IndexTest[] = [];
  if (windowPolarizations)
    bandTests.push((channel) => isWanted(windowPolarizations[channels.windowId[channel]]));
  else polarizationTests.push((index) => isWanted(metadata.polarizations[index]));

  const whole = shapeOf(metadata);
  const picked = pickSamples(source, {
    rows: passing(whole.rowCount, rowTests, 'baseline and time'),
    channels: passing(whole.channelCount, bandTests, 'channel'),
    polarizations: passing(whole.polarizationCount, polarizationTests, 'polarization'),
  });
  if (picked === source) return source;
  const kept = shapeOf(picked.metadata);
  const axes = (['row', 'channel', 'polarization'] as const)
    .filter((axis) => kept[`${axis}Count`] < whole[`${axis}Count`])
    .map((axis) => `${kept[`${axis}Count`]} of ${whole[`${axis}Count`]} ${axis}s`);
  return recorded(picked, `Selected ${axes.join(', ')}`);
}
