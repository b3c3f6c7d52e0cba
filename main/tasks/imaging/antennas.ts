import { existsSync } from 'node:fs';
import { earthOrientation } from '../../formats/iers/table.ts';
import { beamFiles, requireBeamCovers } from '../../science/beams/beam.ts';
import { InputError } from '../../science/errors.ts';
import { peakOf } from '../../science/imaging/clean.ts';
import type { Field } from '../../science/imaging/field.ts';
import { type Antennas, type Exposure, primaryBeam } from '../../science/imaging/primary-beam.ts';
import type { Indices } from '../../science/numerics/indices.ts';
import { wrapAngle } from '../../science/numerics/vectors.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { Job } from '../framework/task.ts';
import { twinInstrument } from '../simulation/twin-instrument.ts';
import type { ImageParameters } from './parameters.ts';
import type { Sampling } from './sampling.ts';

/** The beam that `twin` would give most of the antennas. */
export function antennasOf(
  observed: VisibilityMetadata,
  given: ImageParameters,
  job: Job,
): Antennas {
  const { instrument, steering } = twinInstrument(
    observed,
    { wholeTiles: true, ...given },
    job.warn,
  );
  const counts = instrument.beams.map(
    (_, place) => [...instrument.beamOfAntenna].filter((own) => own === place).length,
  );
  const beam = instrument.beams[counts.indexOf(Math.max(...counts))];
  if (counts.length > 1)
    job.warn("The antennas' beams differ, and the commonest is taken for all.");
  if (given.beam && existsSync(given.beam)) job.addInput(given.beam);
  for (const file of beamFiles(beam)) job.addInput(file);
  requireBeamCovers(beam, observed.channels.frequency);
  return { beam, steering, observed };
}

function exposureOf(
  { censuses }: Sampling,
  { rows, channels }: VisibilityMetadata,
  chosen: Indices,
): Exposure {
  const times = new Map<number, Exposure['times'][number]>();
  for (const census of censuses) {
    census.rows.forEach((row, place) => {
      const value = wrapAngle(rows.lst[row] - rows.apparentRa[row] + Math.PI);
      const time = times.get(rows.timeJd[row]) ?? { row, value, weight: 0 };
      time.weight += census.rowWeights[place];
      times.set(rows.timeJd[row], time);
    });
  }
  const frequencies = Array.from(chosen, (channel, place) => ({
    value: channels.frequency[channel],
    weight: censuses.reduce((sum, { channelWeights }) => sum + channelWeights[place], 0),
  }));
  return { times: [...times.values()], frequencies };
}

/** The primary beam of a plane, which is blank below the limit. */
export function planeResponse(
  antennas: Antennas,
  plane: { field: Field; sampling: Sampling; metadata: VisibilityMetadata; channels: Indices },
  { beamLimit }: ImageParameters,
  job: Job,
): Float32Array {
  const { field, sampling, metadata, channels } = plane;
  const exposure = exposureOf(sampling, metadata, channels);
  const seen = { geometry: metadata, exposure, table: earthOrientation() };
  const response = primaryBeam(field, antennas, seen, () => job.checkpoint());
  const least = beamLimit * peakOf(response);
  if (least > 0) return response.map((power) => (power < least ? NaN : power));
  throw new InputError(
    'The primary beam is zero over the whole image, which may be below the horizon. Check --ra and --dec, or leave out --primary-beam.',
  );
}
