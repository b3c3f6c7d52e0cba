import { z } from 'zod';
import { isoFromJd } from '../science/astrometry/time.ts';
import { DEGREE } from '../science/constants.ts';
import { InputError } from '../science/errors.ts';
import {
  type Closure,
  closureCovariance,
  closuresOf,
  whyNoClosures,
} from '../science/vlbi/closures.ts';
import { stationsWithData, type VlbiObservation } from '../science/vlbi/observation.ts';
import { findScans, prepareObservation } from '../science/vlbi/preparation.ts';
import { outputOption } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { counted } from './framework/wording.ts';
import { type CsvRow, writeCsv } from './vlbi/csv.ts';
import {
  dataArguments,
  preparationOf,
  preparationParameters,
  readObservation,
} from './vlbi/observations.ts';

const SIDES = [0, 1, 2, 3];
const TITLES = [
  ...['kind', 'time_utc', 'time_hours', 'frequency_hz'],
  ...SIDES.map((side) => `station${side + 1}`),
  ...['value', 'sigma', 'unit'],
  ...SIDES.flatMap((side) => [`u${side + 1}`, `v${side + 1}`]),
];

const isPhase = ({ legs }: Closure): boolean => legs.length === 3;
const unitOf = (closure: Closure): number => (isPhase(closure) ? DEGREE : 1);

/** The (u, v) are of the baselines from each station to the next, round the loop. */
function rowOf({ measurements, stations }: VlbiObservation, closure: Closure): CsvRow {
  const legs = closure.legs.map((row) => measurements[row]);
  const { timeJd, frequency } = legs[0];
  const midnightJd = Math.floor(measurements[0].timeJd - 0.5) + 0.5;
  return [
    isPhase(closure) ? 'closure_phase' : 'log_closure_amplitude',
    isoFromJd(timeJd),
    Number(((timeJd - midnightJd) * 24).toFixed(7)),
    frequency,
    ...SIDES.map((side) =>
      side < legs.length ? stations[closure.stations[side]].name : undefined,
    ),
    closure.value / unitOf(closure),
    closure.sigma / unitOf(closure),
    isPhase(closure) ? 'deg' : undefined,
    ...SIDES.flatMap((side) => {
      const leg = legs.at(side);
      const sign = leg?.station1 === closure.stations[side] ? 1 : -1;
      return leg
        ? [leg.u, leg.v].map((length) => Math.round(sign * length))
        : [undefined, undefined];
    }),
  ];
}

function* covarianceRows(observation: VlbiObservation, sets: Closure[][]): Generator<CsvRow> {
  let first = 1;
  for (const set of sets) {
    for (const [row, values] of closureCovariance(observation, set).entries()) {
      for (const [column, value] of values.entries()) {
        if (value !== 0) yield [first + row, first + column, value / unitOf(set[0]) ** 2];
      }
    }
    first += set.length;
  }
}

export default defineTask({
  name: 'closures',
  summary: 'Form closure phases and log closure amplitudes',
  example: 'fringeworks closures m87.uvfits -o closures.csv --scan-average',
  parameters: z.object({
    inputs: dataArguments,
    output: outputOption('the table of closures (.csv)').regex(
      /\.csv$/i,
      'expected a name ending in .csv',
    ),
    set: z
      .enum(['minimal', 'all'])
      .default('minimal')
      .describe('the best-measured independent closures, or every one'),
    debias: z.boolean().default(false).describe('debias amplitudes as eht-imaging does'),
    covariance: outputOption('also write the covariance between rows (.csv)').optional(),
    ...preparationParameters,
  }),
  run(parameters, job) {
    const { inputs, output, covariance, source } = parameters;
    const preparation = preparationOf(parameters);
    const [tablePath, covariancePath] = [job.output(output), covariance && job.output(covariance)];
    const { warn } = job;
    const progress = (fraction: number): void => job.progress(fraction / 2, 'Reading');
    const whole = readObservation(inputs, { source, warn, progress });
    const observation = prepareObservation(whole, preparation, warn);
    const phases = closuresOf(observation, 'closurePhases', parameters);
    job.progress(0.6, 'Forming closures');
    const amplitudes = closuresOf(observation, 'logClosureAmplitudes', parameters);
    const sets = [...phases, ...amplitudes];
    const file = observation.origin;
    if (sets.length === 0)
      throw new InputError(whyNoClosures(observation, 'closurePhases'), { file });
    if (amplitudes.length === 0)
      warn(`${file}: ${whyNoClosures(observation, 'logClosureAmplitudes')}`);
    const rows = sets.flat().map((closure) => rowOf(observation, closure));
    writeCsv(tablePath, TITLES, rows);
    if (covariancePath) {
      writeCsv(covariancePath, ['row1', 'row2', 'covariance'], covarianceRows(observation, sets));
    }
    return {
      output,
      stations: stationsWithData(observation),
      scanCount: findScans(observation, preparation.scanGapSeconds).scans.length,
      visibilityCount: observation.measurements.length,
      closurePhaseCount: phases.flat().length,
      logClosureAmplitudeCount: amplitudes.flat().length,
    };
  },
  report: (result) =>
    `Wrote ${result.output}: ${counted(result.closurePhaseCount, 'closure phase')} and ` +
    `${counted(result.logClosureAmplitudeCount, 'log closure amplitude')}, from ` +
    `${counted(result.stations.length, 'station')} in ${counted(result.scanCount, 'scan')}.`,
});
