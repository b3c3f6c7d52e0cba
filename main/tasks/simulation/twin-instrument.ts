import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { type BeamDescription, isMetafits, loadBeam } from '../../formats/beams/description.ts';
import { probeFile } from '../../formats/files/access.ts';
import { earthOrientation } from '../../formats/iers/table.ts';
import { knownTelescope } from '../../formats/known-telescopes.ts';
import { readMetafits } from '../../formats/mwa/metafits.ts';
import type { Beam } from '../../science/beams/beam.ts';
import { DEAD_DELAY, DIPOLE_COUNT } from '../../science/beams/tile.ts';
import { DEGREE } from '../../science/constants.ts';
import { InputError, UsageError, type Warn } from '../../science/errors.ts';
import { norm } from '../../science/numerics/vectors.ts';
import { icrsCentre, type Instrument } from '../../science/simulation/observation.ts';
import { directionOf, STEERED_MOUNTS, type Steering } from '../../science/simulation/steering.ts';
import { withDataFeeds } from '../../science/simulation/twin-feeds.ts';
import type { Antenna } from '../../science/telescopes/telescope.ts';
import { antennasWithData } from '../../science/visibilities/axes.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { centresWithData } from '../../science/visibilities/phase-centres.ts';
import { positionFinder } from '../../science/visibilities/uvw.ts';
import { bandOf, beamsOfTiles, type ModelParameters, tileModelOf } from './models.ts';

export const mountParameters = {
  mount: z
    .enum(['fixed', ...STEERED_MOUNTS])
    .optional()
    .describe(
      "Whether the beam faces the zenith or follows the phase centre; by default the data's mount",
    ),
  pointingRaDeg: z
    .number()
    .min(-360)
    .max(360)
    .optional()
    .describe('ICRS right ascension that the dishes followed, if not the phase centre'),
  pointingDecDeg: z.number().min(-90).max(90).optional().describe('Its declination, in degrees'),
};

/** Metres, over the Earth. */
const ONE_DEGREE_AWAY = 111e3;

type Given = ModelParameters & z.output<z.ZodObject<typeof mountParameters>>;

export interface TwinInstrument {
  instrument: Instrument;
  steering?: Steering;
  /** In words. */
  beam: string;
}

/** Those that have data, with what the file leaves out taken from what is published. */
function antennasOf({ telescope, rows }: VisibilityMetadata): Antenna[] {
  const known = knownTelescope(telescope.name);
  const numbers = new Set(antennasWithData(rows));
  numbers.forEach(positionFinder(telescope));
  const isFixed = known?.mount === 'fixed' || known?.mount === 'phased';
  // A Measurement Set gives even these a diameter.
  const isDipoles = isFixed && !known.diameter;
  return telescope.antennas
    .filter(({ number }) => numbers.has(number))
    .map((antenna) => ({
      ...antenna,
      diameter: isDipoles ? undefined : [antenna.diameter, known?.diameter].find(Boolean),
      // Formats with no word for a fixed antenna call it alt-az.
      mount: isFixed ? known.mount : (antenna.mount ?? known?.mount),
      feeds: antenna.feeds ?? known?.feeds,
    }));
}

function steeringOf(
  data: VisibilityMetadata,
  antennas: Antenna[],
  given: Given,
  warn: Warn,
): Steering | undefined {
  const { pointingRaDeg: ra, pointingDecDeg: dec } = given;
  if ((ra === undefined) !== (dec === undefined)) {
    throw new UsageError('Give both --pointing-ra-deg and --pointing-dec-deg, or neither.');
  }
  const target = ra === undefined || dec === undefined ? undefined : icrsCentre(ra, dec);
  const isPhased = centresWithData(data).some(({ kind }) => kind !== 'unprojected');
  const mounts = new Set(
    antennas.map(({ mount = 'other' }) =>
      mount === 'equatorial' ? mount : /fixed|phased/.test(mount) && !target ? 'fixed' : 'alt-az',
    ),
  );
  const [mount] = given.mount ? [given.mount] : mounts;
  if (!given.mount && mounts.size > 1)
    warn(`The antennas' mounts differ. All are taken to be ${mount}.`);
  if (mount === 'fixed' && target) throw new UsageError('A fixed mount cannot follow a pointing.');
  if (mount === 'fixed' || !(isPhased || target)) return undefined;
  const ignoresHorizon = antennas.some(({ position }) => norm(position) > ONE_DEGREE_AWAY);
  if (ignoresHorizon)
    warn('Some antennas are far from the site, and all are given its parallactic angle.');
  return { mount, target, ignoresHorizon };
}

