import type { IntensityMap } from '../../science/models/maps/map.ts';
import type { Cancellable } from '../framework/task.ts';
import type { SamplingRun } from './sampling-run.ts';
import { problemOf, type ProblemTicket } from './shared-problem.ts';

const DRAWS_PER_BLOCK = 10;

/** Welford's mean and sum of squares about it, each [Stokes][pixel]. */
interface Moments {
  count: number;
  mean: Float64Array[];
  squares: Float64Array[];
}

/** Adds `part` into `whole` (Chan et al. 1979). A single image has no squares. */
function pool(whole: Moments | undefined, part: Moments): Moments {
  if (!whole) return part;
  const share = part.count / (whole.count + part.count);
  whole.mean.forEach((mean, plane) => {
    const [squares, partMean, partSquares] = [whole.squares, part.mean, part.squares].map(
      (one) => one[plane],
    );
    for (let pixel = 0; pixel < mean.length; pixel++) {
      const offset = partMean[pixel] - mean[pixel];
      mean[pixel] += share * offset;
      squares[pixel] += partSquares[pixel] + whole.count * share * offset ** 2;
    }
  });
  return { ...whole, count: whole.count + part.count };
}

export function imageBlock(
  { ticket, thetas }: { ticket: ProblemTicket; thetas: Float64Array[] },
  context: Cancellable,
): Moments | undefined {
  const { image } = problemOf(ticket);
  return thetas.reduce((whole: Moments | undefined, theta) => {
    context.checkpoint();
    const mean = image(theta).stokes;
    return pool(whole, {
      count: 1,
      mean,
      squares: mean.map(({ length }) => new Float64Array(length)),
    });
  }, undefined);
}

/** Each pixel's mean and standard deviation over the draws, if there are any, on the grid of `like`. */
export async function imageMoments(
  { ticket, job }: SamplingRun,
  draws: Float64Array[],
  like: IntensityMap,
): Promise<{ mean: IntensityMap; deviation?: IntensityMap }> {
  let whole: Moments | undefined;
  for (let first = 0; first < draws.length; first += DRAWS_PER_BLOCK * job.threads) {
    job.progress(0.97 + (0.03 * first) / draws.length, 'Drawing images');
    const blocks = Array.from({ length: job.threads }, (_, lane) => {
      const start = first + lane * DRAWS_PER_BLOCK;
      return job.compute(imageBlock, {
        ticket,
        thetas: draws.slice(start, start + DRAWS_PER_BLOCK),
      });
    });
    for (const part of await Promise.all(blocks)) if (part) whole = pool(whole, part);
  }
  if (!whole) return { mean: like };
  const deviation = whole.squares.map((plane) =>
    plane.map((sum) => Math.sqrt(sum / (draws.length - 1))),
  );
  return { mean: { ...like, stokes: whole.mean }, deviation: { ...like, stokes: deviation } };
}
