import { readFileSync } from 'node:fs';
import { installedPath } from '../../../native/installation.ts';
import { interpolationWeights, splineAxis } from '../../science/numerics/b-spline.ts';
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

export const amplifierTablePath = (): string =>
  installedPath('assets', 'mwa', 'amplifier-impedances.json');

/** Of the MWA's low-noise amplifier, between the measured frequencies. Beyond them, the ends hold. */
export function amplifierImpedance(frequency: number): [resistance: number, reactance: number] {
  const table = JSON.parse(readFileSync(amplifierTablePath(), 'utf8')) as Record<
    keyof Impedance,
    number[]
  >;
  const weights = interpolationWeights(
    splineAxis(Float64Array.from(table.frequency), 1),
    frequency,
  );
  const weighted = (ohms: number[]): number =>
    ohms.reduce((sum, value, row) => sum + weights[row] * value, 0);
  return [weighted(table.resistance), weighted(table.reactance)];
}
