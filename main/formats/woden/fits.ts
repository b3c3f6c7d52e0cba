import { DEGREE } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { wrapAngle } from '../../science/numerics/vectors.ts';
import type { Component } from '../../science/sky/component.ts';
import { fitsCatalogueTable } from '../catalogue-table/fits.ts';
import type { TableRow } from '../catalogue-table/table.ts';
import type { Hdu } from '../fits/file.ts';
import type { SkyContext } from '../sky-reader.ts';
import { orderWatcher, SKY_VALUES } from '../sky-values.ts';
import { mismatch } from '../text/fields.ts';
import { NamedCells, wodenSpectra } from './fits-spectra.ts';

// The LoBES table, as WODEN and hyperdrive extend it. Every angle but INTR_POL_ANGLE is in degrees.

/** By component. Their table is named, or else follows the main one. */
function readShapelets(main: Hdu): Map<string, number[]> {
  const shapelets = new Map<string, number[]>();
  const hdu = main.file.find('SHAPELET') ?? main.file.find(main.index + 1);
  if (!hdu) return shapelets;
  const table = fitsCatalogueTable(hdu);
  const cells = new NamedCells(table);
  const { order, coefficient } = SKY_VALUES;
  for (const row of table.rows()) {
    const terms = shapelets.get(cells.text(row, 'NAME')) ?? [];
    shapelets.set(cells.text(row, 'NAME'), terms);
    terms.push(
      cells.number(row, 'N1', order),
      cells.number(row, 'N2', order),
      cells.number(row, 'COEFF', coefficient),
    );
  }
  return shapelets;
}

function ellipseOf(cells: NamedCells, row: TableRow): Component['ellipse'] {
  const { width, angle } = SKY_VALUES;
  return [
    cells.number(row, 'MAJOR_DC', width) * DEGREE,
    cells.number(row, 'MINOR_DC', width) * DEGREE,
    cells.number(row, 'PA_DC', angle) * DEGREE,
  ];
}

export function* readWodenFits(hdu: Hdu, { warn }: SkyContext): Generator<Component> {
  const table = fitsCatalogueTable(hdu);
  const cells = new NamedCells(table);
  const spectraOf = wodenSpectra(hdu.file, cells, warn);
  const watchOrders = orderWatcher(warn);
  let shapelets: Map<string, number[]> | undefined;
  let previous: string | undefined;
  for (const row of table.rows()) {
    const [source, name, type] = ['UNQ_SOURCE_ID', 'NAME', 'COMP_TYPE'].map((title) =>
      cells.text(row, title),
    );
    if (!/^[PGS]$/.test(type)) throw mismatch('P, G or S under COMP_TYPE', type, row.place);
    const shapelet = type === 'S' ? (shapelets ??= readShapelets(hdu)).get(name) : undefined;
    if (type === 'S' && !shapelet)
      throw new InputError(`expected shapelet terms for "${name}", found none.`, row.place);
    watchOrders(shapelet, row.place);
    const ra = wrapAngle(cells.number(row, 'RA', SKY_VALUES.ra) * DEGREE);
    const dec = cells.number(row, 'DEC', SKY_VALUES.dec) * DEGREE;
    const ellipse = type === 'P' ? undefined : ellipseOf(cells, row);
    const own = source === previous ? name : source;
    previous = source;
    for (const [part, spectrum] of spectraOf(row).entries()) {
      yield {
        name: part === 0 ? own : `${name}_pol${part}`,
        source,
        ra,
        dec,
        ellipse,
        shapelet,
        ...spectrum,
      };
    }
  }
}
