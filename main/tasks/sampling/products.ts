import { mkdirSync, readdirSync, renameSync, rmdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchBeside } from '../../formats/files/staging.ts';
import { writeIntensityMap } from '../../formats/intensity-map/write.ts';
import { tablePath } from '../../formats/samples/run.ts';
import { readRows, tableShape } from '../../formats/samples/table.ts';
import { writeCsv } from '../vlbi/csv.ts';
import { writeFitProducts } from '../vlbi/fit-products.ts';
import { imageMoments } from './images.ts';
import type { SamplingRun } from './sampling-run.ts';
import type { FitSummary } from './summary.ts';

/** The images and the gains' spread come from this many draws, which gives a deviation to 5 %. */
const THINNED_DRAWS = 200;

const SUMMARY_TITLES = [
  ...['name', 'best', 'mean', 'sd', 'median', 'low_68', 'high_68', 'low_95', 'high_95'],
  ...['rhat', 'ess', 'ess_tail'],
];

/** θ at evenly spaced rows of every chain. */
function thinnedDraws({ folder, problem }: SamplingRun): Float64Array[] {
  const { chains, warmup, statistics } = folder.manifest;
  return Array.from({ length: chains }, (_, chain) => {
    const path = tablePath(folder.path, 'chain', chain);
    const draws = tableShape(path).rowCount - warmup;
    const length = Math.min(draws, Math.ceil(THINNED_DRAWS / chains));
    return readRows(
      path,
      Array.from({ length }, (_, k) => warmup + Math.floor((k * draws) / length)),
    );
  })
    .flat()
    .map((row) => row.slice(statistics.length, statistics.length + problem.posterior.prior.size));
}

function writeSummaryTable(path: string, parameters: FitSummary['parameters']): void {
  const rows = Object.entries(parameters).map(([name, one]) => {
    const { best, mean, sd, median, interval68, interval95, rhat, ess, essTail } = one;
    const values = [best, mean, sd, median, ...interval68, ...interval95, rhat, ess, essTail];
    return [name, ...values.map((value) => (Number.isNaN(value) ? undefined : value))];
  });
  writeCsv(path, SUMMARY_TITLES, rows);
}

/** Writes the tables, the images and the summary, which appear together once the job succeeds. */
export async function writeProducts(
  run: SamplingRun,
  best: Float64Array,
  summary: Omit<FitSummary, 'files'>,
): Promise<FitSummary> {
  const { problem, settings, folder, job } = run;
  const draws = thinnedDraws(run);
  const bestImage = problem.image(best);
  const { mean, deviation } = await imageMoments(run, draws, bestImage);
  const scratch = scratchBeside(folder.summaryOutput);
  mkdirSync(scratch);
  writeFitProducts(problem, best, scratch, draws);
  writeSummaryTable(join(scratch, 'summary.csv'), summary.parameters);
  writeIntensityMap(join(scratch, 'mean.fits'), settings.sampler === 'optimise' ? bestImage : mean);
  if (deviation) writeIntensityMap(join(scratch, 'deviation.fits'), deviation);
  const files = readdirSync(scratch).sort();
  for (const name of files) renameSync(join(scratch, name), job.output(join(folder.path, name)));
  rmdirSync(scratch);
  const whole = { ...summary, files };
  writeFileSync(folder.summaryOutput, `${JSON.stringify(whole, undefined, 1)}\n`);
  return whole;
}
