import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { parseCards } from './cards.ts';
import { FitsFile, withFits } from './file.ts';
import { readImage, readPixels } from './image.ts';
import { BITPIX_VALUES, product } from './numbers.ts';
import { FitsTable } from './table.ts';
import { expectExplainedDamage, fitsverify, hasFitsverify } from './testing/damage.ts';
import { type Card, encodeHeader } from './write-cards.ts';
import { type ColumnData, writeTable } from './write-table.ts';
import { writeFits, writeImage } from './writer.ts';

const ASTROPY = join(import.meta.dirname, 'fixtures', 'astropy.fits');

const parse = (...cards: string[]) => parseCards(cards.map((card) => card.padEnd(80)));
const reread = (cards: Card[]) =>
  parseCards(encodeHeader(cards).toString('latin1').match(/.{80}/g)!);

describe('cards', () => {
  test.each([
    ['CRVAL4  =    1.38995D+08 / Hz', 1.38995e8],
    ['CRVAL4  = -.5e-3/tight', -5e-4],
    ['CRVAL4= 7', 7],
    ['crval4   =  +7.', 7],
    ["CRVAL4  = 'O''Hara / x ' / name", "O'Hara / x"],
    ["CRVAL4  = 'Barnard's star'", "Barnard's star"],
    ["CRVAL4  = 'never closed", 'never closed'],
    ['CRVAL4  = J2000 / bare', 'J2000'],
    ['CRVAL4  =      / nothing', null],
    ['CRVAL4  = (1.5, -2)', { real: 1.5, imaginary: -2 }],
    ['CRVAL4  = 9223372036854775807', 9223372036854775807n],
  ])('reads %s', (card, value) => {
    expect(parse(card).values.get('CRVAL4')).toEqual(value);
  });

  test('commentary is never a keyword', () => {
    const { values, history } = parse('HISTORY AIPS WTSCAL = 2', 'COMMENT = 3', '        A = 1');
    expect([values.size, history]).toEqual([0, ['AIPS WTSCAL = 2']]);
  });

  test('any name keeps any value', () => {
    const text = fc.string({ unit: fc.constantFrom(..."ab '&/="), maxLength: 300, size: 'max' });
    const values = fc.oneof(
      text.map((value) => value.trimEnd()),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
      fc.boolean(),
    );
    const names = fc.constantFrom('A', 'DATE-MAP', 'lower', 'A LONG NAME', 'x'.repeat(44));
    const property = fc.property(names, values, (name, value) => {
      expect(reread([[name, value]]).values.get(name)).toBe(value);
    });
    fc.assert(property, { numRuns: 500 });
  });

  test('history is wrapped between words, and spelled in ASCII', () => {
    const { history } = reread([['HISTORY', `${'word '.repeat(20)}30°\n\nlast`]]);
    expect(history).toEqual([
      'word '.repeat(14).trim(),
      `${'word '.repeat(6)}30\\u00b0`,
      '',
      'last',
    ]);
  });
});

