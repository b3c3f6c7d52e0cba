import { InputError, type Warn } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import { add, turnAboutPole } from '../../science/numerics/vectors.ts';
import { type Antenna, MOUNTS, type Telescope } from '../../science/telescopes/telescope.ts';
import { areGeocentric } from './positions.ts';
import { METRES_PER_NANOSECOND } from './rows.ts';
import type { MiriadWriter } from './stream-writer.ts';

/** `antpos` has an entry for every number up to the highest, with data or not. */
const GREATEST_LISTED_NUMBER = 99_999;

const listText = (texts: string[]): string => `[${texts.join(', ')}]`;

function writePositions(writer: MiriadWriter, { site, antennas }: Telescope, count: number): void {
  // Offsets as long as the Earth's radius would be read back as geocentric, so they are made so.
  const isGlobal = areGeocentric(antennas.map(({ position }) => position));
  const values = new Float64Array(3 * count);
  for (const { number, position } of antennas) {
    turnAboutPole(isGlobal ? add(position, site.itrf) : position, -site.longitude).forEach(
      (metres, axis) => {
        values[axis * count + number] = metres / METRES_PER_NANOSECOND;
      },
    );
  }
  writer.set('nants', 'i', count);
  writer.set('antpos', 'd', values);
}

function writeHardware(writer: MiriadWriter, antennas: Antenna[], warn: Warn): void {
  const [{ diameter, feeds = [] }] = antennas;
  if (antennas.some((antenna) => antenna.diameter !== diameter)) {
    warn('MIRIAD holds one antenna diameter and these differ, so they are left out.');
  } else if (diameter !== undefined) {
    writer.set('antdiam', 'd', diameter);
  }
  const hasFeeds =
    feeds.length > 0 && antennas.every((antenna) => antenna.feeds?.length === feeds.length);
  if (hasFeeds) {
    const all = antennas.flatMap((antenna) => antenna.feeds ?? []);
    writer.set('nfeeds', 'i', feeds.length);
    writer.set('feedarr', 'a', listText(all.map(({ name }) => name)));
    writer.set(
      'feedang',
      'd',
      all.map(({ angle }) => angle),
    );
  }
  if (hasFeeds || antennas.some(({ mount }) => mount)) {
    writer.set(
      'mount',
      'i',
      antennas.map(({ mount = 'other' }) => MOUNTS.indexOf(mount)),
    );
  }
}

export function writeTelescope(writer: MiriadWriter, telescope: Telescope, warn: Warn): void {
  const { name, instrument, site } = telescope;
  const highest = extent(telescope.antennas.map(({ number }) => number))[1];
  if (highest > GREATEST_LISTED_NUMBER) {
    throw new InputError(
      `MIRIAD cannot list antenna ${highest}: it keeps a position for every number up to the highest. Renumber it, or write UVH5.`,
    );
  }
  // With no number missing, pyuvdata takes a list to run by number.
  const isDense = telescope.antennas.length === highest + 1;
  const antennas = isDense
    ? telescope.antennas.toSorted((a, b) => a.number - b.number)
    : telescope.antennas;
  if (antennas.some((antenna) => antenna.name.includes(', '))) {
    warn(
      'MIRIAD separates antenna names by a comma and a space, so such spaces within names are left out.',
    );
  }
  writer.set('telescop', 'a', name);
  writer.set('instrume', 'a', instrument);
  writer.set('latitud', 'd', site.latitude);
  writer.set('longitu', 'd', site.longitude);
  writer.set('altitude', 'd', site.height);
  writer.set(
    'antnums',
    'd',
    antennas.map(({ number }) => number),
  );
  writer.set(
    'antnames',
    'a',
    listText(antennas.map((antenna) => antenna.name.replace(/, +/g, ','))),
  );
  writePositions(writer, telescope, highest + 1);
  writeHardware(writer, antennas, warn);
}
