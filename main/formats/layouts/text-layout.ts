import { basename, extname } from 'node:path';
import {
  enuToItrfOffset,
  itrfOffsetToEnu,
  type Site,
  siteFromGeodetic,
  siteFromItrf,
} from '../../science/astrometry/site.ts';
import { InputError } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import {
  meanPosition,
  norm,
  scale,
  subtract,
  turnAboutPole,
  type Vector3,
} from '../../science/numerics/vectors.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import { DATUMS, utmToItrf, type UtmZone } from '../../science/telescopes/utm.ts';
import { knownTelescope } from '../known-telescopes.ts';
import { quoted, readText } from '../text/decode.ts';
import { METRES_PER_NANOSECOND, parsePositionTable, type PositionTable } from './position-table.ts';

/**
 * - `enu`: metres east, north and up of the site.
 * - `itrf`: metres from the Earth's centre; `itrf-offset`: from the site, along the same axes.
 * - `aipy`: nanoseconds of light travel, with x in the site's meridian, y east and z to the pole.
 */
export const LAYOUT_FRAMES = ['enu', 'itrf', 'itrf-offset', 'aipy'] as const;
export type LayoutFrame = (typeof LAYOUT_FRAMES)[number];

export interface LayoutOptions {
  /** Needed where positions are offsets and the file names no known observatory. */
  site?: Site;
  /** Needed where the file does not say, and its numbers do not show. */
  frame?: LayoutFrame;
}

/** The layout is sound, but one of {@link LayoutOptions} has to be given. */
export class IncompleteLayoutError extends InputError {
  readonly needs: keyof LayoutOptions;

  constructor(needs: keyof LayoutOptions, cause: string, file: string) {
    super(cause, { file });
    this.needs = needs;
  }
}

/** CASA's names for parts of an observatory. */
const ALMA_PARTS = /^(ACA|ALMASD)$/i;

const EARTH_RADII = { least: 6.3e6, greatest: 6.4e6 };

/** One reading of bare x, y and z is taken only if it makes the ground this much flatter. */
const DECISIVE_FLATNESS = 5;

const isOnTheEarth = (position: Vector3): boolean =>
  norm(position) > EARTH_RADII.least && norm(position) < EARTH_RADII.greatest;

function utmZoneOf({ notes }: PositionTable, file: string): UtmZone {
  const named = notes.get('datum')?.toUpperCase() ?? 'WGS84';
  const datums = Object.keys(DATUMS) as UtmZone['datum'][];
  const datum = datums.find((known) => known === named);
  if (!datum)
    throw new InputError(`expected a datum among ${datums.join(', ')}, found ${quoted(named)}.`, {
      file,
    });
  const zone = Number(notes.get('zone'));
  const hemisphere = notes.get('hemisphere') ?? '';
  if (!(Number.isInteger(zone) && zone >= 1 && zone <= 60 && /^[ns]/i.test(hemisphere))) {
    throw new InputError('UTM positions need lines such as "# zone=19" and "# hemisphere=S".', {
      file,
    });
  }
  return { datum, zone, isSouthern: /^s/i.test(hemisphere) };
}

/** ITRF positions, where the table holds all that is needed for them. */
function absolutePositions(
  table: PositionTable,
  file: string,
  frame?: LayoutFrame,
): Vector3[] | undefined {
  const positions = table.antennas.map(({ position }) => position);
  const system = table.notes.get('coordsys') ?? '';
  if (table.axes === 'geodetic')
    return positions.map((geodetic) => siteFromGeodetic(...geodetic).itrf);
  if (/^utm/i.test(system))
    return positions.map((position) => utmToItrf(position, utmZoneOf(table, file)));
  const isItrf = frame ? frame === 'itrf' : table.axes === 'xyz' && positions.some(isOnTheEarth);
  if (!isItrf) return undefined;
  const stray = table.antennas.find(({ position }) => !isOnTheEarth(position));
  if (!stray) return positions;
  const distance = `${(norm(stray.position) / 1000).toFixed(0)} km from the Earth's centre`;
  throw new InputError(
    `expected ITRF positions on the ground, found antenna ${quoted(stray.name)} ${distance}.`,
    { file },
  );
}

/** Under the middle of the array, which for VLBI is deep underground, at the antennas' mean height. */
function siteAmong(positions: Vector3[]): Site {
  const { latitude, longitude } = siteFromItrf(meanPosition(positions));
  const height =
    positions.reduce((sum, position) => sum + siteFromItrf(position).height, 0) / positions.length;
  return siteFromGeodetic(latitude, longitude, height);
}

function relief(positions: Vector3[]): number {
  const [lowest, highest] = extent(positions.map(([, , up]) => up));
  return highest - lowest;
}

function offsetFrameOf(table: PositionTable, site: Site, file: string): LayoutFrame {
  const system = table.notes.get('coordsys');
  if (table.axes === 'enu' || /^(loc|enu)/i.test(system ?? '')) return 'enu';
  if (table.isInNanoseconds) return 'aipy';
  if (system && !/^xyz/i.test(system)) {
    throw new InputError(`expected a coordsys of XYZ, LOC or UTM, found ${quoted(system)}.`, {
      file,
    });
  }
  const positions = table.antennas.map(({ position }) => position);
  const asEnu = relief(positions);
  const asItrf = relief(positions.map((position) => itrfOffsetToEnu(site, position)));
  if (DECISIVE_FLATNESS * asEnu < asItrf && !system) return 'enu';
  if (DECISIVE_FLATNESS * asItrf < asEnu) return 'itrf-offset';
  const cause =
    "x, y and z could be east, north and up, ITRF offsets or AIPY's nanoseconds, and neither of the first two makes level ground at this site.";
  throw new IncompleteLayoutError(
    'frame',
    `${cause} Give the frame: enu, itrf-offset or aipy.`,
    file,
  );
}

function offsetPositions(table: PositionTable, site: Site, frame: LayoutFrame): Vector3[] {
  return table.antennas.map(({ position }) => {
    if (frame === 'enu') return enuToItrfOffset(site, position);
    if (frame !== 'aipy') return position;
    return turnAboutPole(
      scale(position, table.isInNanoseconds ? 1 : METRES_PER_NANOSECOND),
      site.longitude,
    );
  });
}

/** Reads ENU, ITRF, geodetic, CASA `.cfg`, pyuvsim and AIPY layouts. */
export function readTextLayout(file: string, options: LayoutOptions = {}): Telescope {
  const table = parsePositionTable(file, readText(file));
  const observatory = table.notes.get('observatory');
  const name = observatory ?? basename(file, extname(file));
  const telescopeAt = (site: Site, offsets: Vector3[]): Telescope => ({
    name,
    instrument: name,
    site,
    antennas: table.antennas.map((antenna, index) => ({ ...antenna, position: offsets[index] })),
  });
  const absolute = absolutePositions(table, file, options.frame);
  if (absolute) {
    const middle = siteAmong(absolute);
    return telescopeAt(
      middle,
      absolute.map((position) => subtract(position, middle.itrf)),
    );
  }
  const site = options.site ?? knownTelescope(observatory?.replace(ALMA_PARTS, 'ALMA') ?? '')?.site;
  if (!site) {
    const unknown = observatory
      ? `the observatory ${quoted(observatory)} is not known`
      : 'it names no observatory';
    throw new IncompleteLayoutError(
      'site',
      `its positions are offsets from a site, and ${unknown}. Give the site.`,
      file,
    );
  }
  return telescopeAt(
    site,
    offsetPositions(table, site, options.frame ?? offsetFrameOf(table, site, file)),
  );
}
