import { DEGREE } from '../../science/constants.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import {
  type Component,
  entriesOf,
  hasPolarization,
  shapeOf,
  sourceOf,
  type Stokes,
} from '../../science/sky/component.ts';
import { spectralCurve } from '../../science/sky/spectral-forms.ts';
import { asciiText } from '../fits/write-cards.ts';
import { type RowColumn, writeRows } from '../fits/write-rows.ts';
import { type FitsWriter, writeFits } from '../fits/writer.ts';
import { inUnits } from '../text/writing.ts';
import { faradayAngle, WODEN_FREQUENCY } from './fits-spectra.ts';

/** FITS allows 999 columns. */
const MOST_FREQUENCIES = 960;

interface Row {
  component: Component;
  /** Unique, by its row number, since the other tables refer to it. */
  name: string;
  type: 'pl' | 'cpl' | 'nan';
  /** At WODEN's frequency, with the index there. */
  stokes: Stokes;
  index: number;
  entries: number[][];
}

function* rowsOf(components: Iterable<Component>): Generator<Row> {
  let count = 0;
  for (const component of components) {
    const { form, terms, spectralIndex, referenceFrequency } = component;
    const type = form === 'list' ? 'nan' : terms?.length ? 'cpl' : 'pl';
    const bend =
      type === 'cpl' && terms?.[0]
        ? 2 * terms[0] * Math.log(WODEN_FREQUENCY / referenceFrequency)
        : 0;
    yield {
      component,
      name: `${sourceOf(component)}_C${String(count++).padStart(3, '0')}`,
      type,
      stokes: spectralCurve(component)(WODEN_FREQUENCY),
      index: spectralIndex + bend,
      entries: type === 'nan' ? entriesOf(component) : [],
    };
  }
}

interface Survey {
  count: number;
  width: number;
  frequencies: number[];
  termCount: number;
  polarizedCount: number;
  polarizedListCount: number;
}

function survey(components: Iterable<Component>, warn: Warn): Survey {
  const found = { count: 0, width: 1, termCount: 0, polarizedCount: 0, polarizedListCount: 0 };
  const frequencies = new Set<number>();
  let isAscii = true;
  for (const component of components) {
    const [source, isList] = [asciiText(sourceOf(component)), component.form === 'list'];
    isAscii &&= source === sourceOf(component);
    found.count++;
    found.width = Math.max(found.width, source.length);
    found.termCount += (component.shapelet?.length ?? 0) / 3;
    if (hasPolarization(component)) found[isList ? 'polarizedListCount' : 'polarizedCount']++;
    if (isList) for (const [frequency] of entriesOf(component)) frequencies.add(frequency);
    if (frequencies.size > MOST_FREQUENCIES) {
      throw new InputError(
        `A FITS table holds fluxes at up to ${MOST_FREQUENCIES} frequencies. Choose fewer, or write YAML.`,
      );
    }
  }
  if (!isAscii) warn('FITS holds only ASCII, so some names were changed.');
  return { ...found, frequencies: [...frequencies].sort((a, b) => a - b) };
}

const number = (name: string, cell: (row: Row) => number, unit?: string): RowColumn<Row> => ({
  name,
  type: 'D',
  cell,
  unit,
});
const text = (name: string, width: number, cell: (row: Row) => string): RowColumn<Row> => ({
  name,
  type: 'A',
  width,
  cell,
});

/** @param flux NaN for a row that has none of this kind */
function lawColumns(prefix: string, flux: (row: Row) => number): RowColumn<Row>[] {
  const law = (type: string, title: string, cell: (row: Row) => number): RowColumn<Row> =>
    number(`${prefix}${title}_${type.toUpperCase()}`, (row) =>
      row.type === type && !Number.isNaN(flux(row)) ? cell(row) : NaN,
    );
  return [
    ...['pl', 'cpl'].flatMap((type) => [
      law(type, 'NORM_COMP', flux),
      law(type, 'ALPHA', ({ index }) => index),
    ]),
    law('cpl', 'CURVE', ({ component }) => component.terms?.[0] ?? 0),
  ];
}

function listColumns(prefix: string, part: number, frequencies: number[]): RowColumn<Row>[] {
  return frequencies.map((frequency) => {
    const megahertz = (frequency / 1e6)
      .toFixed(9)
      .replace(/0{1,6}$/, '')
      .replace(/^\d{1,2}\./, (whole) => whole.padStart(4, '0'));
    const cell = ({ entries }: Row): number =>
      entries.find((entry) => entry[0] === frequency)?.[1 + part] ?? NaN;
    return number(`${prefix}INT_FLX${megahertz}`, cell, 'Jy');
  });
}

