import { InputError } from '../../science/errors.ts';
import type { VariableStream } from './stream.ts';

/** Checked access to the first, or the current, value of each of a stream's variables. */
export class Variables {
  private readonly stream: VariableStream;
  private readonly when: 'current' | 'first';

  constructor(stream: VariableStream, when: 'current' | 'first') {
    this.stream = stream;
    this.when = when;
  }

  text(name: string): string | undefined {
    const value = this.stream.get(name, this.when);
    if (typeof value === 'object') throw this.fault(name, 'expected text, found numbers.');
    return value?.trim();
  }

  /** pyuvdata writes a list as the text `[a, b]`. */
  list(name: string): string[] | undefined {
    return this.text(name)?.slice(1, -1).split(', ');
  }

  optionalNumbers(name: string): Float64Array | undefined {
    const value = this.stream.get(name, this.when);
    if (typeof value === 'string') throw this.fault(name, 'expected numbers, found text.');
    if (!value || value.every(Number.isFinite)) return value;
    throw this.fault(name, 'expected finite numbers, found NaN or infinity.');
  }

  optionalNumber(name: string): number | undefined {
    return this.optionalNumbers(name)?.[0];
  }

  numbers(name: string, count: number): Float64Array {
    const values = this.optionalNumbers(name);
    if (values && values.length >= count) return values;
    throw this.fault(
      name,
      `expected ${count} value${count === 1 ? '' : 's'}, found ${values?.length ?? 'none'}.`,
    );
  }

  number(name: string): number {
    return this.numbers(name, 1)[0];
  }

  fault(name: string, cause: string): InputError {
    const record = this.when === 'current' ? `record ${this.stream.record + 1}, ` : '';
    return new InputError(cause, {
      file: this.stream.items.folder,
      part: `${record}variable "${name}"`,
    });
  }
}
