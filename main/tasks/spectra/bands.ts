import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { beamDescription, loadBeam } from '../../formats/beams/description.ts';
import { type Beam, beamFiles, requireBeamCovers } from '../../science/beams/beam.ts';
import { tabulatedFrequencies } from '../../science/beams/coverage.ts';
import { UsageError } from '../../science/errors.ts';
import { extent, gather, type Indices } from '../../science/numerics/indices.ts';
import { type Band, type BandSettings, describeBand } from '../../science/spectra/band.ts';
import { COSMOLOGIES, type Cosmology } from '../../science/spectra/cosmology.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { Job } from '../framework/task.ts';
import { formatFrequency } from '../framework/wording.ts';
import type { SpectrumParameters } from './parameters.ts';

const RECEIVER_KELVINS = 100;

export function cosmologyOf(given: SpectrumParameters): Cosmology {
  const named = COSMOLOGIES[given.cosmology];
  return {
    ...named,
    hubble: given.hubble ?? named.hubble,
    matter: given.omegaMatter ?? named.matter,
    darkEnergy: given.omegaLambda,
  };
}

function openBeam(given: SpectrumParameters, frequencies: Float64Array, job: Job): Beam {
  let beam = loadBeam(beamDescription.parse(given), job.warn, extent(frequencies));
  const known = tabulatedFrequencies(beam);
  if (known?.length === 1 && beam.kind === 'tabulated' && !given.frequencyInterpolation) {
    job.warn(`The beam is known only at ${formatFrequency(known[0])}, and is used throughout.`);
    beam = loadBeam({ ...beamDescription.parse(given), frequencyInterpolation: 'nearest' });
  }
  for (const path of [given.beam, ...beamFiles(beam)].filter((name) => existsSync(name)))
    job.addInput(resolve(path));
  requireBeamCovers(beam, frequencies);
  return beam;
}

/** [window][channel] */
function receiverTemperatures(windows: Indices[], kelvins = [RECEIVER_KELVINS]): Float64Array[] {
  const total = windows.reduce((sum, { length }) => sum + length, 0);
  if (![1, windows.length, total].includes(kelvins.length)) {
    throw new UsageError(
      `--receiver-temperature: expected one value, one for each window (${windows.length}) or one for each channel (${total}); found ${kelvins.length}.`,
    );
  }
  let next = 0;
  return windows.map((channels, window) =>
    Float64Array.from(channels, () =>
      kelvins.length === total ? kelvins[next++] : kelvins[window % kelvins.length],
    ),
  );
}

export const measureBand = (input: BandSettings & { frequencies: Float64Array }): Band =>
  describeBand(input.frequencies, input);

export function describeBands(
  { channels, units }: VisibilityMetadata,
  windows: Indices[],
  given: SpectrumParameters,
  job: Job,
): Promise<Band[]> {
  const { taper, littleH, skyTemperature, skyIndex } = given;
  const receivers = receiverTemperatures(windows, given.receiverTemperature);
  const bands = windows.map((window) => gather(channels.frequency, window));
  const beam = openBeam(given, Float64Array.from(bands.flatMap((band) => [...band])), job);
  const cosmology = cosmologyOf(given);
  const settings = { beam, taper, cosmology, littleH, units, skyTemperature, skyIndex };
  return Promise.all(
    bands.map((frequencies, window) =>
      job.compute(measureBand, {
        ...settings,
        frequencies,
        receiverTemperature: receivers[window],
      }),
    ),
  );
}
