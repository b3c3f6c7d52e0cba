import { InputError, messageOf } from '../../science/errors.ts';
import { readText } from '../text/decode.ts';

export function readJson(file: string): unknown {
  const text = readText(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`this is not valid JSON (${messageOf(error).slice(0, 160)}).`, { file });
  }
}
