import { tablePath } from '../../formats/samples/run.ts';
import { continueTable } from '../../formats/samples/table.ts';
import { gaussianAtPeak } from '../../science/inference/curvature.ts';
import { STREAMS } from '../../science/inference/streams.ts';
import { seededRandom } from '../../science/numerics/random.ts';
import { stageOf } from '../framework/stages.ts';
import { parameterRow, thetaAt, type SamplerOutcome, type SamplingRun } from './sampling-run.ts';
import { searchPeak } from './search.ts';

/** The curvature's memory grows as the square of this, and its factorisation as the cube. */
const MOST_CURVED_DIMENSIONS = 2500;

/** The best fit. Its one chain holds draws from the Gaussian that matches the curvature there. */
export async function optimiseOnly(run: SamplingRun): Promise<SamplerOutcome> {
  const { problem, settings, folder, job } = run;
  const { posterior } = problem;
  const peak = await searchPeak(run, stageOf(job, 'Optimising', 0, 0.85));
  job.progress(0.85, 'Measuring the curvature');
  const isSmall = posterior.dimension <= MOST_CURVED_DIMENSIONS;
  const draw = isSmall ? gaussianAtPeak(posterior, peak.x, job.checkpoint) : undefined;
  if (!draw) {
    const cause = isSmall
      ? 'The best fit is not at a rounded peak'
      : 'There are too many parameters';
    job.warn(`${cause}, so it has no errors. Use --sampler nuts for them.`);
  }
  const columnCount = folder.manifest.parameters.length;
  const table = continueTable(tablePath(folder.path, 'chain', 0), { rowCount: 0, columnCount });
  const random = seededRandom(settings.seed, STREAMS.gaussian);
  try {
    while (draw && table.shape.rowCount < settings.draws) {
      job.checkpoint();
      table.append(Float64Array.from(parameterRow(problem, thetaAt(problem, draw(random)))));
    }
    table.sync();
  } finally {
    table.close();
  }
  const best = thetaAt(problem, peak.x);
  const values = parameterRow(problem, best);
  return {
    best,
    details: {},
    amend: (index) => ({ mean: values[index], rhat: NaN, ess: NaN, essTail: NaN }),
  };
}
