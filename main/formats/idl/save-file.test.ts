import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../science/numerics/random.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { IdlSaveFile, withIdlSave } from './save-file.ts';
import {
  array,
  encodeSave,
  pointer,
  pointers,
  scalar,
  structure,
  text,
  texts,
} from './testing/encode.ts';

function saved(bytes: Buffer) {
  const path = join(scratchFolder(), 'values.sav');
  writeFileSync(path, bytes);
  return path;
}

const anyLayout = fc.record({
  compressed: fc.boolean(),
  longOffsets: fc.boolean(),
  longArrays: fc.boolean(),
});

test('values in structures and behind pointers are read back, in every layout of the file', () => {
  const shorts = fc.array(fc.integer({ min: -32768, max: 32767 }), { minLength: 1 });
  const bytes = fc.uint8Array({ minLength: 1 });
  fc.assert(
    fc.property(
      anyLayout,
      shorts,
      bytes,
      fc.array(fc.string(), { minLength: 1 }),
      fc.double(),
      (layout, short, byte, names, real) => {
        const inner = structure({
          byte: array('byte', byte),
          names: texts(names),
          real: scalar('float64', real),
        });
        const outer = structure({
          inner,
          short: pointer(pointer(array('int16', short))),
          both: pointers([text('a'), inner]),
        });
        withIdlSave(saved(encodeSave({ outer }, layout)), (file) => {
          const value = file.variable('outer');
          expect([...value.field('short').numbers()]).toEqual(short);
          for (const copy of [value.field('inner'), value.field('both').target(1)]) {
            expect([...copy.field('byte').numbers()]).toEqual([...byte]);
            expect(copy.field('names').texts()).toEqual(names);
            expect(copy.field('real').number()).toBe(real);
          }
        });
      },
    ),
  );
});

test.each([false, true])(
  'any part of a long array is read, in any order (compressed: %s)',
  (compressed) => {
    const random = seededRandom(3);
    const values = Float32Array.from({ length: 200_000 }, () => random.normal());
    const path = saved(
      encodeSave({ samples: pointer(array('complex64', values, [100, 1000])) }, { compressed }),
    );
    withIdlSave(path, (file) => {
      const samples = file.variable('samples');
      expect(samples.dimensions).toEqual([100, 1000]);
      for (const [first, count] of [
        [0, 10],
        [30_000, 20_000],
        [50_000, 1],
        [20, 7],
        [99_990, 10],
        [40_000, 30_000],
      ]) {
        const expected = values.subarray(2 * first, 2 * (first + count));
        expect(
          samples.numbers(first, count).every((value, index) => value === expected[index]),
        ).toBe(true);
      }
    });
  },
);

test('a long compressed array is not inflated until its values are asked for', () => {
  const random = seededRandom(4);
  const samples = array(
    'float64',
    Float64Array.from({ length: 50_000 }, () => random.normal()),
  );
  const whole = encodeSave({ samples, after: text('intact') }, { compressed: true });
  withIdlSave(saved(whole.fill(0xff, 100_000, 300_000)), (file) => {
    expect(file.variable('after').text()).toBe('intact');
    expect(file.variable('samples').count).toBe(50_000);
    expect(() => file.variable('samples').numbers()).toThrow(/does not inflate/);
  });
});

test('a file that is empty, of another kind, cut short or larger than it can be is refused', () => {
  const whole = encodeSave({ samples: array('float32', [1, 2, 3]) });
  expect(() => new IdlSaveFile(saved(Buffer.alloc(0)))).toThrow('found an empty file');
  expect(() => new IdlSaveFile(saved(Buffer.from('SIMPLE  =')))).toThrow(
    'expected an IDL save file',
  );
  for (let length = 4; length <= whole.length - 16; length++) {
    expect(() => new IdlSaveFile(saved(whole.subarray(0, length)))).toThrow('cut short');
  }
  const boastful = saved(
    encodeSave({ samples: array('float64', [1], [40_000, 40_000]) }, { compressed: true }),
  );
  expect(() => withIdlSave(boastful, (file) => file.variable('samples'))).toThrow(
    'a size that fits in its record',
  );
});
