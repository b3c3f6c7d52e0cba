import type { SkyPosition } from '../../science/astrometry/frames.ts';
import { enuToItrfOffset } from '../../science/astrometry/site.ts';
import { DEGREE } from '../../science/constants.ts';
import type { Vector3 } from '../../science/numerics/vectors.ts';
import { linearFeeds, type Telescope } from '../../science/telescopes/telescope.ts';
import type { Keyword } from '../../science/visibilities/metadata.ts';
import { withFits } from '../fits/file.ts';
import type { FitsHeader } from '../fits/header.ts';
import { extraKeywords } from '../fits/keywords.ts';
import { FitsTable } from '../fits/table.ts';
import { knownTelescope } from '../known-telescopes.ts';

/** Coarse channel n is centred on n times this. */
export const COARSE_CHANNEL_WIDTH = 1.28e6;

/** A signal takes this many times as long in the MWA's coaxial cable as in a vacuum. */
const CABLE_SLOWNESS = 1.204;
const UNIT_DIGITAL_GAIN = 64;
const LONGEST_OBSERVATION_SECONDS = 86_400;

/** One polarization of a tile, from its dipoles to the correlator. */
interface SignalChain {
  /** The correlator's input. */
  input: number;
  isFlagged: boolean;
  /** In metres of vacuum. */
  electricalLength: number;
  /** In voltage, for each coarse channel in ascending order. */
  digitalGains: number[];
  /** Of the 16 dipoles, in steps of 435 ps, with 32 for a dead one; none in early files. */
  delays: number[];
}

export interface Tile {
  number: number;
  name: string;
  /** East and north of the array's centre, and height above sea level. */
  position: Vector3;
  /** East-west dipoles. */
  x: SignalChain;
  y: SignalChain;
}

export const isFlaggedTile = ({ x, y }: Tile): boolean => x.isFlagged || y.isFlagged;

/** What the MWA's metafits file says of an observation. */
export interface Metafits {
  /** Also its scheduled start, in GPS seconds. */
  observationId: number;
  name: string;
  duration: number;
  integrationTime: number;
  /** From when, in Unix seconds, the pointing and gains had settled. */
  goodTimeUnix?: number;
  /** Receiver channel numbers, ascending. */
  coarseChannels: number[];
  fineChannelWidth: number;
  /** The beamformers' delays as commanded. */
  delays: number[];
  /** Where the tiles point; RA and declination are FK5 J2000. */
  pointing: SkyPosition & { azimuth: number; elevation: number };
  /** FK5 J2000, if the observer asked for one. */
  phaseCentre?: SkyPosition;
  /** In the order of the correlator's baselines. */
  tiles: Tile[];
  /** With its antennas in the tiles' order. */
  telescope: Telescope;
  history: string;
  keywords: Record<string, Keyword>;
}

function integersIn(header: FitsHeader, name: string): number[] {
  const text = header.text(name);
  if (/^[\d ]+(,[\d ]+)*$/.test(text)) return text.split(',').map(Number);
  throw header.fault(`expected whole numbers between commas, found "${text}".`, `keyword ${name}`);
}

function positive(header: FitsHeader, name: string, most: number): number {
  const value = header.number(name);
  if (value > 0 && value <= most) return value;
  throw header.fault(
    `expected a number above 0 and at most ${most}, found ${value}.`,
    `keyword ${name}`,
  );
}

function readChains(table: FitsTable): SignalChain[] {
  const [inputs, flags] = ['Input', 'Flag'].map((name) => table.numbers(name, 1));
  const gains = table.arrays('Gains');
  const delays = table.has('Delays') ? table.arrays('Delays') : [];
  return table.strings('Length').map((text, row) => {
    const length = text.startsWith('EL_') ? Number(text.slice(3)) : Number(text) * CABLE_SLOWNESS;
    if (!Number.isFinite(length))
      throw table.fault('Length', `expected metres of cable in row ${row + 1}, found "${text}".`);
    return {
      input: inputs[row],
      isFlagged: flags[row] !== 0,
      electricalLength: length,
      digitalGains: Array.from(gains[row] ?? [], (gain) => gain / UNIT_DIGITAL_GAIN),
      delays: [...(delays[row] ?? [])],
    };
  });
}

