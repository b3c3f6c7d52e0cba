import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { type TileBeamOptions, tileBeams } from '../../formats/beams/metafits.ts';
import { beamOptions } from '../../formats/beams/options.ts';
import type { Metafits } from '../../formats/mwa/metafits.ts';
import { skyPreset } from '../../formats/presets/presets.ts';
import { readComponents, readSky } from '../../formats/sky-formats.ts';
import { beamFiles, requireBeamCovers } from '../../science/beams/beam.ts';
import { extent } from '../../science/numerics/indices.ts';
import type { Instrument, Observation } from '../../science/simulation/observation.ts';
import { POLARIMETRIES } from '../../science/simulation/polarimetry.ts';
import { SMEARINGS } from '../../science/simulation/smearing.ts';
import { chunkSizeFor, inOneChunk, type SkyChunks, skyInChunks } from '../../science/sky/chunks.ts';
import type { SkyModel } from '../../science/sky/sky-model.ts';
import { requireSkyCovers } from '../../science/sky/spectra.ts';
import type { Channels } from '../../science/visibilities/metadata.ts';
import { inputOption } from '../framework/parameters.ts';
import type { Job } from '../framework/task.ts';

/** The sky and the beam, for set-ups that do not name their own. */
export const modelParameters = {
  sky: inputOption('A sky model in any format; by default the bundled bright sources').optional(),
  beam: z
    .string()
    .min(1)
    .optional()
    .describe(
      "A model's name or a file, as for the beam command; by default chosen for the telescope",
    ),
  ...beamOptions,
  wholeTiles: z
    .boolean()
    .optional()
    .describe('For a metafits: pass over its dead dipoles, which is quicker'),
};

export type ModelParameters = z.output<z.ZodObject<typeof modelParameters>>;

export const observingParameters = {
  smearing: z
    .enum(SMEARINGS)
    .optional()
    .describe(
      'Average over each integration, each channel or both, and not at their centres alone',
    ),
  polarimetry: z
    .enum(POLARIMETRIES)
    .optional()
    .describe('iau is physically right, and the default except for an obsparam without tracking'),
};

export function loadSky({ sky }: ModelParameters, job: Job): SkyModel {
  return sky ? readSky(sky, job.warn) : skyPreset('bright');
}

export function loadSkyChunks({ sky }: ModelParameters, channels: Channels, job: Job): SkyChunks {
  if (!sky) return inOneChunk(skyPreset('bright'));
  return skyInChunks(
    (isAgain) => readComponents(sky, isAgain ? undefined : job.warn),
    chunkSizeFor(job.memoryBytes),
    (chunk) => requireSkyCovers(chunk, channels.frequency, { file: sky }),
  );
}

export const skyName = ({ sky }: ModelParameters): string =>
  sky ? basename(sky) : 'the bright sources';

export function bandOf({ frequency, width }: Channels): [number, number] {
  const [[low, high], half] = [extent(frequency), extent(width)[1] / 2];
  return [low - half, high + half];
}

/** The embedded-element model if its coefficients are to hand. */
export function tileModelOf({
  beam,
  tileModel,
  coefficients,
}: ModelParameters): TileBeamOptions['model'] {
  if (beam === 'mwa-fee' || beam === 'mwa-analytic') return beam;
  return tileModel ?? ((coefficients ?? process.env.MWA_BEAM_FILE) ? 'mwa-fee' : 'mwa-analytic');
}

export function beamsOfTiles(
  metafits: Metafits,
  given: ModelParameters,
  channels: Channels,
): Omit<Instrument, 'telescope'> {
  const { coefficients, frequencyInterpolation, wholeTiles } = given;
  const options = { coefficients, frequencyInterpolation, deadDipoles: !wholeTiles };
  return tileBeams(metafits, { ...options, model: tileModelOf(given), band: bandOf(channels) });
}

/** Records the beams' files, and refuses a band that a beam or the sky does not cover. */
export function admitModels(
  { beams, sky, channels }: Pick<Observation, 'beams' | 'sky' | 'channels'>,
  given: ModelParameters,
  job: Job,
): void {
  if (given.beam && existsSync(given.beam)) job.addInput(given.beam);
  for (const file of new Set(beams.flatMap(beamFiles))) job.addInput(file);
  for (const beam of beams) requireBeamCovers(beam, channels.frequency);
  requireSkyCovers(sky, channels.frequency, { file: given.sky ?? skyName(given) });
}