function polarizedColumns(): RowColumn<Row>[] {
  const typeOf =
    (flux: (row: Row) => number) =>
    (row: Row): string =>
      (row.type === 'nan' ? hasPolarization(row.component) : flux(row)) ? row.type : '';
  const linear = ({ stokes }: Row): number => Math.hypot(stokes[1], stokes[2]) || NaN;
  const circular = ({ stokes }: Row): number => stokes[3] || NaN;
  const rm = ({ component }: Row): number => component.rotationMeasure ?? 0;
  const angle = (row: Row): number =>
    Math.atan2(row.stokes[2], row.stokes[1]) / 2 - faradayAngle(rm(row), WODEN_FREQUENCY);
  return [
    text('V_MOD_TYPE', 3, typeOf(circular)),
    ...lawColumns('V_', circular),
    text('LIN_MOD_TYPE', 3, typeOf(linear)),
    ...lawColumns('LIN_', linear),
    number('RM', rm, 'rad/m^2'),
    number('INTR_POL_ANGLE', angle, 'rad'),
  ];
}

const nameWidth = ({ width, count }: Survey): number =>
  width + 2 + Math.max(3, String(count).length);

function mainColumns(found: Survey): RowColumn<Row>[] {
  const shape = (name: string, part: number): RowColumn<Row> =>
    number(
      name,
      ({ component }) =>
        shapeOf(component) === 'point' ? NaN : (component.ellipse?.[part] ?? 0) / DEGREE,
      'deg',
    );
  return [
    text('UNQ_SOURCE_ID', found.width, ({ component }) => sourceOf(component)),
    text('NAME', nameWidth(found), ({ name }) => name),
    number('RA', ({ component }) => inUnits(component.ra, DEGREE), 'deg'),
    number('DEC', ({ component }) => inUnits(component.dec, DEGREE), 'deg'),
    ...['MAJOR_DC', 'MINOR_DC', 'PA_DC'].map(shape),
    text('MOD_TYPE', 3, ({ type }) => type),
    text('COMP_TYPE', 1, ({ component }) => shapeOf(component)[0].toUpperCase()),
    ...lawColumns('', ({ stokes }) => stokes[0]),
    ...listColumns('', 0, found.frequencies),
    ...(found.polarizedCount + found.polarizedListCount > 0 ? polarizedColumns() : []),
  ];
}

function writeShapelets(writer: FitsWriter, found: Survey, rows: Iterable<Row>): void {
  interface Term {
    name: string;
    values: number[];
  }
  function* terms(): Generator<Term> {
    for (const {
      name,
      component: { shapelet = [] },
    } of rows) {
      for (let at = 0; at < shapelet.length; at += 3)
        yield { name, values: shapelet.slice(at, at + 3) };
    }
  }
  const columns: RowColumn<Term>[] = [
    { name: 'NAME', type: 'A', width: nameWidth(found), cell: ({ name }) => name },
    { name: 'N1', type: 'J', cell: ({ values }) => values[0] },
    { name: 'N2', type: 'J', cell: ({ values }) => values[1] },
    { name: 'COEFF', type: 'D', cell: ({ values }) => values[2] },
  ];
  writeRows(writer, { name: 'SHAPELET', rowCount: found.termCount, columns }, terms());
}

export function writeWodenFits(
  path: string,
  components: () => Iterable<Component>,
  warn: Warn,
): void {
  const found = survey(components(), warn);
  function* polarizedLists(): Generator<Row> {
    for (const row of rowsOf(components()))
      if (row.type === 'nan' && hasPolarization(row.component)) yield row;
  }
  writeFits(path, (writer) => {
    writeRows(
      writer,
      { name: 'MAIN', rowCount: found.count, columns: mainColumns(found) },
      rowsOf(components()),
    );
    if (found.termCount > 0) writeShapelets(writer, found, rowsOf(components()));
    if (found.polarizedListCount === 0) return;
    ['Q', 'U', 'V'].forEach((letter, at) => {
      const columns = [
        text('NAME', nameWidth(found), ({ name }) => name),
        ...listColumns(`${letter}_`, at + 1, found.frequencies),
      ];
      writeRows(
        writer,
        { name: `${letter}_LIST_FLUXES`, rowCount: found.polarizedListCount, columns },
        polarizedLists(),
      );
    });
  });
}
