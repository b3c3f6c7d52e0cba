import { isUsableJd } from '../../science/astrometry/time.ts';
import type { Column, Row, Table } from '../text/table.ts';

// What the text tables of VLBI have in common.

const WAVELENGTHS = {
  lambda: 1,
  kl: 1e3,
  klambda: 1e3,
  ml: 1e6,
  mlambda: 1e6,
  gl: 1e9,
  glambda: 1e9,
};
const JANSKYS = { Jy: 1, mJy: 1e-3 };

/** Reads one quantity from any row. */
export type Cell = (row: Row) => number;

export function scaledCell(
  table: Table,
  column: Column,
  expected: string,
  units: Record<string, number>,
  accepts?: (value: number) => boolean,
): Cell {
  const factor = table.unitFactor(column, units);
  return (row) => factor * table.number(row, column, expected, accepts);
}

/** @param unit of a column that names none, in wavelengths */
export function uvCell(table: Table, key: string, unit = 1): Cell {
  const column = table.requiredColumn(new RegExp(`^${key}$`), key);
  const cell = scaledCell(table, column, 'a length in wavelengths', WAVELENGTHS);
  return (row) => cell(row) * (column.unit ? 1 : unit);
}

export const fluxCell = (table: Table, column: Column): Cell =>
  scaledCell(table, column, 'a flux density', JANSKYS);

export const noiseCell = (table: Table, column: Column): Cell =>
  scaledCell(table, column, 'a noise above zero', JANSKYS, (value) => value > 0);

/** The Julian date of a row whose time counts hours from a midnight. */
export function timeAt(table: Table, row: Row, column: Column, midnightJd: number): number {
  const isUsable = (hours: number): boolean => isUsableJd(midnightJd + hours / 24);
  return midnightJd + table.number(row, column, 'a time in hours', isUsable) / 24;
}