/** The beamformers' delays if the header kept them, and otherwise the direction of the phase centre. */
function tilePointing(data: VisibilityMetadata, warn: Warn): Partial<BeamDescription> {
  const kept = data.keywords.DELAYS;
  const delays = typeof kept === 'string' ? kept.split(',').map(Number) : [];
  if (delays.length === DIPOLE_COUNT && delays.some((delay) => delay < DEAD_DELAY))
    return { delays };
  const [centre] = centresWithData(data);
  const jd = data.rows.timeJd[data.rows.timeJd.length >> 1];
  const [east, north, up] = directionOf(centre, jd, data.telescope.site, earthOrientation());
  const pointing = {
    azimuthDeg: Math.atan2(east, north) / DEGREE,
    elevationDeg: Math.asin(Math.min(1, up)) / DEGREE,
  };
  const isReachable = pointing.elevationDeg > 20;
  warn(
    `The data do not give the tiles' delays, so they are pointed at the ${isReachable ? 'phase centre' : 'zenith'}. ` +
      'Give the metafits as --beam.',
  );
  return isReachable ? pointing : {};
}

function describeBeam(
  data: VisibilityMetadata,
  { diameter: own }: Antenna,
  isSteered: boolean,
  given: Given,
  warn: Warn,
): BeamDescription {
  const diameter = given.diameter ?? own;
  const isMwa = knownTelescope(data.telescope.name)?.name === 'MWA' && !given.diameter;
  const standard = isMwa ? tileModelOf(given) : diameter ? 'airy' : isSteered ? 'uniform' : 'eda2';
  const beam = given.beam ?? standard;
  if (!given.beam && !isMwa && !diameter) {
    const taken = isSteered ? 'uniform' : 'that of a dipole over a ground screen';
    warn(`No dish diameter is known, so the beam is ${taken}. Give --diameter or --beam.`);
  }
  if (beam === 'airy' || (beam === 'gaussian' && !given.sigma)) return { ...given, beam, diameter };
  const isPointed = [given.delays, given.azimuthDeg, given.elevationDeg].some(
    (one) => one !== undefined,
  );
  const needsPointing = /^mwa-|\.(h5|hdf5)$/i.test(beam) && !isPointed;
  return { ...given, beam, ...(needsPointing ? tilePointing(data, warn) : {}) };
}

function beamsFromMetafits(
  file: string,
  data: VisibilityMetadata,
  antennas: Antenna[],
  given: Given,
): Beam[] {
  const metafits = readMetafits(file);
  const { beams, beamOfAntenna } = beamsOfTiles(metafits, given, data.channels);
  return antennas.map(({ name, number }) => {
    const named = metafits.tiles.findIndex((tile) => tile.name === name);
    const tile = named >= 0 ? named : metafits.tiles.findIndex((one) => one.number === number);
    if (tile >= 0) return beams[beamOfAntenna[tile]];
    throw new InputError(`it has no tile "${name}", which has data. Is it of this observation?`, {
      file,
    });
  });
}

/** The instrument that made some data, as far as they and the user tell. */
export function twinInstrument(data: VisibilityMetadata, given: Given, warn: Warn): TwinInstrument {
  const antennas = antennasOf(data);
  const steering = steeringOf(data, antennas, given, warn);
  const fitted = (beams: Beam[], beam: string): TwinInstrument => ({
    instrument: withDataFeeds({ ...data.telescope, antennas }, beams, data, steering?.mount),
    steering,
    beam,
  });
  const file = given.beam;
  if (file && !given.tile && existsSync(file) && isMetafits(probeFile(file))) {
    return fitted(
      beamsFromMetafits(file, data, antennas, given),
      `${tileModelOf(given)} from ${basename(file)}`,
    );
  }
  const said = new Set<string>();
  const warnOnce: Warn = (message) => {
    if (!said.has(message)) warn(message);
    said.add(message);
  };
  const loaded = new Map<string, Beam>();
  const names = new Set<string>();
  const beams = antennas.map((antenna) => {
    const description = describeBeam(data, antenna, steering !== undefined, given, warnOnce);
    const { beam: name, diameter } = description;
    names.add(diameter ? `${name}, ${Number(diameter.toPrecision(4))} m` : basename(name));
    const beam =
      loaded.get(`${name} ${diameter}`) ?? loadBeam(description, warnOnce, bandOf(data.channels));
    loaded.set(`${name} ${diameter}`, beam);
    return beam;
  });
  return fitted(beams, [...names].join('; '));
}
