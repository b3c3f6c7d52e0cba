import { InputError, type Place } from '../../science/errors.ts';
import type { Contents } from './contents.ts';
import { elementCount, type IdlType } from './descriptors.ts';

/** Looks up what a pointer refers to. A null or dangling pointer refers to nothing. */
export type Heap = (index: number) => Contents | undefined;

const LONGEST_POINTER_CHAIN = 64;

/** A value in an IDL save file. Asking it for what it does not hold is an error naming its place. */
export class IdlValue {
  readonly type: IdlType;
  /** The fastest axis first. A scalar has none. */
  readonly dimensions: number[];
  readonly count: number;
  private readonly contents: Contents;
  private readonly heap: Heap;
  private readonly place: Place;

  private constructor(contents: Contents, heap: Heap, place: Place) {
    this.type = contents.descriptor.type;
    this.dimensions = contents.descriptor.dimensions;
    this.count = elementCount(this.dimensions);
    this.contents = contents;
    this.heap = heap;
    this.place = place;
  }

  /** Follows a scalar pointer to what it refers to. */
  static of(contents: Contents | undefined, heap: Heap, place: Place): IdlValue | undefined {
    let target = contents;
    for (let step = 0; target && step < LONGEST_POINTER_CHAIN; step++) {
      const { type, dimensions } = target.descriptor;
      if (type === 'undefined') break;
      if ((type !== 'pointer' && type !== 'object') || dimensions.length > 0) {
        return new IdlValue(target, heap, place);
      }
      target = heap(target.numbers?.(0, 1)[0] ?? 0);
    }
    return undefined;
  }

  /** In lower case. */
  fieldNames(): string[] {
    return this.contents.descriptor.fields.map(({ name }) => name);
  }

  optionalField(name: string, element = 0): IdlValue | undefined {
    const field = this.contents.structures?.[element]?.[this.fieldNames().indexOf(name)];
    return IdlValue.of(field, this.heap, this.placeOf(`.${name}`));
  }

  field(name: string, element = 0): IdlValue {
    const field = this.optionalField(name, element);
    if (field) return field;
    throw this.fault(`expected a structure with a value for "${name}", found none.`);
  }

  /** What one of an array of pointers refers to. */
  target(element: number): IdlValue {
    const isPointer = this.type === 'pointer' && element < this.count;
    const contents = isPointer ? this.heap(this.numbers(element, 1)[0]) : undefined;
    const target = IdlValue.of(contents, this.heap, this.placeOf(`[${element}]`));
    if (target) return target;
    throw this.fault(`expected a pointer to a value at index ${element}, found none.`);
  }

  /** Complex numbers are interleaved pairs, and integers are exact up to 2⁵³. */
  numbers(first = 0, count = this.count - first): Float64Array {
    if (!this.contents.numbers) throw this.fault(`expected numbers, found a ${this.type}.`);
    if (first + count > this.count) throw this.wrongCount(first + count);
    return this.contents.numbers(first, count);
  }

  number(): number {
    return this.numbers(0, 1)[0];
  }

  texts(): string[] {
    if (this.contents.texts) return this.contents.texts;
    throw this.fault(`expected text, found a ${this.type}.`);
  }

  text(): string {
    return this.texts()[0];
  }

  /** The value itself, if it has so many elements and is complex only where that is expected. */
  sized(count: number, kind: 'real' | 'complex' = 'real'): this {
    if (this.count !== count) throw this.wrongCount(count);
    if (this.type.startsWith('complex') === (kind === 'complex')) return this;
    throw this.fault(`expected ${kind} values, found ${this.type}.`);
  }

  fault(cause: string): InputError {
    return new InputError(cause, this.place);
  }

  private wrongCount(count: number): InputError {
    const found = this.dimensions.join(' × ') || '1';
    return this.fault(
      `expected ${count} values, found ${found}. Use the files of one observation from one run.`,
    );
  }

  private placeOf(suffix: string): Place {
    return { file: this.place.file, part: `${this.place.part}${suffix}` };
  }
}
