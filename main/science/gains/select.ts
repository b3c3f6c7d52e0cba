import { UsageError, type Warn } from '../errors.ts';
import { xOrientationOf } from '../telescopes/telescope.ts';
import { withHistory } from '../visibilities/metadata.ts';
import {
  parsePolarization,
  type Polarization,
  polarizationsHeld,
} from '../visibilities/polarization.ts';
import {
  antennaTests,
  type IndexTest,
  phaseCentreTests,
  timeTests,
} from '../visibilities/select-rows.ts';
import { channelTests, passing } from '../visibilities/select.ts';
import {
  type Interval,
  isInLstRange,
  requirePresent,
  type Selection,
} from '../visibilities/selection.ts';
import { asVisibilityMetadata } from './as-visibilities.ts';
import { type GainDataset, gainShapeOf } from './dataset.ts';
import type { GainMetadata, SolutionTimes } from './metadata.ts';
import { pickGains } from './pick.ts';

/** `polarizations` are Jones terms, with or without a leading J. */
export type GainSelection = Omit<Selection, 'baselines' | 'antennaString'>;

const isInTimeRange = (jd: number, [from, to]: Interval): boolean => jd >= from && jd <= to;

/** A solution that holds over a range is wanted if any part of that range is. */
function spanningRanges(
  times: SolutionTimes,
  selection: GainSelection,
): { selection: GainSelection; tests: IndexTest[] } {
  const changed = { ...selection };
  const tests: IndexTest[] = [];
  const axes = [
    {
      ends: times.rangeJd,
      centres: times.timeJd,
      holds: isInTimeRange,
      points: 'timesJd',
      range: 'timeRangeJd',
    },
    {
      ends: times.lstRange,
      centres: times.lst,
      holds: isInLstRange,
      points: 'lsts',
      range: 'lstRange',
    },
  ] as const;
  for (const { ends, centres, holds, points, range } of axes) {
    if (!ends) continue;
    const own = (time: number): Interval => [ends[2 * time], ends[2 * time + 1]];
    changed[points] = selection[points]?.map(
      (point) => centres.find((_, time) => holds(point, own(time))) ?? point,
    );
    const wanted = selection[range];
    if (wanted) tests.push((time) => holds(own(time)[0], wanted) || holds(wanted[0], own(time)));
    changed[range] = undefined;
  }
  return { selection: changed, tests };
}

function jonesTest(
  metadata: GainMetadata,
  names: string[] | undefined,
): (term: Polarization) => boolean {
  if (!names) return () => true;
  const orientation = xOrientationOf(metadata.telescope);
  const terms = names.map((name) => parsePolarization(name.trim().replace(/^j/i, ''), orientation));
  requirePresent(terms, polarizationsHeld(asVisibilityMetadata(metadata)), 'Jones term');
  return (term) => terms.includes(term);
}

/** Nothing is read until the result is, and then only what was selected. */
export function selectGains(
  source: GainDataset,
  selection: GainSelection,
  warn?: Warn,
): GainDataset {
  const { baselines, antennaString }: Selection = selection;
  if (baselines ?? antennaString) {
    throw new UsageError(
      'Gains belong to antennas and have no baselines. Select antennas instead.',
    );
  }
  const { metadata } = source;
  const { antennas, channels, times, jones, windowJones } = metadata;
  const byAntenna = asVisibilityMetadata(metadata, { antenna1: antennas, antenna2: antennas });
  const byTime = asVisibilityMetadata(metadata, times);
  const spanning = spanningRanges(times, selection);
  const isWanted = jonesTest(metadata, selection.polarizations);
  const bandTests = [...channelTests(channels, selection, warn)];
  if (windowJones) bandTests.push((channel) => isWanted(windowJones[channels.windowId[channel]]));

  const whole = gainShapeOf(metadata);
  const picked = pickGains(source, {
    antennas: passing(whole.antennaCount, [...antennaTests(byAntenna, selection)], 'antenna'),
    channels: passing(whole.channelCount, bandTests, 'channel'),
    times: passing(
      whole.timeCount,
      [
        ...timeTests(byTime, spanning.selection, warn),
        ...spanning.tests,
        ...phaseCentreTests(byTime, selection),
      ],
      'time',
    ),
    jones: passing(
      whole.jonesCount,
      windowJones ? [] : [(term) => isWanted(jones[term])],
      'Jones term',
    ),
  });
  const kept = gainShapeOf(picked.metadata);
  const nouns = {
    antennaCount: 'antennas',
    channelCount: 'channels',
    timeCount: 'times',
    jonesCount: 'Jones terms',
  };
  const axes = (Object.keys(nouns) as (keyof typeof nouns)[])
    .filter((axis) => kept[axis] < whole[axis])
    .map((axis) => `${kept[axis]} of ${whole[axis]} ${nouns[axis]}`);
  if (axes.length === 0) return source;
  return {
    ...picked,
    metadata: withHistory(picked.metadata, `Selected ${axes.join(', ')} with Fringeworks.`),
  };
}
