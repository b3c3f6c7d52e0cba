import { TIME_TOLERANCE_DAYS } from '../../science/astrometry/time.ts';
import type { Warn } from '../../science/errors.ts';
import { gather, type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import { oneOfEachRedundantGroup } from '../../science/simulation/baselines.ts';
import { allBaselines, type Observation } from '../../science/simulation/observation.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import type { Baseline } from '../../science/visibilities/axes.ts';
import type { Channels } from '../../science/visibilities/metadata.ts';
import type { YamlValue } from '../text/yaml.ts';

const KEYS = [
  'bls',
  'antenna_nums',
  'antenna_names',
  'ant_str',
  'no_autos',
  'redundant_threshold',
  'frequencies',
  'freq_chans',
  'times',
  'blt_inds',
];

/** Beyond this many antennas, the list of every pair would not fit in memory. */
const MOST_ANTENNAS = 5000;

type Times = Pick<Observation, 'timeJd' | 'integrationTime'>;

export function checkSelection(select: YamlValue, warn: Warn): void {
  select.warnOfOtherKeys(KEYS, warn);
}

/** The places along an axis of the values that a list names. */
function placesOf(list: YamlValue, axis: Float64Array, tolerance: number, noun: string): number[] {
  return list.items().map((item) => {
    const wanted = item.number(noun);
    const place = axis.findIndex((value) => Math.abs(value - wanted) <= tolerance);
    if (place < 0) throw item.mismatch(`${noun} (${axis[0]} to ${axis[axis.length - 1]})`);
    return place;
  });
}

function chosen(select: YamlValue, places: number[], length: number): Indices {
  if (places.length === 0) throw select.fault('this leaves nothing to simulate.');
  const wanted = new Set(places);
  return indicesWhere(length, (place) => wanted.has(place));
}

/** @param allowed the places of the only times that may be kept */
export function selectTimes(
  times: Times,
  select: YamlValue | undefined,
  allowed?: Set<number>,
): Times {
  const list = select?.get('times');
  if (!select || !(list ?? allowed)) return times;
  const places = list
    ? placesOf(list, times.timeJd, TIME_TOLERANCE_DAYS, 'one of the times')
    : [...times.timeJd.keys()];
  const kept = chosen(
    list ?? select,
    places.filter((place) => allowed?.has(place) ?? true),
    times.timeJd.length,
  );
  return {
    timeJd: gather(times.timeJd, kept),
    integrationTime: gather(times.integrationTime, kept),
  };
}

export function selectChannels(channels: Channels, select: YamlValue | undefined): Channels {
  const [byFrequency, byIndex] = [select?.get('frequencies'), select?.get('freq_chans')];
  if (!select || !(byFrequency ?? byIndex)) return channels;
  const { frequency, width, windowId } = channels;
  const places = [
    ...(byFrequency ? placesOf(byFrequency, frequency, 1e-3, "a channel's frequency") : []),
    ...(byIndex
      ? placesOf(
          byIndex,
          frequency.map((_, at) => at),
          0,
          "a channel's index",
        )
      : []),
  ];
  const kept = chosen(select, places, frequency.length);
  return {
    frequency: gather(frequency, kept),
    width: gather(width, kept),
    windowId: gather(windowId, kept),
  };
}

/** The text of a value, with lists in brackets. YAML splits `[(0, 1)]` at the comma. */
function flatText(value: YamlValue): string {
  return value.kind === 'list' ? `[${value.items().map(flatText).join(',')}]` : value.text();
}

function readPairs(list: YamlValue, numbers: Set<number>): Baseline[] {
  const pair = /[([](\d+),(\d+)[)\]]/g;
  const text = flatText(list).replace(/\s/g, '');
  const pairs = Array.from(text.matchAll(pair), ([, a, b]): Baseline => [Number(a), Number(b)]);
  if (pairs.length === 0 || /[^,()[\]]/.test(text.replace(pair, ''))) {
    throw list.mismatch('pairs of antenna numbers, such as [(0, 1), (0, 2)]');
  }
  const stranger = pairs.flat().find((number) => !numbers.has(number));
  if (stranger !== undefined) throw list.fault(`the layout has no antenna ${stranger}.`);
  return [...new Map(pairs.map((baseline) => [String(baseline), baseline])).values()];
}

type BaselineTest = (baseline: Baseline) => boolean;

/** MIRIAD's way: `cross`, `auto`, `1`, `1_2`, `(1,2)_(3,4)`, and a minus sign to leave one out. */
function readAntennaString(value: YamlValue): BaselineTest {
  const terms = value
    .text()
    .toLowerCase()
    .replace(/\s/g, '')
    .split(/,(?![^(]*\))/);
  const rules = terms.map((term): { keeps: boolean; matches: BaselineTest } => {
    if (/^(all|auto|cross)$/.test(term)) {
      return {
        keeps: true,
        matches: ([a, b]) => term === 'all' || (a === b) === (term === 'auto'),
      };
    }
    const side = String.raw`(-?\d+|\(\d+(,\d+)*\))`;
    if (!new RegExp(`^${side}(_${side})?$`).test(term)) {
      throw value.mismatch('all, auto, cross, or antennas such as 1,2_3,(4,5)_6 without feeds');
    }
    const [first, second] = term.split('_').map((part) => part.match(/\d+/g)?.map(Number));
    const inOrder = (a: number, b: number): boolean =>
      Boolean(first?.includes(a)) && (second?.includes(b) ?? true);
    return { keeps: !term.includes('-'), matches: ([a, b]) => inOrder(a, b) || inOrder(b, a) };
  });
  return (baseline) => rules.findLast(({ matches }) => matches(baseline))?.keeps ?? !rules[0].keeps;
}

function antennaTests(select: YamlValue, { antennas }: Telescope): BaselineTest[] {
  const among = (key: string, label: 'number' | 'name'): BaselineTest | undefined => {
    const numbers = select
      .get(key)
      ?.items()
      .map((item) => {
        const antenna = antennas.find((known) => String(known[label]) === item.text());
        if (!antenna) throw item.mismatch(`the ${label} of an antenna in the layout`);
        return antenna.number;
      });
    return numbers && ((baseline) => baseline.every((number) => numbers.includes(number)));
  };
  const antennaString = select.get('ant_str');
  return [
    among('antenna_nums', 'number'),
    among('antenna_names', 'name'),
    antennaString && readAntennaString(antennaString),
    select.get('no_autos')?.boolean() ? ([a, b]: Baseline): boolean => a !== b : undefined,
  ].filter((test) => test !== undefined);
}

/** Those of `bls`, or else every pair. */
export function candidateBaselines(telescope: Telescope, obsparam: YamlValue): Baseline[] {
  const select = obsparam.get('select');
  const numbers = telescope.antennas.map(({ number }) => number);
  const pairs = select?.get('bls');
  if (!pairs && numbers.length > MOST_ANTENNAS) {
    throw obsparam.fault(
      `${numbers.length} antennas make too many baselines. List some in select.bls.`,
    );
  }
  return pairs ? readPairs(pairs, new Set(numbers)) : allBaselines(numbers);
}

export function selectBaselines(
  candidates: Baseline[],
  telescope: Telescope,
  select: YamlValue | undefined,
): Baseline[] {
  if (!select) return candidates;
  const tests = antennaTests(select, telescope);
  const baselines = candidates.filter((baseline) => tests.every((passes) => passes(baseline)));
  if (baselines.length === 0) throw select.fault('this leaves no baseline to simulate.');
  const tolerance = select.get('redundant_threshold')?.positive('metres');
  if (tolerance === undefined) return baselines;
  const kept = oneOfEachRedundantGroup(baselines, telescope, tolerance);
  return baselines.filter((baseline) => kept.has(baseline));
}
