import { SPEED_OF_LIGHT } from '../../science/constants.ts';
import { describePlace, InputError, type Warn } from '../../science/errors.ts';
import {
  entriesOf,
  listedSpectrum,
  type Spectrum,
  type Stokes,
} from '../../science/sky/component.ts';
import { fitsCatalogueTable } from '../catalogue-table/fits.ts';
import type { CatalogueTable, TableColumn, TableRow } from '../catalogue-table/table.ts';
import type { FitsFile } from '../fits/file.ts';
import { mismatch, type Rule } from '../text/fields.ts';

/** Every power law of the format is referred to this frequency. */
export const WODEN_FREQUENCY = 200e6;

/** WODEN's polarization angle is that at zero wavelength, and ours that at the reference. */
export const faradayAngle = (rotationMeasure: number, frequency: number): number =>
  rotationMeasure * (SPEED_OF_LIGHT / frequency) ** 2;

/** [ν, flux] */
type Fluxes = [number, number][];

/** A table's cells by title. */
export class NamedCells {
  readonly #columns: Map<string, TableColumn>;
  readonly #listed: [number, TableColumn][];

  constructor({ columns }: CatalogueTable) {
    this.#columns = new Map(columns.map((column) => [column.title.toUpperCase(), column]));
    this.#listed = columns.flatMap((column): [number, TableColumn][] => {
      const megahertz = /^(?:[QUVP]_)?INT_FLX_?(\d+(?:\.\d*)?)$/i.exec(column.title)?.[1];
      return Number(megahertz) > 0 ? [[Number(`${megahertz}e6`), column]] : [];
    });
  }

  text(row: TableRow, title: string): string {
    const column = this.#columns.get(title);
    return column ? String(row.cell(column)).trim() : '';
  }

  /** NaN if it is blank or absent. */
  optional(row: TableRow, title: string): number {
    const column = this.#columns.get(title);
    return column ? row.number(column) : NaN;
  }

  number(
    row: TableRow,
    title: string,
    rule: Rule = { expected: 'a number' },
    fallback = NaN,
  ): number {
    const given = this.optional(row, title);
    const value = Number.isNaN(given) ? fallback : given;
    if (Number.isFinite(value) && (rule.accepts?.(value) ?? true)) return value;
    throw mismatch(`${rule.expected} under ${title}`, this.text(row, title), row.place);
  }

  fluxes(row: TableRow): Fluxes {
    const listed = this.#listed.map(([frequency, column]): [number, number] => [
      frequency,
      row.number(column),
    ]);
    return listed.filter(([, flux]) => Number.isFinite(flux));
  }
}

const times = ([i, q, u, v]: Stokes, flux: number): Stokes => [
  i * flux,
  q * flux,
  u * flux,
  v * flux,
];

function fromList(fluxes: Fluxes, unit: Stokes, row: TableRow): Spectrum {
  if (fluxes.length > 0)
    return listedSpectrum(
      'list',
      fluxes.map(([frequency, flux]) => [frequency, ...times(unit, flux)]),
    );
  throw new InputError('expected listed fluxes for this component, found none.', row.place);
}

function fromLaw(
  cells: NamedCells,
  row: TableRow,
  prefix: string,
  type: string,
  unit: Stokes,
): Spectrum {
  const number = (title: string): number =>
    cells.number(row, `${prefix}${title}_${type.toUpperCase()}`);
  return {
    stokes: times(unit, number('NORM_COMP')),
    referenceFrequency: WODEN_FREQUENCY,
    spectralIndex: number('ALPHA'),
    terms: type === 'cpl' ? [number('CURVE')] : undefined,
  };
}

/** Adds a polarized part to a spectrum of the same shape, and says whether it could. */
function absorb(whole: Spectrum, part: Spectrum): boolean {
  const shapeOf = (spectrum: Spectrum): string =>
    String(
      spectrum.form
        ? entriesOf(spectrum).map(([frequency]) => frequency)
        : [spectrum.spectralIndex, spectrum.terms],
    );
  if (whole.form !== part.form || shapeOf(whole) !== shapeOf(part)) return false;
  const added = entriesOf(part);
  const sums = entriesOf(whole).map((entry, at) =>
    entry.map((value, place) => (place > 0 ? value + added[at][place] : value)),
  );
  Object.assign(whole, whole.form ? listedSpectrum('list', sums) : { stokes: sums[0].slice(1) });
  whole.rotationMeasure ||= part.rotationMeasure;
  return true;
}

