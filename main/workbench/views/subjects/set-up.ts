import { z } from 'zod';
import { beamDescription, loadBeam } from '../../../formats/beams/description.ts';
import { probeFile } from '../../../formats/files/access.ts';
import { earthOrientation } from '../../../formats/iers/table.ts';
import { readArray } from '../../../formats/layouts/read-array.ts';
import { TELESCOPE_PRESETS, telescopePreset } from '../../../formats/presets/presets.ts';
import { isLayout, placeAntennas, readLayout } from '../../../formats/pyuvsim/layout.ts';
import { readObsparam } from '../../../formats/pyuvsim/obsparam.ts';

import { siteFromGeodetic } from '../../../science/astrometry/site.ts';
import { beamFiles } from '../../../science/beams/beam.ts';
import { DEGREE } from '../../../science/constants.ts';
import type { Warn } from '../../../science/errors.ts';
import { norm, subtract, type Vector3 } from '../../../science/numerics/vectors.ts';
import {
  evenObservation,
  fitBeams,
  icrsCentre,
  type Instrument,
  type Observation,
  phasedTo,
} from '../../../science/simulation/observation.ts';
import {
  requireTargetsUp,
  STEERED_MOUNTS,
  tracking,
} from '../../../science/simulation/steering.ts';
import type { Antenna, Telescope } from '../../../science/telescopes/telescope.ts';
import { chosenSky, skyChoice } from '../skies/choice.ts';
import { FileCache } from './file-cache.ts';
import { originOf } from './origin.ts';

const path = z.string().min(1);
const positive = z.number().positive();

const composed = z.object({
  telescope: z.enum(TELESCOPE_PRESETS),
  /** Replaces the preset's antennas and site. */
  layout: z.object({ path, latitude: z.number(), longitude: z.number() }).optional(),
  /** A metafits or a dataset, which replaces its antennas, site and beams. */
  origin: z.array(path).min(1).optional(),
  /** Keeps this many, from the middle of the array outwards. */
  antennaCount: z.int().min(1).optional(),
  /** Replaces the preset's beam. */
  beam: beamDescription.optional(),
  ...skyChoice.shape,
  /** The phase centre, which the beams follow unless their mount is fixed. */
  target: z
    .object({ ra: z.number(), dec: z.number(), mount: z.enum(['fixed', ...STEERED_MOUNTS]) })
    .optional(),
  /** Parameters of the task `corrupt`. */
  corruptions: z
    .record(z.string().regex(/^[a-z]+$/i), z.union([z.number(), z.string(), z.boolean()]))
    .optional(),
  sampling: z.object({
    startJd: z.number(),
    timeCount: z.int().min(1).max(100_000),
    integrationTime: positive,
    startFrequency: positive,
    channelCount: z.int().min(1).max(100_000),
    channelWidth: positive,
  }),
});

/** An observation to simulate: pyuvsim's files as they are, or presets and files put together. */
export const setUpSchema = z.union([z.object({ obsparam: path }), composed]);

export type SetUp = z.output<typeof setUpSchema>;
export type ComposedSetUp = z.output<typeof composed>;

export interface ResolvedSetUp {
  observation: Observation;
  warnings: string[];
}

function innermost(antennas: Antenna[], count = Infinity): Antenna[] {
  const median = (axis: number): number =>
    Float64Array.from(antennas, ({ position }) => position[axis]).sort()[antennas.length >> 1];
  const middle: Vector3 = [median(0), median(1), median(2)];
  const distance = ({ position }: Antenna): number => norm(subtract(position, middle));
  const kept = new Set(antennas.toSorted((a, b) => distance(a) - distance(b)).slice(0, count));
  return antennas.filter((antenna) => kept.has(antenna));
}

function telescopeFrom(layout: NonNullable<ComposedSetUp['layout']>, preset: Telescope): Telescope {
  const site = siteFromGeodetic(layout.latitude, layout.longitude, preset.site.height);
  if (!isLayout(probeFile(layout.path))) return readArray(layout.path, { site });
  const antennas = placeAntennas(readLayout(layout.path), site);
  return { name: 'Custom', instrument: 'Custom', site, antennas };
}

function instrumentOf(setUp: ComposedSetUp, warn: Warn): Instrument {
  const { layout, origin, antennaCount, beam, sampling } = setUp;
  const preset = telescopePreset(setUp.telescope);
  const base = origin ? originOf(origin, warn).instrument : preset;
  const telescope = layout ? telescopeFrom(layout, base.telescope) : base.telescope;
  const kept = innermost(telescope.antennas, antennaCount);
  const antennas = kept.map((antenna) => ({
    ...antenna,
    diameter: beam?.diameter ?? antenna.diameter ?? (origin ? undefined : preset.element.size),
  }));
  if (!beam) {
    const beamOfAntenna = Int32Array.from(kept, (antenna) =>
      layout ? 0 : base.beamOfAntenna[telescope.antennas.indexOf(antenna)],
    );
    return fitBeams({ ...telescope, antennas }, base.beams, beamOfAntenna);
  }
  const { startFrequency, channelCount, channelWidth } = sampling;
  const chosen = loadBeam(beam, warn, [
    startFrequency - channelWidth,
    startFrequency + channelCount * channelWidth,
  ]);
  const mount = chosen.mount === 'fixed' ? base.beams[0].mount : chosen.mount;
  return fitBeams({ ...telescope, antennas }, [{ ...chosen, mount }]);
}

function pointed(observation: Observation, target: ComposedSetUp['target']): Observation {
  if (!target) return observation;
  const centre = icrsCentre(target.ra / DEGREE, target.dec / DEGREE);
  if (target.mount === 'fixed') return phasedTo(observation, centre);
  const tracked = tracking(observation, centre, target.mount);
  requireTargetsUp([tracked], earthOrientation());
  return tracked;
}

const setUps = new FileCache<ResolvedSetUp>(2);

export function resolveSetUp(setUp: SetUp): ResolvedSetUp {
  return setUps.get(JSON.stringify(setUp), () => {
    if ('obsparam' in setUp) {
      const warnings: string[] = [];
      const { observation, inputs } = readObsparam(setUp.obsparam, (text) => warnings.push(text));
      return { value: { observation, warnings }, paths: [setUp.obsparam, ...inputs] };
    }
    const { sky, warnings: ofSky } = chosenSky(setUp);
    const warnings = [...ofSky];
    const instrument = instrumentOf(setUp, (text) => warnings.push(text));
    const observation = pointed(evenObservation(instrument, sky, setUp.sampling), setUp.target);
    const files = [
      setUp.layout?.path,
      setUp.catalogue,
      setUp.origin,
      ...instrument.beams.map(beamFiles),
    ];
    const paths = files.flat().filter((file) => file !== undefined);
    return { value: { observation, warnings }, paths };
  });
}
