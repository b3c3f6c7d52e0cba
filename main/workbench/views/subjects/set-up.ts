import { z } from 'zod';
import {
  SKY_PRESETS,
  skyPreset,
  TELESCOPE_PRESETS,
  telescopePreset,
} from '../../../formats/presets/presets.ts';
import { placeAntennas, readLayout } from '../../../formats/pyuvsim/layout.ts';
import { readObsparam } from '../../../formats/pyuvsim/obsparam.ts';
import { readSky } from '../../../formats/sky-formats.ts';
import { siteFromGeodetic } from '../../../science/astrometry/site.ts';
import { standardBeam } from '../../../science/beams/beam.ts';
import { norm, subtract, type Vector3 } from '../../../science/numerics/vectors.ts';
import {
  evenObservation,
  fitBeams,
  type Instrument,
  type Observation,
} from '../../../science/simulation/observation.ts';
import type { SkyModel } from '../../../science/sky/sky-model.ts';
import type { Antenna, Telescope } from '../../../science/telescopes/telescope.ts';
import { FileCache } from './file-cache.ts';

const path = z.string().min(1);
const positive = z.number().positive();

const composed = z.object({
  telescope: z.enum(TELESCOPE_PRESETS),
  /** Replaces the preset's antennas and site. */
  layout: z.object({ path, latitude: z.number(), longitude: z.number() }).optional(),
  /** Keeps this many, from the middle of the array outwards. */
  antennaCount: z.int().min(1).optional(),
  /** Replaces the preset's beam. */
  beam: z
    .object({
      kind: z.enum(['airy', 'gaussian-dish', 'short-dipole', 'uniform']),
      diameter: positive,
    })
    .optional(),
  /** Replaces the bright sources. */
  catalogue: path.optional(),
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
  const antennas = placeAntennas(readLayout(layout.path), site);
  return { name: 'Custom', instrument: 'Custom', site, antennas };
}

function instrumentOf({ telescope: name, layout, antennaCount, beam }: ComposedSetUp): Instrument {
  const preset = telescopePreset(name);
  const telescope = layout ? telescopeFrom(layout, preset.telescope) : preset.telescope;
  const antennas = innermost(telescope.antennas, antennaCount).map((antenna) => ({
    ...antenna,
    diameter: beam?.diameter ?? antenna.diameter ?? preset.element.size,
  }));
  const [presetBeam] = preset.beams;
  const chosen = beam ? standardBeam(beam, presetBeam.mount) : presetBeam;
  return fitBeams({ ...telescope, antennas }, [chosen]);
}

const catalogues = new FileCache<{ sky: SkyModel; warnings: string[] }>(1);
const setUps = new FileCache<ResolvedSetUp>(2);

function skyOf(catalogue?: string): { sky: SkyModel; warnings: string[] } {
  if (!catalogue) return { sky: skyPreset(SKY_PRESETS[0]), warnings: [] };
  return catalogues.get(catalogue, () => {
    const warnings: string[] = [];
    const sky = readSky(catalogue, (warning) => warnings.push(warning));
    return { value: { sky, warnings }, paths: [catalogue] };
  });
}

export function resolveSetUp(setUp: SetUp): ResolvedSetUp {
  return setUps.get(JSON.stringify(setUp), () => {
    if ('obsparam' in setUp) {
      const warnings: string[] = [];
      const { observation, inputs } = readObsparam(setUp.obsparam, (text) => warnings.push(text));
      return { value: { observation, warnings }, paths: [setUp.obsparam, ...inputs] };
    }
    const { sky, warnings } = skyOf(setUp.catalogue);
    const observation = evenObservation(instrumentOf(setUp), sky, setUp.sampling);
    const paths = [setUp.layout?.path, setUp.catalogue].filter((file) => file !== undefined);
    return { value: { observation, warnings }, paths };
  });
}