function readTiles(table: FitsTable): Tile[] {
  const chains = readChains(table);
  const [order, numbers, ...coordinates] = ['Antenna', 'Tile', 'East', 'North', 'Height'].map(
    (name) => table.numbers(name, 1),
  );
  const names = table.has('TileName') ? table.strings('TileName') : [];
  const rowOf = new Map(
    table.strings('Pol').map((feed, row) => [`${order[row]}${feed.toUpperCase()}`, row]),
  );
  const tiles = Array.from(
    { length: Math.max(1, Math.ceil(table.rowCount / 2)) },
    (_, antenna): Tile => {
      const [x, y] = [rowOf.get(`${antenna}X`), rowOf.get(`${antenna}Y`)];
      if (x === undefined || y === undefined) {
        throw table.fault(
          'Antenna',
          `expected an X and a Y row for antenna ${antenna}, found fewer.`,
        );
      }
      const position = coordinates.map((column) => column[x]) as Vector3;
      if (!position.every(Number.isFinite))
        throw table.fault(
          'East',
          `expected a position in row ${x + 1}, found [${position.join(', ')}].`,
        );
      const name = names[x] || `Tile${String(numbers[x]).padStart(3, '0')}`;
      return { number: numbers[x], name, position, x: chains[x], y: chains[y] };
    },
  );
  if (
    new Set(tiles.map(({ number }) => number).filter((number) => number >= 0)).size === tiles.length
  )
    return tiles;
  throw table.fault(
    'Tile',
    'expected a number of its own for each tile, found one repeated or negative.',
  );
}

function telescopeOf(header: FitsHeader, tiles: Tile[]): Telescope {
  const site = knownTelescope('MWA')?.site;
  if (!site) throw new Error('The MWA is missing from the known telescopes.');
  const antennas = tiles.map(({ number, name, position }) => ({
    number,
    name,
    // As in pyuvdata, heights count from the site and not from sea level. No baseline changes.
    position: enuToItrfOffset(site, position),
    mount: 'phased' as const,
    feeds: linearFeeds('east'),
  }));
  const name = header.optionalText('TELESCOP') ?? 'MWA';
  return { name, instrument: header.optionalText('INSTRUME') ?? name, site, antennas };
}

export function readMetafits(path: string): Metafits {
  return withFits(path, (file) => {
    const { header } = file.primary;
    const observationId = header.count('GPSTIME');
    const tiles = readTiles(new FitsTable(file.find('TILEDATA') ?? file.hdu(1)));
    const angle = (name: string): number => header.number(name) * DEGREE;
    const hasPhaseCentre = header.optionalNumber('RAPHASE') !== undefined;
    return {
      observationId,
      name: header.optionalText('FILENAME') || String(observationId),
      duration: positive(header, 'EXPOSURE', LONGEST_OBSERVATION_SECONDS),
      integrationTime: positive(header, 'INTTIME', LONGEST_OBSERVATION_SECONDS),
      goodTimeUnix: header.optionalNumber('GOODTIME'),
      coarseChannels: integersIn(header, 'CHANNELS').sort((a, b) => a - b),
      fineChannelWidth: 1e3 * positive(header, 'FINECHAN', COARSE_CHANNEL_WIDTH / 1e3),
      delays: header.optionalText('DELAYS') ? integersIn(header, 'DELAYS') : [],
      pointing: {
        ra: angle('RA'),
        dec: angle('DEC'),
        azimuth: angle('AZIMUTH'),
        elevation: angle('ALTITUDE'),
      },
      phaseCentre: hasPhaseCentre ? { ra: angle('RAPHASE'), dec: angle('DECPHASE') } : undefined,
      tiles,
      telescope: telescopeOf(header, tiles),
      history: header.history,
      keywords: extraKeywords(header, new Set(['DATE-OBS', 'TELESCOP', 'INSTRUME', 'FILENAME'])),
    };
  });
}
