import { z } from 'zod';
import { HOUR_ANGLE } from '../../science/constants.ts';
import type { Interval, Selection, Span } from '../../science/visibilities/selection.ts';
import { listOf, readInstant, readNumber, readWhole, textOf } from './text-values.ts';

export function readSpan(text: string): Span | undefined {
  if (!text.includes(':')) return readWhole(text);
  const [first, last, step = '', ...more] = text.split(':').map((part) => part.trim());
  const [start, end, stride] = [
    first === '' ? 0 : readWhole(first),
    last === '' ? Infinity : readWhole(last),
    step === '' ? 1 : readWhole(step),
  ];
  if (start === undefined || end === undefined || !stride || end <= start || more.length > 0)
    return undefined;
  return [start, end, stride];
}

function readBaseline(text: string): [number, number, string?] | undefined {
  const match = /^(\d+)[_-](\d+)(?:[_:]([a-z]+))?$/i.exec(text);
  return match ? [Number(match[1]), Number(match[2]), match.at(3)] : undefined;
}

/** Two values, with a comma between them or, if they hold none themselves, a colon. */
export function intervalOf(read: (text: string) => number | undefined) {
  return (text: string): Interval | undefined => {
    const ends = text.split(text.includes(',') ? ',' : ':').map((end) => read(end.trim()));
    const [from, to] = ends;
    return ends.length === 2 && from !== undefined && to !== undefined ? [from, to] : undefined;
  };
}

function readLst(text: string): number | undefined {
  const hours = readNumber(text);
  return hours !== undefined && Math.abs(hours) <= 24 ? hours * HOUR_ANGLE : undefined;
}

const FREQUENCY_UNITS = new Map([
  ['hz', 1],
  ['khz', 1e3],
  ['mhz', 1e6],
  ['ghz', 1e9],
]);

export function readFrequency(text: string): number | undefined {
  const [, digits, unit = 'hz'] = /^(.*?)\s*([kmg]?hz)?$/.exec(text.toLowerCase()) ?? [];
  const value = readNumber(digits);
  return value && value * (FREQUENCY_UNITS.get(unit) ?? 1);
}

const asWritten = (text: string): string => text;
const SPANS = 'indices from 0, or ranges with the end excluded, such as 3,10:20';

/** Spread these into the schema of a task that selects; {@link selectionOf} reads them back. */
export const selectionParameters = {
  antennas: listOf(readWhole, 'antenna numbers, such as 1,2').describe(
    'keep the baselines among these antenna numbers, such as 1,2',
  ),
  antennaNames: listOf(asWritten, 'names').describe(
    'keep the baselines among these antennas by name, such as HH1,HH2',
  ),
  excludeAntennas: listOf(readWhole, 'antenna numbers, such as 1,2').describe(
    'drop every baseline to these antenna numbers',
  ),
  baselines: listOf(readBaseline, 'pairs of antenna numbers, such as 1_2,3_4').describe(
    'keep these baselines, in either order, such as 1_2,3_4 or 1_2_xy',
  ),
  antennaString: z
    .string()
    .optional()
    .describe('keep what an AIPY antenna string names, such as (1,2)_3,-4 or cross'),
  pols: listOf(asWritten, 'polarizations').describe(
    'keep these polarizations, such as xx,yy or ee or I',
  ),
  channels: listOf(readSpan, SPANS).describe(
    'keep these channels by index from 0, such as 10:20 (end excluded) or 3,7',
  ),
  frequencies: listOf(readFrequency, 'frequencies, such as 150MHz').describe(
    'keep the channels at these frequencies, in Hz or with a unit, such as 150MHz',
  ),
  frequencyRange: textOf(
    intervalOf(readFrequency),
    'two frequencies, such as 150MHz,160MHz',
  ).describe(
    'keep the channels between two frequencies, in Hz or with a unit, such as 150MHz,160MHz',
  ),
  windows: listOf(readWhole, 'window ids, such as 0,1').describe(
    'keep these spectral windows by id',
  ),
  times: listOf(readSpan, SPANS).describe(
    'keep these times by index from 0, such as 0:5 (end excluded)',
  ),
  atTimes: listOf(readInstant, 'Julian dates or ISO times').describe(
    'keep the integrations centred on these Julian dates or ISO UTC times',
  ),
  timeRange: textOf(
    intervalOf(readInstant),
    'two Julian dates or ISO times, with a comma between',
  ).describe('keep the times between two Julian dates or ISO UTC times, with a comma between'),
  lsts: listOf(readLst, 'LSTs in hours').describe(
    'keep the integrations centred on these LSTs, in hours',
  ),
  lstRange: textOf(intervalOf(readLst), 'two LSTs in hours, such as 23.5,1').describe(
    'keep the times between two LSTs in hours; 23.5,1 goes through midnight',
  ),
  phaseCentres: listOf(asWritten, 'names or ids').describe(
    'keep these phase centres by name or id',
  ),
};

export type SelectionParameters = z.output<z.ZodObject<typeof selectionParameters>>;

export function selectionOf(given: SelectionParameters): Selection {
  return {
    antennas: given.antennas,
    antennaNames: given.antennaNames,
    excludeAntennas: given.excludeAntennas,
    baselines: given.baselines,
    antennaString: given.antennaString,
    polarizations: given.pols,
    channels: given.channels,
    frequencies: given.frequencies,
    frequencyRange: given.frequencyRange,
    windows: given.windows,
    timeIndices: given.times,
    timesJd: given.atTimes,
    timeRangeJd: given.timeRange,
    lsts: given.lsts,
    lstRange: given.lstRange,
    phaseCentres: given.phaseCentres,
  };
}
