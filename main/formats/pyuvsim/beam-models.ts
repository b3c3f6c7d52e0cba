import type { Beam } from '../../science/beams/beam.ts';
import { InputError } from '../../science/errors.ts';
import { parseXOrientation } from '../../science/telescopes/telescope.ts';
import { BEAM_MODELS, type BeamModel, modelBeam } from '../beams/models.ts';
import type { BeamOptions } from '../beams/options.ts';
import type { YamlValue } from '../text/yaml.ts';
import { spelt } from '../text/spelling.ts';
import { type BeamContext, beamPath, readBeamformer, readInterpolation } from './beam-files.ts';

/** The models that pyuvsim lacks, as a configuration spells them. */
export const MODEL_TYPES = ['woden_gaussian', 'eda2', 'mwa_analytic', 'mwa_fee'];

const keyOf = (option: string): string =>
  option === 'frequencyInterpolation' ? 'freq_interp_kind' : spelt(option, '_');

function readOptions(entry: YamlValue, model: BeamModel, context: BeamContext): BeamOptions {
  if (entry.kind !== 'mapping')
    return { frequencyInterpolation: readInterpolation(entry, context) };
  entry.warnOfOtherKeys(['type', ...BEAM_MODELS[model].map(keyOf), 'x_orientation'], context.warn);
  const acute = (key: string): number | undefined =>
    entry.get(key)?.number('degrees above 0 and up to 90', (angle) => angle > 0 && angle <= 90);
  const [file, orientation] = [entry.get('coefficients'), entry.get('x_orientation')];
  const xOrientation = orientation && parseXOrientation(orientation.text());
  if (orientation && !xOrientation) throw orientation.mismatch('east or north');
  return {
    fwhmDeg: acute('fwhm_deg'),
    referenceFrequency: entry.get('reference_frequency')?.positive('hertz'),
    azimuthDeg: entry.get('azimuth_deg')?.number('degrees'),
    elevationDeg: acute('elevation_deg'),
    height: entry.get('height')?.positive('metres'),
    ...readBeamformer(entry),
    coefficients: file && beamPath(file, context),
    unnormalised: entry.get('unnormalised')?.boolean(),
    frequencyInterpolation: readInterpolation(entry, context),
    xOrientation,
  };
}

/** Reads an entry whose type is one of {@link MODEL_TYPES}. Its keys are the flags of `beam`. */
export function readModelEntry(entry: YamlValue, context: BeamContext): Beam | undefined {
  const type = (entry.kind === 'scalar' ? entry : entry.get('type'))?.text().toLowerCase() ?? '';
  if (!MODEL_TYPES.includes(type.replace('-', '_'))) return undefined;
  const model = type.replace('_', '-') as BeamModel;
  const options = readOptions(entry, model, context);
  try {
    return modelBeam(model, options, context);
  } catch (error) {
    throw error instanceof InputError ? entry.fault(error.message) : error;
  }
}
