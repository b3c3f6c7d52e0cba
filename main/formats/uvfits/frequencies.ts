import type { Channels } from '../../science/visibilities/metadata.ts';
import type { Hdu } from '../fits/file.ts';
import { FitsTable } from '../fits/table.ts';
import type { DataAxes } from './axes.ts';

/** An IF: evenly spaced channels, as wide as their spacing. The step is negative if they descend. */
export interface Band {
  first: number;
  step: number;
}

function setUpRow(table: FitsTable, selections: Float64Array | undefined): number {
  const used = [...new Set(selections)];
  if (used.length > 1) {
    const cause = `expected one frequency set-up, found data in ${used.length} (FREQSEL).`;
    throw table.header.fault(`${cause} Export each to its own file, or as IFs of one set-up.`);
  }
  const row = table.has('FRQSEL') ? table.numbers('FRQSEL', 1).indexOf(used[0] ?? 1) : 0;
  if (row >= 0 || table.rowCount === 1) return Math.max(row, 0);
  throw table.fault('FRQSEL', `expected frequency set-up ${used[0] ?? 1}, found no such row.`);
}

/** ν = CRVAL + IF FREQ + (channel − CRPIX) · CH WIDTH, with channels counted from 1. */
function bandsFromTable(table: FitsTable, primary: Hdu, axes: DataAxes, row: number): Band[] {
  const { number } = axes.frequency;
  const [reference, axisStep] = ['CRVAL', 'CDELT'].map((name) =>
    primary.header.number(name + number),
  );
  const pixel = primary.header.optionalNumber(`CRPIX${number}`) ?? 1;
  const count = axes.window?.length ?? 1;
  if (table.column('IF FREQ').repeat !== count) {
    const found = table.column('IF FREQ').repeat;
    throw table.fault('IF FREQ', `expected ${count} IFs, as in the data, found ${found}.`);
  }
  const column = (name: string): Float64Array => table.numbers(name, count, [row, row + 1]);
  const widths = column('CH WIDTH');
  const sidebands = table.has('SIDEBAND') ? column('SIDEBAND') : [];
  return Array.from(column('IF FREQ'), (offset, band) => {
    // Westerbork's exporter gives the width of a lower sideband without its sign.
    const descends = sidebands[band] < 0 && axisStep < 0;
    const step = descends ? -Math.abs(widths[band]) : widths[band] || axisStep;
    const isAxisStep = Math.fround(axisStep) === Math.fround(step);
    return { first: reference + offset + (1 - pixel) * (isAxisStep ? axisStep : step), step };
  });
}

function readBands(primary: Hdu, axes: DataAxes, selections?: Float64Array): Band[] {
  const { header, file } = primary;
  const hdu = file.find('AIPS FQ');
  if (hdu) {
    const table = new FitsTable(hdu);
    return bandsFromTable(table, primary, axes, setUpRow(table, selections));
  }
  const count = axes.window?.length ?? 1;
  if (count > 1) {
    const cause = `expected an AIPS FQ table with the frequencies of the ${count} IFs, found none.`;
    throw header.fault(`${cause} The file may be truncated.`);
  }
  const { number } = axes.frequency;
  return [{ first: header.axisValues(number)[0], step: header.number(`CDELT${number}`) }];
}

/** Each IF is a spectral window. */
export function readChannels(primary: Hdu, axes: DataAxes, selections?: Float64Array): Channels {
  const bands = readBands(primary, axes, selections);
  const { length, number } = axes.frequency;
  const windowId = new Int32Array(bands.length * length).map((_, channel) => channel / length);
  const frequency = Float64Array.from(
    windowId,
    (band, channel) => bands[band].first + (channel % length) * bands[band].step,
  );
  const wrong = frequency.find((hertz) => !(hertz >= 0 && hertz < Infinity));
  if (wrong !== undefined) {
    throw primary.header.fault(
      `expected frequencies in Hz, found ${wrong}.`,
      `keyword CRVAL${number}`,
    );
  }
  return {
    frequency,
    width: Float64Array.from(windowId, (band) => Math.abs(bands[band].step)),
    windowId,
  };
}
