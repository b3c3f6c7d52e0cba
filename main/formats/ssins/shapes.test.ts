import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { readShapes } from './shapes.ts';

function shapesIn(text: string) {
  const path = join(scratchFolder(), 'shapes.yml');
  writeFileSync(path, text);
  return readShapes(path);
}

test.each(['TV6: [174e6, 181e6]', 'shape_dict:\r\n  TV6:\r\n  - 1.81e+8\r\n  - 174000000.0\r\n'])(
  '%j is a band',
  (text) => {
    expect(shapesIn(text)).toEqual([{ name: 'TV6', frequency: [174e6, 181e6] }]);
  },
);

test.each([
  ['TV6: [174, 181]', 'Write 174 MHz as 174e6'],
  ['TV6: [174e6]', 'expected two frequencies in Hz, found 1'],
  ['TV6: [174e6, high]', 'a frequency in Hz'],
  ['{}', 'TV6: [174e6, 181e6]'],
])('%j is explained', (text, message) => {
  expect(() => shapesIn(text)).toThrow(message);
});

test.skipIf(!hasRealData)("SSINS's own dictionary for HERA is read", () => {
  const shapes = readShapes(realData('flags', 'HERA_shape_dict.yml'));
  expect(shapes).toContainEqual({ name: 'TV4', frequency: [174e6, 182e6] });
});
