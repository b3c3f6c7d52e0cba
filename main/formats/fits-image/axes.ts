import type { Hdu } from '../fits/file.ts';
import { FitsTable } from '../fits/table.ts';
import { type Card, linearAxisCards } from '../fits/write-cards.ts';
import type { TableData } from '../fits/write-table.ts';

// Uneven axes are look-up tables: Greisen et al. (2006), A&A 446, 747, section 6.

/** The coordinates along an axis past the second, numbered from 1, in its own unit. */
export function axisCoordinates({ header, file }: Hdu, axis: number, length: number): number[] {
  const number = (key: string, fallback: number): number =>
    header.optionalNumber(key + String(axis)) ?? fallback;
  const step =
    header.optionalNumber(`CD${axis}_${axis}`) ??
    number('CDELT', 1) *
      (header.optionalNumber(`PC${axis}_${axis}`) ??
        header.optionalNumber(`PC0${axis}_0${axis}`) ??
        1);
  const values = Array.from(
    { length },
    (_, at) => number('CRVAL', 0) + (at + 1 - number('CRPIX', 1)) * step,
  );
  if (!header.optionalText(`CTYPE${axis}`)?.endsWith('-TAB')) return values;
  const table = new FitsTable(file.hdu(header.text(`PS${axis}_0`)));
  const listed = table.numbers(header.text(`PS${axis}_1`));
  const indexName = header.optionalText(`PS${axis}_2`);
  const indices = indexName ? table.numbers(indexName) : undefined;
  return values.map((value) => {
    const place = indices ? indices.indexOf(value) : value - 1;
    if (place in listed) return listed[place];
    throw header.fault(`expected an entry for each pixel in the table of axis ${axis}.`);
  });
}

export interface WrittenAxis {
  cards: Card[];
  table?: TableData;
}

/** Of a step: what a linear axis may be out by. */
const EVENNESS = 1e-3;

/** @param loneStep the step of an axis with one value */
export function writtenAxis(
  axis: number,
  { type, unit, loneStep = 1 }: { type: string; unit?: string; loneStep?: number },
  values: number[],
): WrittenAxis {
  const [first, count] = [values[0], values.length];
  const step = count > 1 ? (values[count - 1] - first) / (count - 1) : loneStep;
  const unitCard: Card = [`CUNIT${axis}`, unit];
  if (values.every((value, at) => Math.abs(value - first - at * step) < EVENNESS * Math.abs(step)))
    return { cards: [...linearAxisCards(axis, type, first, step), unitCard] };
  const name = `WCS-${type}`;
  return {
    cards: [
      ...linearAxisCards(axis, `${type}-TAB`, 1, 1),
      unitCard,
      [`PS${axis}_0`, name],
      [`PS${axis}_1`, type],
    ],
    table: {
      name,
      rowCount: 1,
      columns: [{ name: type, type: 'D', unit, repeat: count, dimensions: [1, count], values }],
    },
  };
}
