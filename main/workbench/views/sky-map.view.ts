import { z } from 'zod';
import { SKY_PRESETS, skyPreset } from '../../formats/presets/presets.ts';
import { type Beam, beamPower, standardBeam } from '../../science/beams/beam.ts';
import { DEGREE } from '../../science/constants.ts';
import { gather, range } from '../../science/numerics/indices.ts';
import type { SkyModel } from '../../science/sky/sky-model.ts';
import { stokesAt } from '../../science/sky/spectra.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { cachedDataset } from './subjects/datasets.ts';
import { resolveSetUp } from './subjects/set-up.ts';
import { type Subject, subjectSchema } from './subjects/subject.ts';
import { defineView } from './view.ts';

export interface BeamMap {
  description: string;
  /** Radians between samples, in both angles. */
  zenithStep: number;
  azimuthStep: number;
  /** [zenith angle from 0 to 90°][azimuth from north through east], 1 at the peak. */
  power: Float32Array;
}

export interface SkyMap {
  /** The brightest sources, in descending order. */
  names: string[];
  ra: Float64Array;
  dec: Float64Array;
  /** Stokes I, in Jy. */
  flux: Float64Array;
  sourceCount: number;
  beam: BeamMap | null;
  phaseCentres: { name: string; ra: number; dec: number }[];
}

const MOST_SOURCES = 10_000;
const ZENITH_STEPS = 450;
const AZIMUTH_STEPS = 72;

const BEAM_NAMES: Partial<Record<Beam['kind'], string>> = {
  airy: 'Airy',
  gaussian: 'Gaussian',
  'gaussian-dish': 'Gaussian',
};

function describeBeam(beam: Beam): string {
  const name = BEAM_NAMES[beam.kind] ?? beam.kind.replaceAll('-', ' ');
  return 'diameter' in beam ? `${name}, ${Number(beam.diameter.toPrecision(4))} m` : name;
}

function beamMapOf(beam: Beam, frequency: number, remark: string): BeamMap {
  const [zenithStep, azimuthStep] = [90 / ZENITH_STEPS, 360 / AZIMUTH_STEPS].map(
    (step) => step * DEGREE,
  );
  const directions = new Float64Array(3 * (ZENITH_STEPS + 1) * AZIMUTH_STEPS);
  for (let index = 0; 3 * index < directions.length; index++) {
    const zenithAngle = Math.floor(index / AZIMUTH_STEPS) * zenithStep;
    const azimuth = (index % AZIMUTH_STEPS) * azimuthStep;
    const across = Math.sin(zenithAngle);
    const up = Math.max(Math.cos(zenithAngle), Number.EPSILON);
    directions.set([across * Math.sin(azimuth), across * Math.cos(azimuth), up], 3 * index);
  }
  const power = Float32Array.from(beamPower(beam, directions, frequency));
  return { description: describeBeam(beam) + remark, zenithStep, azimuthStep, power };
}

/** A data file names no beam, but dishes of a known size that stare upwards imply one. */
function impliedBeam({ telescope, phaseCentres }: VisibilityMetadata): Beam | undefined {
  const [{ diameter, mount }] = telescope.antennas;
  const staresUp = phaseCentres.every(({ kind }) => kind === 'unprojected');
  if (!diameter || mount === 'phased' || !staresUp) return undefined;
  return standardBeam({ kind: 'airy', diameter });
}

type Scenery = Pick<SkyMap, 'beam' | 'phaseCentres'> & { sky: SkyModel };

function sceneryOf(subject: Subject, frequency: number): Scenery {
  if ('setUp' in subject) {
    const { sky, beams } = resolveSetUp(subject.setUp).observation;
    const remark = beams.length > 1 ? ` (first of ${beams.length})` : '';
    return { sky, beam: beamMapOf(beams[0], frequency, remark), phaseCentres: [] };
  }
  const { metadata } = cachedDataset(subject.paths);
  const beam = impliedBeam(metadata);
  return {
    sky: skyPreset(SKY_PRESETS[0]),
    beam: beam ? beamMapOf(beam, frequency, ' (assumed)') : null,
    phaseCentres: metadata.phaseCentres.flatMap((centre) =>
      centre.kind === 'sidereal' ? [{ name: centre.name, ra: centre.ra, dec: centre.dec }] : [],
    ),
  };
}

/** What does not change as the sky turns. A dataset is shown under the bright sources. */
export default defineView({
  parameters: z.object({ subject: subjectSchema, frequency: z.number().positive() }),
  compute({ subject, frequency }): SkyMap {
    const { sky, ...scenery } = sceneryOf(subject, frequency);
    const sources = range(0, sky.names.length);
    const flux = stokesAt(sky, sources, Float64Array.of(frequency)).filter((_, at) => at % 4 === 0);
    const strength = flux.map((value) => Math.abs(value) || 0);
    const shown = sources.sort((a, b) => strength[b] - strength[a]).slice(0, MOST_SOURCES);
    return {
      ...scenery,
      names: Array.from(shown, (source) => sky.names[source]),
      ra: gather(sky.ra, shown),
      dec: gather(sky.dec, shown),
      flux: gather(flux, shown),
      sourceCount: sky.names.length,
    };
  },
});
