import type { Vector3 } from '../../science/numerics/vectors.ts';
import {
  type Antenna,
  type Feed,
  FEED_NAMES,
  linearFeeds,
  MOUNTS,
  parseXOrientation,
  type Telescope,
} from '../../science/telescopes/telescope.ts';
import { ANTENNA_NUMBER_LIMIT } from '../../science/visibilities/axes.ts';
import { knownTelescope } from '../known-telescopes.ts';
import {
  isPlaced,
  offsetsFrom,
  readSite,
  readStoredPositions,
  type SiteContext,
} from './positions.ts';
import type { Variables } from './variables.ts';

/** pyuvdata lists the antennas in `antnums`. Otherwise they are those with a position or with data. */
function readNumbers(variables: Variables, stored: Vector3[], withData: number[]): number[] {
  const listed = variables.optionalNumbers('antnums');
  if (!listed) {
    const placed = [...stored.keys()].filter((number) => isPlaced(stored[number]));
    return [...new Set([...placed, ...withData])].sort((a, b) => a - b);
  }
  const numbers = new Set(
    listed.filter(
      (number) => Number.isInteger(number) && number >= 0 && number < ANTENNA_NUMBER_LIMIT,
    ),
  );
  if (numbers.size < listed.length) {
    throw variables.fault(
      'antnums',
      'expected each antenna number once, found a repeat or something else.',
    );
  }
  const stranger = withData.find((number) => !numbers.has(number));
  if (stranger !== undefined)
    throw variables.fault('antnums', `antenna ${stranger} has data but is not listed here.`);
  return [...numbers];
}

/** A variable may hold one value for all, one for each antenna listed, or one for each number. */
function perAntenna<T>(values: ArrayLike<T> | undefined, numbers: number[]): (T | undefined)[] {
  if (values?.length === 1) return numbers.map(() => values[0]);
  return numbers.map(
    (number, index) => values?.[values.length === numbers.length ? index : number],
  );
}

function readFeeds(variables: Variables, numbers: number[]): (Feed[] | undefined)[] {
  const names = variables.list('feedarr');
  if (!names) {
    const orientation = parseXOrientation(variables.text('xorient') ?? '');
    return numbers.map(() => orientation && linearFeeds(orientation));
  }
  const angles = variables.numbers('feedang', names.length);
  const width = variables.optionalNumber('nfeeds') === 1 ? 1 : 2;
  const feeds = names.map((text, index): Feed => {
    const name = FEED_NAMES.find((known) => known === text.trim().toLowerCase());
    if (name) return { name, angle: angles[index] };
    throw variables.fault(
      'feedarr',
      `expected x, y, r or l, found ${JSON.stringify(text.slice(0, 20))}.`,
    );
  });
  const sets = Array.from({ length: feeds.length / width }, (_, index) =>
    feeds.slice(index * width, (index + 1) * width),
  );
  return perAntenna(sets, numbers);
}

function placeAntennas(variables: Variables, numbers: number[], offsets: Vector3[]): Vector3[] {
  const stranger = numbers.find((number) => number >= offsets.length);
  if (stranger === undefined) return numbers.map((number) => offsets[number]);
  if (numbers.length === offsets.length && variables.optionalNumbers('antnums')) return offsets;
  throw variables.fault(
    'antpos',
    `expected a position for antenna ${stranger}, found only ${offsets.length} antennas.`,
  );
}

function publishedPositions(
  variables: Variables,
  numbers: number[],
  antennas: Antenna[] = [],
): Vector3[] {
  return numbers.map((number) => {
    const position = antennas.find((antenna) => antenna.number === number)?.position;
    if (position) return position;
    throw variables.fault(
      'antpos',
      `expected the antennas' positions, found none, and none is known for antenna ${number}.`,
    );
  });
}

export function readTelescope(
  variables: Variables,
  withData: number[],
  context: SiteContext,
): Telescope {
  const name = variables.text('telescop') ?? 'unknown';
  const known = knownTelescope(name);
  const stored = readStoredPositions(variables);
  const site = readSite(variables, name, stored ?? [], context);
  const numbers = readNumbers(variables, stored ?? [], withData);
  const positions = stored
    ? placeAntennas(variables, numbers, offsetsFrom(site, stored, variables.number('longitu')))
    : publishedPositions(variables, numbers, known?.antennas);
  if (!stored)
    context.warn(`it has no antenna positions, so the published ones of ${name} are used.`);
  const unplaced = withData.filter((number) => !isPlaced(positions[numbers.indexOf(number)]));
  if (unplaced.length > 1)
    context.warn(`antennas ${unplaced.join(', ')} have data but no position.`);
  const names = perAntenna(variables.list('antnames'), numbers);
  const diameters = perAntenna(
    variables.optionalNumbers('antdiam') ?? variables.optionalNumbers('diameter'),
    numbers,
  );
  const mounts = perAntenna(variables.optionalNumbers('mount'), numbers);
  const feeds = readFeeds(variables, numbers);
  const antennas = numbers.map((number, index) => ({
    number,
    name: names[index] ?? String(number),
    position: positions[index],
    diameter: diameters[index] ?? known?.diameter,
    mount: MOUNTS.find((_, code) => code === mounts[index]) ?? known?.mount,
    feeds: feeds[index] ?? known?.feeds,
  }));
  return { name, instrument: variables.text('instrume') ?? name, site, antennas };
}
