import { isUsableJd, MJD_ZERO_JD } from '../../science/astrometry/time.ts';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import type { Warn } from '../../science/errors.ts';
import type { Channels } from '../../science/visibilities/metadata.ts';
import type { YamlValue } from '../text/yaml.ts';
import { type AxisKeys, type AxisSamples, type Given, solveAxis } from './axis.ts';

const FREQUENCY_KEYS: AxisKeys = {
  list: 'freq_array',
  first: 'start_freq',
  last: 'end_freq',
  count: 'Nfreqs',
  step: 'channel_width',
  span: 'bandwidth',
};

const TIME_KEYS: AxisKeys = {
  list: 'time_array',
  first: 'start_time',
  last: 'end_time',
  count: 'Ntimes',
  step: 'integration_time',
  span: 'duration_days',
};

/** pyuvdata's: a millihertz and a millisecond. */
const TOLERANCE = 1e-3;

function given(
  source: YamlValue | undefined,
  read: (item: YamlValue) => number,
  unit = 1,
): Given | undefined {
  if (!source) return undefined;
  const values = source.items().flatMap((item) => item.items().map((inner) => read(inner) * unit));
  if (values.length === 0) throw source.fault('expected numbers, found an empty list.');
  return { source, values, unit };
}

const readCount = (item: YamlValue): number => item.wholeNumber('a whole number from 1', 1);

export function readChannels(section: YamlValue, warn: Warn): Channels {
  section.warnOfOtherKeys([...Object.values(FREQUENCY_KEYS), 'Nspws'], warn);
  section.get('Nspws')?.number('1, the only number of spectral windows', (count) => count === 1);
  const hertz = (key: string): Given | undefined =>
    given(section.get(key), (item) => item.positive('hertz'));
  const signedHertz = (key: string): Given | undefined =>
    given(section.get(key), (item) => item.number('hertz other than zero', (value) => value !== 0));
  const { list, first, last, count, step, span } = FREQUENCY_KEYS;
  const terms = {
    list: hertz(list),
    first: hertz(first),
    last: hertz(last),
    count: given(section.get(count), readCount),
    step: signedHertz(step),
    span: signedHertz(span),
  };
  const axis = solveAxis({ section, keys: FREQUENCY_KEYS, terms, tolerance: TOLERANCE }, warn);
  const unphysical = axis.centres.find((frequency) => frequency <= 0);
  if (unphysical !== undefined) {
    throw section.fault(`expected channels above 0 Hz, found one at ${unphysical} Hz.`);
  }
  const windowId = new Int32Array(axis.centres.length);
  return { frequency: axis.centres, width: axis.widths.map(Math.abs), windowId };
}

/** Adds `time_offset` to the dates that are small enough to need it. */
function dateReader(section: YamlValue, warn: Warn): (key: string) => Given | undefined {
  const offset = section.get('time_offset')?.number('days');
  return (key) => {
    const dates = given(section.get(key), (item) => item.number('a Julian date'));
    if (!dates) return undefined;
    const isWhole = dates.values.some((jd) => jd > (offset ?? Infinity));
    if (isWhole) warn(dates.source.remark('this is larger than time_offset, which is not added.'));
    const values = dates.values.map((jd) => jd + (isWhole ? 0 : (offset ?? 0)));
    requireDates(values, dates.source);
    return { ...dates, values };
  };
}

export function requireDates(jds: Iterable<number>, source: YamlValue): void {
  for (const jd of jds) {
    if (isUsableJd(jd)) continue;
    const hint = isUsableJd(jd + MJD_ZERO_JD) ? ` If it is an MJD, add ${MJD_ZERO_JD}.` : '';
    throw source.fault(`expected a Julian date in the years 1900 to 2099, found ${jd}.${hint}`);
  }
}

/** Centres are Julian dates, and widths are in seconds. */
export function readTimes(section: YamlValue, warn: Warn): AxisSamples {
  section.warnOfOtherKeys([...Object.values(TIME_KEYS), 'duration_hours', 'time_offset'], warn);
  const dates = dateReader(section, warn);
  const length = (key: string, unit: string, days: number): Given | undefined =>
    given(section.get(key), (item) => item.positive(unit), days);
  const inDays = length('duration_days', 'days', 1);
  const inHours = length('duration_hours', 'hours', 1 / 24);
  if (inDays && inHours) warn(inHours.source.remark('this is not used beside duration_days.'));
  const terms = {
    list: dates(TIME_KEYS.list),
    first: dates(TIME_KEYS.first),
    last: dates(TIME_KEYS.last),
    count: given(section.get(TIME_KEYS.count), readCount),
    step: length(TIME_KEYS.step, 'seconds', 1 / SECONDS_PER_DAY),
    span: inDays ?? inHours,
  };
  const tolerance = TOLERANCE / SECONDS_PER_DAY;
  const { centres, widths } = solveAxis({ section, keys: TIME_KEYS, terms, tolerance }, warn);
  if (widths[0] <= 0) throw section.fault('expected the times to run forwards.');
  requireDates(centres, section);
  const seconds = widths.map((days) => Number((days * SECONDS_PER_DAY).toPrecision(15)));
  return { centres, widths: seconds };
}
