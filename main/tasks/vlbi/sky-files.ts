import { InputError, type Warn } from '../../science/errors.ts';
import type { Model } from '../../science/models/model.ts';

export function readSkyPart(file: string, _warn?: Warn): Model {
  throw new InputError('this is not in any format that Fringeworks reads.', { file });
}
