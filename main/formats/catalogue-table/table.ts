import { InputError, type Place } from '../../science/errors.ts';

export interface TableColumn {
  index: number;
  title: string;
  unit?: string;
  /** The Virtual Observatory's word for what it holds. */
  ucd?: string;
}

export interface TableRow {
  place: Place;
  cell(column: TableColumn): string | number;
  /** NaN for a blank. */
  number(column: TableColumn): number;
}

/** A table of sources in CSV, FITS or VOTable, before anything is known of what its columns mean. */
export interface CatalogueTable {
  place: Place;
  columns: TableColumn[];
  rows(): Iterable<TableRow>;
}

/** The one item with this title in any letter case, or else the one whose title contains it. */
export function matchTitle<T>(
  items: T[],
  titleOf: (item: T) => string,
  wanted: string,
  place: Place,
): T {
  const lower = wanted.toLowerCase();
  const tests = [
    (title: string): boolean => title === wanted,
    (title: string): boolean => title.toLowerCase() === lower,
    (title: string): boolean => title.toLowerCase().includes(lower) && !/^(_|e_)/.test(title),
  ];
  for (const test of tests) {
    const found = items.filter((item) => test(titleOf(item)));
    if (found.length === 1) return found[0];
  }
  const titles = items.slice(0, 60).map(titleOf).join(', ');
  throw new InputError(`expected one title that matches "${wanted}", found: ${titles}.`, place);
}