/**
 * Gives a function from a row to its spectra. Polarization with a spectrum unlike that of Stokes I
 * comes as a further one, in which I is zero.
 */
export function wodenSpectra(
  file: FitsFile,
  cells: NamedCells,
  warn: Warn,
): (row: TableRow) => Spectrum[] {
  let hasWarned = false;
  /** WODEN's own converter has left curved power laws blank, with only a listed flux. */
  function intensityType(row: TableRow): string {
    const type = cells.text(row, 'MOD_TYPE').toLowerCase();
    const isBlank =
      type.endsWith('pl') && Number.isNaN(cells.optional(row, `NORM_COMP_${type.toUpperCase()}`));
    if (!isBlank || cells.fluxes(row).length === 0) return type;
    if (!hasWarned)
      warn(
        `${describePlace(row.place)}: where a power law is blank, as here, the listed fluxes are used.`,
      );
    hasWarned = true;
    return 'nan';
  }
  const lists = new Map<string, Map<string, Fluxes>>();
  function listed(letter: string, row: TableRow): Fluxes {
    if (!lists.has(letter)) {
      const table = fitsCatalogueTable(file.hdu(`${letter}_LIST_FLUXES`));
      const own = new NamedCells(table);
      lists.set(
        letter,
        new Map(Array.from(table.rows(), (entry) => [own.text(entry, 'NAME'), own.fluxes(entry)])),
      );
    }
    return lists.get(letter)?.get(cells.text(row, 'NAME')) ?? [];
  }
  function spectrumOf(row: TableRow, prefix: string, type: string, unit: Stokes): Spectrum {
    if (type === 'pl' || type === 'cpl') return fromLaw(cells, row, prefix, type, unit);
    if (prefix === '' && type === 'nan') return fromList(cells.fluxes(row), unit, row);
    if (prefix !== '' && type === 'pf') {
      return spectrumOf(
        row,
        '',
        intensityType(row),
        times(unit, cells.number(row, `${prefix}POL_FRAC`)),
      );
    }
    if (prefix === 'V_' && type === 'nan') return fromList(listed('V', row), unit, row);
    if (prefix === 'LIN_' && type === 'p_nan') return fromList(listed('P', row), unit, row);
    throw mismatch(`pl, cpl${prefix && ', pf'} or nan under ${prefix}MOD_TYPE`, type, row.place);
  }
  function linearParts(row: TableRow, type: string): Spectrum[] {
    if (type === 'nan')
      return [
        fromList(listed('Q', row), [0, 1, 0, 0], row),
        fromList(listed('U', row), [0, 0, 1, 0], row),
      ];
    const [rotationMeasure, intrinsic] = ['RM', 'INTR_POL_ANGLE'].map((title) =>
      cells.number(row, title, undefined, 0),
    );
    const { referenceFrequency } = spectrumOf(row, 'LIN_', type, [0, 1, 0, 0]);
    const twice = 2 * (intrinsic + faradayAngle(rotationMeasure, referenceFrequency));
    return [
      {
        ...spectrumOf(row, 'LIN_', type, [0, Math.cos(twice), Math.sin(twice), 0]),
        rotationMeasure,
      },
    ];
  }
  return (row) => {
    const typeOf = (title: string): string => cells.text(row, title).toLowerCase();
    const whole = spectrumOf(row, '', intensityType(row), [1, 0, 0, 0]);
    const [linear, circular] = [typeOf('LIN_MOD_TYPE'), typeOf('V_MOD_TYPE')];
    const parts = linear ? linearParts(row, linear) : [];
    if (circular) parts.push(spectrumOf(row, 'V_', circular, [0, 0, 0, 1]));
    return [whole, ...parts.filter((part) => !absorb(whole, part))];
  };
}
