import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import type { Beam } from '../../science/beams/beam.ts';
import type { Interval } from '../../science/beams/spectral-axis.ts';
import { ignoreWarnings, InputError, type Warn } from '../../science/errors.ts';
import { isBeamfits } from '../beamfits/read.ts';
import { type FileProbe, probeFile } from '../files/access.ts';

import { isHdf5 } from '../hdf5/file.ts';
import { identify } from '../mwa/file-set.ts';
import { readMetafits } from '../mwa/metafits.ts';
import { isTelescopeConfig, readTelescopeConfig } from '../pyuvsim/telescope-config.ts';
import { spelt } from '../text/spelling.ts';
import { type BeamReading, openedFiles, tabulatedBeam } from './files.ts';
import { commandedDelays, dipoleAmplitudes } from './metafits.ts';
import { BEAM_MODELS, beamformerOf, type BeamModel, modelBeam, TILE_OPTIONS } from './models.ts';
import { type BeamOption, beamOptions, type BeamOptions } from './options.ts';

const MODELS = Object.keys(BEAM_MODELS) as BeamModel[];
const FILES = 'a beamfits file, MWA coefficients, a metafits or a telescope configuration';

export const beamDescription = z.object({
  beam: z
    .string()
    .min(1)
    .meta({ positional: true, description: `a model (${MODELS.join(', ')}); or ${FILES}` }),
  ...beamOptions,
});

export type BeamDescription = z.output<typeof beamDescription>;

/** A way to a beam, and the options that it heeds. */
interface Source {
  options: readonly BeamOption[];
  read: () => Beam;
}

const fromModel = (model: BeamModel, options: BeamOptions, reading: BeamReading): Source => ({
  options: [...BEAM_MODELS[model], 'xOrientation'],
  read: () => modelBeam(model, options, reading),
});

function fromMetafits(file: string, options: BeamOptions, reading: BeamReading): Source {
  const metafits = readMetafits(file);
  const wanted = options.tile?.toLowerCase();
  const tile = metafits.tiles.find(
    ({ name, number }) => wanted === name.toLowerCase() || wanted === String(number),
  );
  if (wanted !== undefined && !tile) {
    const example = `${metafits.tiles[0].name} or ${metafits.tiles[0].number}`;
    throw new InputError(
      `expected one of its tiles, such as ${example}, found "${options.tile}".`,
      { file },
    );
  }
  const settings = {
    delays: commandedDelays(metafits),
    amplitudes: tile && dipoleAmplitudes(tile),
    azimuthDeg: undefined,
    elevationDeg: undefined,
  };
  const model = fromModel(options.tileModel ?? 'mwa-fee', { ...options, ...settings }, reading);
  return {
    ...model,
    options: ['tile', 'tileModel', ...model.options.filter((key) => !(key in settings))],
  };
}

function fromDipolePattern(
  file: string,
  coupling: string,
  options: BeamOptions,
  reading: BeamReading,
): Source {
  const { frequencyInterpolation } = options;
  const tile = {
    ...beamformerOf(options),
    couplingFile: resolve(coupling),
    hasCrossCoupling: true,
  };
  return {
    options: [...TILE_OPTIONS, 'coupling', 'frequencyInterpolation'],
    read: () => tabulatedBeam(file, { tile, frequencyInterpolation }, reading),
  };
}

function configuredBeam(file: string, id: number | undefined, { warn, band }: BeamReading): Beam {
  const { beams } = readTelescopeConfig(file, warn, band);
  const ids = [...beams.keys()];
  const beam = beams.get(id ?? ids[0]);
  if (!beam)
    throw new InputError(`expected one of its beams (${ids.join(', ')}), found ${id ?? 'none'}.`, {
      file,
    });
  if (id === undefined && ids.length > 1)
    warn(`${file}: of its ${ids.length} beams, beam ${ids[0]} is used.`);
  return beam;
}

export const isMetafits = (probe: FileProbe): boolean => identify(probe)?.role === 'metafits';

function sourceOf({ beam: name, ...options }: BeamDescription, reading: BeamReading): Source {
  const model = MODELS.find((known) => known === name.toLowerCase().replaceAll('_', '-'));
  if (model) return fromModel(model, options, reading);
  if (!existsSync(name) && !/[./\\]/.test(name)) {
    throw new InputError(`Expected a model (${MODELS.join(', ')}) or a file, found "${name}".`);
  }
  if (!existsSync(name) && /\.(h5|hdf5)$/i.test(name))
    return fromModel('mwa-fee', { coefficients: name }, reading);
  const probe = probeFile(name);
  if (isHdf5(probe)) return fromModel('mwa-fee', { ...options, coefficients: name }, reading);
  if (isMetafits(probe)) return fromMetafits(name, options, reading);
  if (options.coupling && !isBeamfits(probe))
    return fromDipolePattern(name, options.coupling, options, reading);
  if (isBeamfits(probe) || /\.beamfits$/i.test(name)) {
    return {
      options: ['frequencyInterpolation'],
      read: () =>
        tabulatedBeam(name, { frequencyInterpolation: options.frequencyInterpolation }, reading),
    };
  }
  if (!isTelescopeConfig(probe))
    throw new InputError(`expected ${FILES}, found something else.`, { file: name });
  return { options: ['beamId'], read: () => configuredBeam(name, options.beamId, reading) };
}

/**
 * The beam that a description means. Text alone is a model's name or a file's path.
 *
 * @param band where the beam will be evaluated, in hertz, so that less of a file need be read
 */
export function loadBeam(
  given: BeamDescription | string,
  warn: Warn = ignoreWarnings,
  band?: Interval,
): Beam {
  const description = typeof given === 'string' ? { beam: given } : given;
  const { options, read } = sourceOf(description, { warn, band, ...openedFiles() });
  const beam = read();
  for (const key of Object.keys(beamOptions) as BeamOption[]) {
    if (description[key] === undefined || options.includes(key)) continue;
    warn(`--${spelt(key, '-')} has no effect on ${description.beam}.`);
  }
  return beam;
}
