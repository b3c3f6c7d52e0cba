import { withMinus } from '../../../notation/numbers.ts';
import { type Axis, rangeAround } from '../../../plots/scales.ts';
import { ticksOf } from '../../../plots/ticks.ts';

const WAVELENGTHS = Object.entries({ Gλ: 1e9, Mλ: 1e6, kλ: 1e3, λ: 1 });

export function baselineAxis(lengths: ArrayLike<number>, label: string): Axis {
  const [shortest, longest] = rangeAround([lengths]);
  const [unit, unitSize] = WAVELENGTHS.find(([, size]) => longest >= size) ?? WAVELENGTHS[3];
  return { label, unit, unitSize, range: [shortest, longest] };
}

/** A whole turn, in degrees. */
export function turnAxis(label: string, degree: number): Axis {
  const plain: Axis = { label, unit: '°', unitSize: degree, range: [-190 * degree, 190 * degree] };
  return {
    ...plain,
    ticks: (range, count) =>
      range[1] - range[0] < 300 * degree
        ? ticksOf(plain, range, count)
        : [-180, -90, 0, 90, 180]
            .map((degrees) => ({ value: degrees * degree, label: withMinus(String(degrees)) }))
            .filter(({ value }) => value >= range[0] && value <= range[1]),
    margin: 64,
  };
}
