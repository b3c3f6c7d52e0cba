import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { CoupledTile } from '../../science/beams/average-element.ts';
import { type Beam, standardBeam } from '../../science/beams/beam.ts';
import {
  FREQUENCY_INTERPOLATIONS,
  type FrequencyInterpolation,
  type Interval,
} from '../../science/beams/spectral-axis.ts';
import type { SplineDegrees } from '../../science/beams/stencils.ts';
import { beamformer, DEAD_DELAY, DIPOLE_COUNT } from '../../science/beams/tile.ts';
import { MOUNTS } from '../../science/telescopes/telescope.ts';
import { type BeamReading, coefficientsFrom, tabulatedBeam } from '../beams/files.ts';
import { probeFile } from '../files/access.ts';
import { isHdf5 } from '../hdf5/file.ts';
import { coefficientFile } from '../mwa-beam/coefficients.ts';
import type { YamlValue } from '../text/yaml.ts';

/** What the entries of one telescope configuration share. */
export interface BeamContext extends BeamReading {
  configuration: YamlValue;
}

const SHARED_KEYS = [
  'filename',
  'path_variable',
  'file_type',
  'freq_range',
  'freq_interp_kind',
  'mount_type',
];
const CHECK_KEYS = [
  'run_check',
  'check_extra',
  'run_check_acceptability',
  'check_auto_power',
  'fix_auto_power',
];
const TABLE_KEYS = ['az_range', 'za_range', 'spline_interp_opts'];
const MWA_KEYS = ['delays', 'amplitudes', 'mwa_model_type'];
const COUPLING_KEYS = [...MWA_KEYS, 'mwa_zfile', 'mwa_include_cross_feed_coupling'];

const ownValue = (entry: YamlValue, key: string): YamlValue | undefined =>
  entry.kind === 'mapping' ? entry.get(key) : undefined;

/**
 * Where a beam file is, or else where it should be: in `folder`, beside the configuration, or in
 * the working folder.
 */
export function beamPath(link: YamlValue, { configuration }: BeamContext, folder = '.'): string {
  const typed = link.text('the name of one file');
  const beside = dirname(configuration.place.file);
  const places = [
    resolve(beside, folder, typed),
    resolve(folder, typed),
    resolve(beside, typed),
    resolve(typed),
  ];
  return places.find((path) => existsSync(path)) ?? resolve(beside, typed);
}

export function readInterpolation(
  entry: YamlValue,
  { configuration }: BeamContext,
): FrequencyInterpolation | undefined {
  const given = ownValue(entry, 'freq_interp_kind') ?? configuration.get('freq_interp_kind');
  const kind = given?.choice([...FREQUENCY_INTERPOLATIONS, 'slinear']);
  return kind === 'slinear' ? 'linear' : kind;
}

function readSplineDegrees(entry: YamlValue, { configuration, warn }: BeamContext): SplineDegrees {
  const given = ownValue(entry, 'spline_interp_opts') ?? configuration.get('spline_interp_opts');
  given?.warnOfOtherKeys(['kx', 'ky', 's'], warn);
  given?.get('s')?.number('0, since beams are not smoothed', (smoothing) => smoothing === 0);
  const degree = (key: string): number =>
    given?.get(key)?.number('a degree from 1 to 5', (value) => [1, 2, 3, 4, 5].includes(value)) ??
    3;
  return { zenithAngle: degree('kx'), azimuth: degree('ky') };
}

function readInterval(given: YamlValue | undefined, unit: string): Interval | undefined {
  if (!given) return undefined;
  const ends = given.items().map((item) => item.number(unit));
  if (ends.length === 2 && ends[0] <= ends[1]) return [ends[0], ends[1]];
  throw given.fault(`expected [least, greatest] in ${unit}, found [${ends.join(', ')}].`);
}

/** The configuration's `select` and the entry's own range both apply. */
function readFrequencyRange(
  entry: YamlValue,
  { configuration, band, warn }: BeamContext,
): Interval | undefined {
  const select = configuration.get('select');
  select?.warnOfOtherKeys(['freq_range', 'freq_buffer'], warn);
  const buffer = select?.get('freq_buffer')?.number('hertz, from 0', (hertz) => hertz >= 0);
  const buffered: Interval | undefined =
    band && buffer !== undefined ? [band[0] - buffer, band[1] + buffer] : undefined;
  const selected = readInterval(select?.get('freq_range'), 'hertz') ?? buffered;
  const own = readInterval(ownValue(entry, 'freq_range'), 'hertz');
  if (!own || !selected) return own ?? selected;
  return [Math.max(own[0], selected[0]), Math.min(own[1], selected[1])];
}

