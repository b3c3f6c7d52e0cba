import type { Beam, BeamPattern } from '../../science/beams/beam.ts';
import type { Pointing } from '../../science/beams/pointed-gaussian.ts';
import {
  type Beamformer,
  beamformer,
  DEAD_DELAY,
  steeringDelays,
} from '../../science/beams/tile.ts';
import { DEGREE } from '../../science/constants.ts';
import { UsageError } from '../../science/errors.ts';
import { linearFeeds } from '../../science/telescopes/telescope.ts';
import { coefficientFile } from '../mwa-beam/coefficients.ts';
import { type BeamReading, coefficientsFrom } from './files.ts';
import type { BeamOption, BeamOptions } from './options.ts';

const POINTING = ['azimuthDeg', 'elevationDeg'] as const;
export const TILE_OPTIONS = [...POINTING, 'delays', 'amplitudes'] as const;

/** Each model's name, and the options that it takes beside `xOrientation`. */
export const BEAM_MODELS = {
  uniform: [],
  airy: ['diameter'],
  gaussian: ['diameter', 'sigma'],
  'short-dipole': [],
  'woden-gaussian': ['fwhmDeg', 'referenceFrequency', ...POINTING],
  eda2: ['height'],
  'mwa-analytic': [...TILE_OPTIONS, 'height'],
  'mwa-fee': [...TILE_OPTIONS, 'coefficients', 'unnormalised', 'frequencyInterpolation'],
} as const satisfies Record<string, readonly BeamOption[]>;

export type BeamModel = keyof typeof BEAM_MODELS;

/** As WODEN and the RTS have it. */
const DIPOLE_HEIGHT = 0.3;

const pointingOf = ({ azimuthDeg = 0, elevationDeg = 90 }: BeamOptions): Pointing => ({
  azimuth: azimuthDeg * DEGREE,
  elevation: elevationDeg * DEGREE,
});

export function beamformerOf(options: BeamOptions): Beamformer {
  if (options.delays) {
    if (POINTING.every((key) => options[key] === undefined))
      return beamformer(options.delays, options.amplitudes);
    throw new UsageError('Give an MWA tile either delays or a pointing, not both.');
  }
  const delays = steeringDelays(pointingOf(options));
  if (Math.max(...delays) < DEAD_DELAY) return beamformer(delays, options.amplitudes);
  const need = `that takes a delay of ${Math.max(...delays)} steps, and it has ${DEAD_DELAY - 1}`;
  throw new UsageError(`An MWA tile cannot point so low: ${need}. Raise the elevation.`);
}

function dishPattern(model: 'airy' | 'gaussian', { diameter, sigma }: BeamOptions): BeamPattern {
  if (model === 'airy') {
    if (diameter) return { kind: 'airy', diameter };
    throw new UsageError('An Airy beam needs a diameter, in metres.');
  }
  if (diameter && !sigma) return { kind: 'gaussian-dish', diameter };
  if (sigma && !diameter)
    return { kind: 'gaussian', sigma, referenceFrequency: 1, spectralIndex: 0 };
  throw new UsageError('A Gaussian beam needs either a sigma in radians or a diameter in metres.');
}

function patternOf(model: BeamModel, options: BeamOptions, reading: BeamReading): BeamPattern {
  const { height = DIPOLE_HEIGHT, fwhmDeg = 20, referenceFrequency = 150e6 } = options;
  switch (model) {
    case 'uniform':
    case 'short-dipole':
      return { kind: model };
    case 'airy':
    case 'gaussian':
      return dishPattern(model, options);
    case 'woden-gaussian':
      return {
        kind: 'pointed-gaussian',
        fwhm: fwhmDeg * DEGREE,
        referenceFrequency,
        ...pointingOf(options),
      };
    case 'eda2':
      return { kind: 'ground-dipole', height };
    case 'mwa-analytic':
      return { kind: model, height, ...beamformerOf(options) };
    case 'mwa-fee': {
      const interpolation = options.frequencyInterpolation ?? 'nearest';
      return {
        kind: 'mwa-embedded',
        ...beamformerOf(options),
        coefficients: coefficientsFrom(
          coefficientFile(options.coefficients),
          { interpolation },
          reading,
        ),
        frequencyInterpolation: interpolation,
        normalisation: options.unnormalised ? 'none' : 'zenith',
      };
    }
  }
}

export function modelBeam(model: BeamModel, options: BeamOptions, reading: BeamReading): Beam {
  return {
    ...patternOf(model, options, reading),
    feeds: linearFeeds(options.xOrientation ?? 'east'),
    mount: /^(mwa|eda)/.test(model) ? 'phased' : 'fixed',
  };
}
