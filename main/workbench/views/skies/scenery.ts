import { basename } from 'node:path';
import { z } from 'zod';
import { type Beam, beamFiles, standardBeam } from '../../../science/beams/beam.ts';
import { range } from '../../../science/numerics/indices.ts';
import type { SteeredMount } from '../../../science/simulation/steering.ts';
import type { SkyModel } from '../../../science/sky/sky-model.ts';
import { stokesAt } from '../../../science/sky/spectra.ts';
import type { PhaseCentre, VisibilityMetadata } from '../../../science/visibilities/metadata.ts';
import { cachedDataset } from '../subjects/datasets.ts';
import { resolveSetUp } from '../subjects/set-up.ts';
import { subjectSchema } from '../subjects/subject.ts';
import { chosenSky, skyChoice } from './choice.ts';

export const scenerySchema = z.object({
  subject: subjectSchema,
  /** What a dataset is shown under. A set-up has a sky of its own. */
  sky: skyChoice.optional(),
  frequency: z.number().positive(),
});

export interface Target {
  name: string;
  ra: number;
  dec: number;
}

export interface Scenery {
  sky: SkyModel;
  rows: Int32Array;
  beam?: Beam;
  /** Follows the beam's name. */
  remark: string;
  /** Where a beam that is not fixed to the ground points. */
  followed?: Target & { mount: SteeredMount };
  phaseCentres: Target[];
}

const BEAM_NAMES: Partial<Record<Beam['kind'], string>> = {
  airy: 'Airy',
  gaussian: 'Gaussian',
  'gaussian-dish': 'Gaussian',
  'mwa-analytic': 'MWA analytic',
  'mwa-embedded': 'MWA embedded element',
};

export function describeBeam(beam: Beam): string {
  if (beam.kind === 'tabulated') return basename(beamFiles(beam)[0]);
  const name = BEAM_NAMES[beam.kind] ?? beam.kind.replaceAll('-', ' ');
  return 'diameter' in beam ? `${name}, ${Number(beam.diameter.toPrecision(4))} m` : name;
}

/** A data file names no beam, but dishes of a known size that stare upwards imply one. */
function impliedBeam({ telescope, phaseCentres }: VisibilityMetadata): Beam | undefined {
  const [{ diameter, mount }] = telescope.antennas;
  const staresUp = phaseCentres.every(({ kind }) => kind === 'unprojected');
  if (!diameter || mount === 'phased' || !staresUp) return undefined;
  return standardBeam({ kind: 'airy', diameter });
}

const targetsOf = (centres: (PhaseCentre | undefined)[]): Target[] =>
  centres.flatMap((centre) =>
    centre?.kind === 'sidereal' ? [{ name: centre.name, ra: centre.ra, dec: centre.dec }] : [],
  );

export function sceneryOf({ subject, sky = {} }: z.output<typeof scenerySchema>): Scenery {
  if ('paths' in subject) {
    const { metadata } = cachedDataset(subject.paths);
    const phaseCentres = targetsOf(metadata.phaseCentres);
    return { ...chosenSky(sky), beam: impliedBeam(metadata), remark: ' (assumed)', phaseCentres };
  }
  const { setUp } = subject;
  const { observation } = resolveSetUp(setUp);
  const { beams, steering, centres = [] } = observation;
  const followed = targetsOf([steering?.target ?? centres.at(0)]).at(0);
  return {
    sky: observation.sky,
    rows: 'obsparam' in setUp ? range(0, observation.sky.names.length) : chosenSky(setUp).rows,
    beam: beams[0],
    remark: beams.length > 1 ? ` (first of ${beams.length})` : '',
    followed: steering && followed && { ...followed, mount: steering.mount },
    phaseCentres: targetsOf(centres.slice(0, 1)),
  };
}

const fluxes = new WeakMap<SkyModel, { frequency: number; flux: Float64Array }>();

/** Stokes I of every component, in Jy. */
export function fluxAt(sky: SkyModel, frequency: number): Float64Array {
  const known = fluxes.get(sky);
  if (known?.frequency === frequency) return known.flux;
  const stokes = stokesAt(sky, range(0, sky.names.length), Float64Array.of(frequency));
  const flux = sky.ra.map((_, at) => stokes[4 * at]);
  fluxes.set(sky, { frequency, flux });
  return flux;
}