describe("astropy's", () => {
  test('long keywords and strings', () => {
    withFits(ASTROPY, ({ primary: { header } }) => {
      expect(header.text('a long name')).toBe("it's ".repeat(40).trim());
      expect(header.history).toBe('first\nsecond');
    });
  });

  test.each(BITPIX_VALUES)('image of BITPIX %i', (bitpix) => {
    withFits(ASTROPY, (file) => {
      const box = readImage(file.hdu(`bitpix${bitpix}`), { start: [1, 1, 1], count: [2, 2, 1] });
      expect([...box]).toEqual([17, 18, 21, 22]);
    });
  });

  test('scaled, blank and unsigned pixels', () => {
    withFits(ASTROPY, (file) => {
      expect([...readImage(file.hdu('SCALED'))]).toEqual([10.5, NaN, 11.5]);
      expect([...readPixels(file.hdu('UNSIGNED'), 0, new Float32Array(2))]).toEqual([1, 4e9]);
    });
  });

  test('binary table', () => {
    withFits(ASTROPY, (file) => {
      const table = new FitsTable(file.hdu('BINARY'));
      const numbers = (name) => [...table.numbers(name)];
      expect(['B', 'I', 'J', 'K', 'E', 'D'].map(numbers)).toEqual(Array(6).fill([1, 2, 100]));
      expect(['C', 'M'].map(numbers)).toEqual(Array(2).fill([1, 2, 3, -4, 0, 0.5]));
      expect(numbers('L')).toEqual([1, 0, 1]);
      expect([...table.bits('X', [1, 3])].join('')).toBe('01000000010010000000');
      expect(numbers('unsigned')).toEqual([0, 40000, 65535]);
      expect(numbers('holes')).toEqual([1, NaN, 3]);
      expect(table.column('matrix').dimensions).toEqual([3, 2]);
      expect([...table.numbers('matrix', 6, [1, 2])]).toEqual([6, 7, 8, 9, 10, 11]);
      expect(table.strings('A')).toEqual(['one', '', 'three']);
      for (const name of ['P', 'Q']) {
        expect(table.arrays(name).map((cell) => [...cell])).toEqual([[1], [], [2, 3, 4]]);
      }
      expect(() => table.numbers('A')).toThrow(/HDU 9 \(BINARY\), column "A": expected numbers/);
      expect(() => table.numbers('flux')).toThrow(/expected a column "flux", found only: L, X/);
    });
  });

  test('ASCII table', () => {
    withFits(ASTROPY, (file) => {
      const table = new FitsTable(file.hdu('ASCII'));
      expect([table.strings('name'), [...table.numbers('flux')]]).toEqual([
        ['a', 'bc'],
        [1.5, -2e-3],
      ]);
    });
  });

  test('file, damaged in any way, is explained', () => {
    expectExplainedDamage(ASTROPY, (path) => {
      const file = new FitsFile(path);
      const read = () => {
        for (const hdu of file.hdus()) {
          if (hdu.kind !== 'table') readImage(hdu);
          else {
            const table = new FitsTable(hdu);
            for (const { name } of table.columns) {
              void (table.column(name).type === 'A' ? table.strings(name) : table.arrays(name));
            }
          }
        }
      };
      return { read, close: () => file.close() };
    });
  });
});

test('any box of an image holds the pixels at its coordinates', () => {
  const path = join(scratchFolder(), 'image.fits');
  const spans = fc.array(fc.tuple(fc.nat(2), fc.integer({ min: 1, max: 3 }), fc.nat(2)), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.property(spans, fc.constantFrom(16, 32, 64, -32, -64), (parts, bitpix) => {
    const axes = parts.map(([before, count, after]) => before + count + after);
    const pixels = Array.from({ length: product(axes) }, (_, index) => index);
    writeFits(path, (writer) => writeImage(writer, { bitpix, axes }, [pixels]));
    const inside = pixels.filter((pixel) =>
      parts.every(([before, count], axis) => {
        const place = Math.floor(pixel / product(axes.slice(0, axis))) % axes[axis];
        return place >= before && place < before + count;
      }),
    );
    const slice = {
      start: parts.map(([before]) => before),
      count: parts.map(([, count]) => count),
    };
    expect([...withFits(path, (file) => readImage(file.primary, slice))]).toEqual(inside);
  });
  fc.assert(property);
});

test('a written table reads back, and passes fitsverify', () => {
  const path = join(scratchFolder(), 'table.fits');
  const columns: ColumnData[] = [
    ...[...'BIJKED'].map((type) => ({ name: type, type, repeat: 2, values: [1, 2, 3, 4] })),
    ...[...'CM'].map((type) => ({ name: type, type, values: [1, -2, 3, 0.5] })),
    { name: 'L', type: 'L', values: [0, 1] },
    { name: 'X', type: 'X', repeat: 9, values: [...'100000001011000000'].map(Number) },
  ];
  const names: ColumnData = { name: 'name', type: 'A', values: ['a', 'a longer one'] };
  writeFits(path, (writer) =>
    writeTable(writer, { name: 'ALL', rowCount: 2, columns: [names, ...columns] }),
  );
  withFits(path, (file) => {
    const table = new FitsTable(file.hdu('all'));
    expect(table.strings('name')).toEqual(names.values);
    for (const { name, values } of columns) expect([...table.numbers(name)]).toEqual(values);
  });
  if (hasFitsverify) expect(fitsverify(path)).toEqual([]);
});

test('a header with no END is refused at once', () => {
  const path = join(scratchFolder(), 'endless.fits');
  writeFileSync(
    path,
    Buffer.concat([Buffer.from('SIMPLE  = T'.padEnd(2880)), Buffer.alloc(28800)]),
  );
  expect(() => withFits(path, (file) => file.primary)).toThrow(
    /expected the header to close with an END card/,
  );
});
