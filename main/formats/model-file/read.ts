import { InputError } from '../../science/errors.ts';
import { type KeyPath, ModelFault } from '../../science/vlbi/faults.ts';
import { type FitModel, SAMPLING_LIMITS } from '../../science/vlbi/fitting/description.ts';
import type { FileProbe } from '../files/access.ts';
import { decodeText } from '../text/decode.ts';
import { parseYaml, type YamlValue } from '../text/yaml.ts';
import { readDataChoice } from './data.ts';
import { readInstrument } from './instrument.ts';
import { readDerived, readParameters } from './parameters.ts';
import { countIn, plainWord, Section } from './section.ts';
import { quantityIn, readParts } from './sky.ts';

export interface ModelFile {
  model: FitModel;
  /** Runs `action`, and gives any `ModelFault` its line. */
  locating<T>(action: () => T): T;
}

const KEYS = [
  'title',
  'parameters',
  'sky',
  'data',
  'instrument',
  'derived',
  'image',
  'sampling',
] as const;

export function isModelFile({ head }: FileProbe): boolean {
  const text = decodeText(head) ?? '';
  const has = (key: string): boolean => new RegExp(`^${key}\\s*:`, 'im').test(text);
  return has('sky')
    ? has('data') || has('parameters')
    : has('parameters') && /\bprior\s*:/.test(text);
}

/** The value at the path, or the last one on the way to it. */
function valueAt(value: YamlValue, [key, ...rest]: Partial<KeyPath>): YamlValue {
  if (key === undefined) return value;
  if (typeof key === 'number') return valueAt(value.items().at(key) ?? value, rest);
  if (value.kind !== 'mapping') return value;
  const entries = value.entries();
  const typed = [...entries.keys()].find((name) => plainWord(name) === plainWord(key));
  const entry = entries.get(key) ?? entries.get(typed ?? key);
  return entry ? valueAt(entry, rest) : value;
}

function imageIn(value: YamlValue): FitModel['image'] {
  const section = new Section(value, ['fieldOfView', 'pixels']);
  return {
    fieldOfView: section.optional('fieldOfView', quantityIn),
    pixels: section.optional('pixels', (pixels) => countIn(pixels, 8, 1024)),
  };
}

function samplingIn(value: YamlValue): FitModel['sampling'] {
  const keys = Object.keys(SAMPLING_LIMITS) as (keyof typeof SAMPLING_LIMITS)[];
  const section = new Section(value, keys);
  return Object.fromEntries(
    section.keys.map((key) => {
      const [given, [least, most]] = [section.required(key), SAMPLING_LIMITS[key]];
      if (key !== 'targetAcceptance') return [key, countIn(given, least, most)];
      return [key, given.number('a number between 0 and 1', (rate) => rate > least && rate < most)];
    }),
  );
}

/** Nothing in the text is ever run: it holds names and numbers alone. */
export function parseModelFile(text: string, file: string): ModelFile {
  const root = parseYaml(text, file);
  if (root.kind !== 'mapping') throw root.mismatch('a model with "parameters", "sky" and "data"');
  const section = new Section(root, KEYS);
  const model: FitModel = {
    title: section.optional('title', (title) => title.text()),
    parameters: section.optional('parameters', readParameters) ?? {},
    sky: readParts(section.required('sky')),
    data: readDataChoice(section.required('data')),
    instrument: section.optional('instrument', readInstrument),
    derived: section.optional('derived', readDerived),
    image: section.optional('image', imageIn),
    sampling: section.optional('sampling', samplingIn),
  };
  return {
    // Through JSON, so that a key without a value is absent.
    model: JSON.parse(JSON.stringify(model)) as FitModel,
    locating(action) {
      try {
        return action();
      } catch (error) {
        if (!(error instanceof ModelFault)) throw error;
        throw new InputError(error.reason, valueAt(root, error.path).place);
      }
    },
  };
}
