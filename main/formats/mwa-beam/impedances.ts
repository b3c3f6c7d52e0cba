import type { FileProbe } from '../files/access.ts';
import { decodeText } from '../text/decode.ts';
import { hasHeader, readTable, type TableKind } from '../text/table.ts';

/** The input impedance of an amplifier at one frequency, in ohms. */
export interface Impedance {
  frequency: number;
  resistance: number;
  reactance: number;
}

const TITLES = {
  frequency: /^freq(uency)?(_hz)?$/,
  real: /^impedance_real$/,
  imaginary: /^impedance_imag(inary)?$/,
};

const KIND: TableKind = {
  expected: 'the columns frequency_Hz, Impedance_real and Impedance_imag',
  isHeader: (keys) => keys.some((key) => TITLES.real.test(key)),
};

export const isImpedanceTable = ({ head }: FileProbe): boolean =>
  hasHeader(decodeText(head) ?? '', KIND);

export function readImpedances(path: string): Impedance[] {
  const table = readTable(path, KIND);
  const frequency = table.requiredColumn(TITLES.frequency, 'frequency_Hz');
  const real = table.requiredColumn(TITLES.real, 'Impedance_real');
  const imaginary = table.requiredColumn(TITLES.imaginary, 'Impedance_imag');
  const hertz = table.unitFactor(frequency, { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 });
  const impedances = Array.from(table.rows(), (row) => ({
    frequency: hertz * table.number(row, frequency, 'a frequency above zero', (value) => value > 0),
    resistance: table.number(row, real, 'ohms'),
    reactance: table.number(row, imaginary, 'ohms'),
  }));
  if (impedances.length > 0) return impedances;
  throw table.fault('expected impedances below this header, found none.', table.headerLine);
}
