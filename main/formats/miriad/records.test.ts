import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { MiriadItems } from './items.ts';
import { copyMiriad, miriadRecords } from './records.ts';
import { MiriadWriter } from './stream-writer.ts';
import { copyOf, fixture, newFolder, opened } from './testing/datasets.ts';

test('variables and items of every type and length, and flags, are read back', () => {
  const anyType = fc.constantFrom(...(['j', 'i', 'l', 'r', 'd', 'c'] as const));
  const anyPairs = fc.array(fc.tuple(fc.integer({ min: -9999, max: 9999 }), fc.nat(9)), {
    minLength: 1,
    maxLength: 40,
    size: 'max',
  });
  fc.assert(
    fc.property(
      anyType,
      fc.array(anyPairs, { minLength: 1 }),
      fc.string(),
      (type, records, text) => {
        const folder = newFolder();
        const writer = new MiriadWriter(folder);
        for (const pairs of records) {
          writer.set('note', 'a', text);
          writer.set('corr', type, pairs.flat());
          writer.addFlags(Uint8Array.from(pairs, ([, bit]) => bit % 2));
          writer.endRecord();
        }
        writer.setItem('table', records[0].flat(), type);
        writer.finish();
        writer.close();
        const found = Array.from(miriadRecords(folder), (record) => [
          record.get('note'),
          record.get('corr'),
          record.flags,
        ]);
        expect(found).toEqual(
          records.map((pairs) => [
            text,
            Float64Array.from(pairs.flat()),
            Uint8Array.from(pairs, ([, bit]) => bit % 2),
          ]),
        );
        expect(new MiriadItems(folder).get('table')).toEqual(Float64Array.from(records[0].flat()));
      },
    ),
  );
});

test('a copy can drop records, change variables and flags, and replace items', () => {
  let count = 0;
  const folder = copyOf('scaled-and-ragged', {
    items: { history: 'Edited.\n', obstype: null, nsols: [4, 'i'] },
    edit(record) {
      record.flags?.fill(1, 0, 1);
      count++;
      if (count === 1) return null;
      return count === 2 ? { source: 'moved' } : undefined;
    },
  });
  const items = new MiriadItems(folder);
  expect([items.text('history'), items.get('obstype'), items.number('nsols')]).toEqual([
    'Edited.\n',
    undefined,
    4,
  ]);
  const found = Array.from(miriadRecords(folder), (record) => [
    record.get('source'),
    record.get('telescop'),
    record.flags?.[0],
  ]);
  expect(found).toEqual([
    ['moved', 'Testbed', 1],
    ...Array<unknown>(9).fill(['3c286', 'Testbed', 1]),
  ]);
});

test('a copy that fails leaves nothing, and never replaces a folder', () => {
  const folder = newFolder();
  expect(() =>
    copyMiriad(fixture('drift-past-255'), folder, { edit: () => ({ source: 1 }) }),
  ).toThrow('Expected text');
  expect(existsSync(folder)).toBe(false);
  const existing = copyOf('drift-past-255');
  expect(() => copyMiriad(existing, existing)).toThrow();
  expect(existsSync(join(existing, 'visdata'))).toBe(true);
});

test.skipIf(!hasRealData)(
  "a copy of MIRIAD's own dataset keeps its data and calibration tables",
  () => {
    const [original, folder] = [realData('miriad', 'atca_miriad'), newFolder()];
    copyMiriad(original, folder);
    expectSameVisibilities(opened(folder), opened(original), { data: 0 });
    expect(readFileSync(join(folder, 'gains'))).toEqual(readFileSync(join(original, 'gains')));
    const items = new MiriadItems(folder);
    expect([items.number('ngains'), items.number('interval'), items.text('senmodel')]).toEqual([
      12,
      0.5,
      'GSV',
    ]);
    expect(items.bytes('freqs')).toEqual(new MiriadItems(original).bytes('freqs'));
  },
);