/** Each is a list of 16 or 32, or a list of 16 for each polarization. */
export function readBeamformer(entry: YamlValue): { delays?: number[]; amplitudes?: number[] } {
  function perDipole(
    key: string,
    expected: string,
    accepts: (value: number) => boolean,
  ): number[] | undefined {
    const given = ownValue(entry, key);
    if (!given) return undefined;
    const items = given.items().flatMap((row) => row.items());
    if (items.length === DIPOLE_COUNT || items.length === 2 * DIPOLE_COUNT) {
      return items.map((item) => item.number(expected, accepts));
    }
    throw given.fault(`expected a value for each of 16 or 32 dipoles, found ${items.length}.`);
  }
  const isDelay = (steps: number): boolean =>
    Number.isInteger(steps) && steps >= 0 && steps <= DEAD_DELAY;
  return {
    delays: perDipole('delays', `a whole number from 0 to ${DEAD_DELAY}`, isDelay),
    amplitudes: perDipole('amplitudes', 'a gain from 0', (gain) => gain >= 0),
  };
}

/** pyuvsim puts the model on a grid. Only the peak is taken from that grid here. */
function readMwaEntry(path: string, entry: YamlValue, context: BeamContext): Beam {
  const interpolation = readInterpolation(entry, context) ?? 'cubic';
  const { delays, amplitudes } = readBeamformer(entry);
  const density = ownValue(entry, 'pixels_per_deg');
  const pixelsPerDegree =
    density?.number('a number from 0.1 to 20', (pixels) => pixels >= 0.1 && pixels <= 20) ?? 5;
  const choice = { interpolation, range: readFrequencyRange(entry, context) };
  return standardBeam(
    {
      kind: 'mwa-embedded',
      ...beamformer(delays, amplitudes),
      coefficients: coefficientsFrom(coefficientFile(path), choice, context),
      frequencyInterpolation: interpolation,
      normalisation: { pixelsPerDegree },
    },
    'phased',
  );
}

function readCoupledTile(entry: YamlValue, context: BeamContext): CoupledTile | undefined {
  const isAverage = ownValue(entry, 'mwa_model_type')?.choice(['fee', 'aee']) === 'aee';
  if (!isAverage && !ownValue(entry, 'mwa_zfile')) return undefined;
  const { delays, amplitudes } = readBeamformer(entry);
  return {
    ...beamformer(delays, amplitudes),
    couplingFile: beamPath(entry.require('mwa_zfile'), context, entry.get('path_variable')?.text()),
    hasCrossCoupling: entry.get('mwa_include_cross_feed_coupling')?.boolean() ?? true,
  };
}

function readTableEntry(path: string, entry: YamlValue, context: BeamContext): Beam {
  const choice = {
    tile: readCoupledTile(entry, context),
    selection: {
      frequencies: readFrequencyRange(entry, context),
      azimuthsDeg: readInterval(ownValue(entry, 'az_range'), 'degrees'),
      zenithAnglesDeg: readInterval(ownValue(entry, 'za_range'), 'degrees'),
    },
    frequencyInterpolation: readInterpolation(entry, context),
    splineDegrees: readSplineDegrees(entry, context),
  };
  const beam = tabulatedBeam(path, choice, context);
  if (beam.kind === 'tabulated' && beam.header.quantity === 'power') {
    context.warn(
      entry.remark('this is a power beam, so the feeds are given no phase and no leakage.'),
    );
  }
  return { ...beam, mount: ownValue(entry, 'mount_type')?.choice(MOUNTS) ?? beam.mount };
}

/** Reads an entry that names a beam file: `!UVBeam`, a mapping with a `filename`, or a bare name. */
export function readFileEntry(entry: YamlValue, context: BeamContext): Beam | undefined {
  const isName = entry.kind === 'scalar' && /[./\\]/.test(entry.text());
  if (!isName && entry.tag !== '!UVBeam' && !ownValue(entry, 'filename')) return undefined;
  const links = isName ? [entry] : entry.require('filename').items();
  if (links.length !== 1)
    throw entry.fault(`expected one beam file, found ${links.length}. Join them first.`);
  ownValue(entry, 'file_type')?.choice(['beamfits', 'mwa_beam']);

  const path = beamPath(links[0], context, ownValue(entry, 'path_variable')?.text());
  const isMwa = existsSync(path) ? isHdf5(probeFile(path)) : /\.(h5|hdf5)$/i.test(path);
  if (!isMwa && !existsSync(path)) throw links[0].fault(`there is no file ${path}.`);
  const tableKeys = [...TABLE_KEYS, ...(ownValue(entry, 'mwa_zfile') ? COUPLING_KEYS : [])];
  const ownKeys = isMwa ? [...MWA_KEYS, 'pixels_per_deg'] : tableKeys;
  if (!isName) entry.warnOfOtherKeys([...SHARED_KEYS, ...ownKeys, ...CHECK_KEYS], context.warn);
  return (isMwa ? readMwaEntry : readTableEntry)(path, entry, context);
}
