import { siteFromGeodetic } from '../../science/astrometry/site.ts';
import { DEGREE } from '../../science/constants.ts';
import { vectorAt } from '../../science/numerics/vectors.ts';
import {
  type Antenna,
  type Feed,
  FEED_NAMES,
  linearFeeds,
  MOUNTS,
  parseXOrientation,
  type Telescope,
} from '../../science/telescopes/telescope.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import {
  writeFloat,
  writeFloats,
  writeInteger,
  writeIntegers,
  writeString,
  writeStrings,
} from '../hdf5/values.ts';
import { requireShape } from './shapes.ts';

// The telescope's part of `Header`, which UVH5, CalH5 and UVFlag files share.

function readFeeds(file: Hdf5File, antennaCount: number): (Feed[] | undefined)[] {
  if (!file.hasValue('Header/feed_array') || !file.hasValue('Header/feed_angle')) {
    const orientation = parseXOrientation(file.optionalString('Header/x_orientation') ?? '');
    return Array.from({ length: antennaCount }, () => orientation && linearFeeds(orientation));
  }
  const feedCount = file.describe('Header/feed_array').shape?.[1] ?? 2;
  requireShape(file, 'Header/feed_array', 'antennas × feeds', [antennaCount, feedCount]);
  requireShape(file, 'Header/feed_angle', 'antennas × feeds', [antennaCount, feedCount]);
  const angles = file.readFloats('Header/feed_angle');
  const feeds = file.readStrings('Header/feed_array').map((text, index): Feed => {
    const name = FEED_NAMES.find((known) => known === text.toLowerCase());
    if (!name) throw file.fault('Header/feed_array', `expected x, y, r or l, found "${text}".`);
    return { name, angle: angles[index] };
  });
  return Array.from({ length: antennaCount }, (_, index) =>
    feeds.slice(index * feedCount, (index + 1) * feedCount),
  );
}

export function readAntennas(file: Hdf5File): Antenna[] {
  const numbers = file.readIntegers('Header/antenna_numbers');
  const count = numbers.length;
  if (new Set(numbers).size < count) {
    throw file.fault(
      'Header/antenna_numbers',
      'expected each antenna number once, found a repeat.',
    );
  }
  requireShape(file, 'Header/antenna_names', 'one for each antenna number', [count]);
  requireShape(file, 'Header/antenna_positions', 'antennas × 3', [count, 3]);
  const names = file.readStrings('Header/antenna_names');
  const positions = file.readFloats('Header/antenna_positions');
  const diameters = file.hasValue('Header/antenna_diameters')
    ? file.readFloats('Header/antenna_diameters')
    : [];
  const mounts = file.hasValue('Header/mount_type') ? file.readStrings('Header/mount_type') : [];
  const feeds = readFeeds(file, count);
  const ofAntenna = <T>(values: ArrayLike<T>, index: number): T | undefined =>
    values[values.length === 1 ? 0 : index];
  return Array.from(numbers, (number, index) => ({
    number,
    name: names[index],
    position: vectorAt(positions, index),
    diameter: ofAntenna(diameters, index),
    mount: MOUNTS.find((mount) => mount === ofAntenna(mounts, index)),
    feeds: feeds[index],
  }));
}

export function readTelescope(file: Hdf5File): Telescope {
  const frame = file.optionalString('Header/telescope_frame') ?? 'itrs';
  if (frame.toLowerCase() !== 'itrs') {
    throw file.fault(
      'Header/telescope_frame',
      `expected "itrs", a telescope on the Earth, found "${frame}".`,
    );
  }
  const [latitudeDeg, longitudeDeg, height] = ['latitude', 'longitude', 'altitude'].map((name) => {
    const value = file.readNumber(`Header/${name}`);
    if (Number.isFinite(value) && (name !== 'latitude' || Math.abs(value) <= 90)) return value;
    throw file.fault(`Header/${name}`, `expected the site's ${name}, found ${value}.`);
  });
  const name = file.readString('Header/telescope_name');
  return {
    name,
    instrument: file.optionalString('Header/instrument') ?? name,
    site: siteFromGeodetic(latitudeDeg * DEGREE, longitudeDeg * DEGREE, height),
    antennas: readAntennas(file),
  };
}

export function writeTelescope(
  file: Hdf5File,
  { name, instrument, site, antennas }: Telescope,
): void {
  const count = antennas.length;
  writeString(file, 'Header/telescope_name', name);
  writeString(file, 'Header/instrument', instrument);
  writeString(file, 'Header/telescope_frame', 'itrs');
  writeFloat(file, 'Header/latitude', site.latitude / DEGREE);
  writeFloat(file, 'Header/longitude', site.longitude / DEGREE);
  writeFloat(file, 'Header/altitude', site.height);
  writeInteger(file, 'Header/Nants_telescope', count);
  writeIntegers(
    file,
    'Header/antenna_numbers',
    antennas.map((antenna) => antenna.number),
  );
  writeStrings(
    file,
    'Header/antenna_names',
    antennas.map((antenna) => antenna.name),
  );
  writeFloats(
    file,
    'Header/antenna_positions',
    antennas.flatMap((antenna) => antenna.position),
    [count, 3],
  );
  if (antennas.some((antenna) => antenna.diameter !== undefined)) {
    writeFloats(
      file,
      'Header/antenna_diameters',
      antennas.map((antenna) => antenna.diameter ?? 0),
    );
  }
  const feedCount = antennas[0]?.feeds?.length ?? 0;
  const hasFeeds = feedCount > 0 && antennas.every(({ feeds }) => feeds?.length === feedCount);
  if (hasFeeds) {
    const feeds = antennas.flatMap((antenna) => antenna.feeds ?? []);
    writeInteger(file, 'Header/Nfeeds', feedCount);
    writeStrings(
      file,
      'Header/feed_array',
      feeds.map((feed) => feed.name),
      [count, feedCount],
    );
    writeFloats(
      file,
      'Header/feed_angle',
      feeds.map((feed) => feed.angle),
      [count, feedCount],
    );
  }
  // A feed angle is measured from the mount, so one is never written without the other.
  if (hasFeeds || antennas.some((antenna) => antenna.mount)) {
    writeStrings(
      file,
      'Header/mount_type',
      antennas.map((antenna) => antenna.mount ?? 'other'),
    );
  }
}
