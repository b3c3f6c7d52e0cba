import { join } from 'node:path';
import { writeIntensityMap } from '../../formats/intensity-map/write.ts';
import { isoFromJd } from '../../science/astrometry/time.ts';
import { DEGREE } from '../../science/constants.ts';
import { gainTableOf, type Residual, residualsOf } from '../../science/vlbi/fitting/diagnostics.ts';
import type { VlbiFit } from '../../science/vlbi/fitting/fit.ts';
import { type CsvRow, writeCsv } from './csv.ts';

const RESIDUAL_TITLES = [
  ...['product', 'time_utc', 'frequency_hz', 'stations', 'part', 'uv_distance'],
  ...['value', 'sigma', 'model', 'residual', 'normalised'],
];
export const GAIN_TITLES = [
  'quantity',
  'station',
  'frequency_hz',
  'start_utc',
  'end_utc',
  'value',
  'sd',
  'fixed',
];

/** Closure phases are in degrees, as `closures` writes them. */
function residualRow(one: Residual): CsvRow {
  const unit = one.product === 'closurePhases' ? DEGREE : 1;
  return [
    ...[one.product, isoFromJd(one.timeJd), one.frequency, one.stations.join('-'), one.part],
    Math.round(one.uvDistance),
    ...[one.value, one.sigma, one.model, one.residual].map((value) => value / unit),
    one.residual / one.sigma,
  ];
}

/** Writes best.csv, residuals.csv, model.fits and, with an instrument, gains.csv. */
export function writeFitProducts(
  fit: VlbiFit,
  theta: Float64Array,
  folder: string,
  samples?: Float64Array[],
): void {
  const values = fit.posterior.prior.names.map((name, slot) => [name, theta[slot]]);
  writeCsv(join(folder, 'best.csv'), ['name', 'value'], values);
  writeCsv(
    join(folder, 'residuals.csv'),
    RESIDUAL_TITLES,
    residualsOf(fit, theta).map(residualRow),
  );
  writeIntensityMap(join(folder, 'model.fits'), fit.image(theta));
  const gains = gainTableOf(fit, theta, samples).map((one) => [
    ...[one.quantity, one.station, one.frequency, isoFromJd(one.startJd), isoFromJd(one.endJd)],
    ...[one.value, one.sd, String(one.isFixed)],
  ]);
  if (gains.length > 0) writeCsv(join(folder, 'gains.csv'), GAIN_TITLES, gains);
}
