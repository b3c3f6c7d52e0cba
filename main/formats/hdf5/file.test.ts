import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { withHdf5 } from './file.ts';
import { readKeywords, writeKeywords } from './values.ts';

// Written by h5py: see scripts/peers/uvh5.py.
const FILTERS = join(import.meta.dirname, 'fixtures', 'filters.h5');
const SHAPE = [9, 23, 3];

const anyInterval = (length) =>
  fc
    .nat(length - 1)
    .chain((start) =>
      fc.integer({ min: 1, max: length - start }).map((count) => ({ start, count })),
    );

test.each(['plain', 'lzf', 'gzip', 'bitshuffle', 'bitshuffle-lz4', 'bitshuffle-zstd'])(
  'any box of a %s array holds what h5py wrote',
  (name) => {
    withHdf5(FILTERS, 'read', (file) => {
      const anyBox = fc.tuple(...SHAPE.map(anyInterval));
      const examples = [[SHAPE.map((count) => ({ start: 0, count }))]];
      const property = fc.property(anyBox, (box) => {
        const [rows, channels, polarizations] = box.map(({ start, count }) =>
          Array.from({ length: count }, (_, step) => start + step),
        );
        const expected = rows
          .flatMap((row) =>
            channels.flatMap((channel) =>
              polarizations.map(
                (polarization) => (row * SHAPE[1] + channel) * SHAPE[2] + polarization,
              ),
            ),
          )
          .flatMap((n) => [((n * n) % 50) - 9, 0 - 1000 * n]);
        const found = new Int32Array(expected.length);
        file.readInto(name, 'complexInt32', found, {
          start: box.map(({ start }) => start),
          count: box.map(({ count }) => count),
        });
        expect([...found]).toEqual(expected);
      });
      fc.assert(property, { examples });
    });
  },
);

test('other byte orders, variable-length text and attributes are read', () => {
  withHdf5(FILTERS, 'read', (file) => {
    expect([...file.readFloats('big-endian')]).toEqual([1.5, -2.25]);
    expect(file.readStrings('variable-text')).toEqual(['α', '', 'beta']);
    expect(file.attributeNames('big-endian')).toEqual(['unit']);
    expect(file.readString({ path: 'big-endian', attribute: 'unit' })).toBe('Jy');
  });
});

test('a wrong type, a missing dataset and an impossible size are named', () => {
  withHdf5(FILTERS, 'read', (file) => {
    expect(() => file.readFloats('variable-text')).toThrow(
      'variable-text: expected numbers, found values of type string',
    );
    expect(() => file.readNumber('absent')).toThrow('absent: expected this dataset');
    expect(() => file.readFloats('never-written')).toThrow('claims shape (1000000, 1000000)');
  });
});

test('a truncated file says how much is missing', () => {
  const path = join(scratchFolder(), 'cut.h5');
  const whole = readFileSync(FILTERS);
  writeFileSync(path, whole.subarray(0, 5000));
  expect(() => withHdf5(path, 'read', () => 0)).toThrow(
    `truncated: expected ${whole.length} bytes, found 5000`,
  );
});

test('keywords keep their types', () => {
  const path = join(scratchFolder(), 'keywords.h5');
  const keywords = {
    text: 'Δν',
    empty: '',
    none: null,
    flag: true,
    whole: -(2 ** 40),
    huge: 2n ** 62n + 1n,
    real: 0.1,
    complex: { real: 1, imaginary: -2 },
    list: [1, 2.5],
    words: ['a', 'bc'],
  };
  withHdf5(path, 'create', (file) => writeKeywords(file, 'extra', keywords));
  expect(withHdf5(path, 'read', (file) => readKeywords(file, 'extra'))).toEqual(keywords);
});
