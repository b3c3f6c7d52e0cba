import { minorCycle, noiseOf, peakOf } from '../../science/imaging/clean.ts';
import { blankOffSky, type Field } from '../../science/imaging/field.ts';
import type { ProgressCallback } from '../../science/visibilities/dataset.ts';
import type { Cancellable } from '../framework/task.ts';
import { addInto, type Gridder } from './gridder.ts';
import type { ImageParameters } from './parameters.ts';
import { partOf, type Sampling } from './sampling.ts';

export interface Cleaned {
  model: Float32Array;
  residual: Float32Array;
  iterations: number;
  majorCycles: number;
  stop: 'iterations' | 'threshold' | 'diverging';
}

export interface Deconvolution {
  given: ImageParameters;
  field: Field;
  sampling: Sampling;
  gridder: Gridder;
  dirty: Float32Array;
  beam: Float32Array;
}

/** Adds components to the model, and images what it leaves of the visibilities (Schwab 1984). */
async function majorCycle(
  { sampling, gridder, field }: Deconvolution,
  model: Float32Array,
  components: Float32Array,
  progress: ProgressCallback,
): Promise<Float32Array> {
  addInto(model, components);
  const sum = new Float32Array(model.length);
  for (const [batch, own] of sampling.pass(progress)) {
    await gridder.subtract(batch, sampling.isKept ? components : model, partOf(own, 0, 0.5));
    await gridder.add(batch, 'values', sum, partOf(own, 0.5, 1));
  }
  sampling.normalise(sum);
  blankOffSky(field, sum);
  return sum;
}

/** A cycle that raises the peak by more than this is undone, and the next ones go half as deep. */
const WORSENING = 1.2;
const MOST_SETBACKS = 3;

/** Of what is left of a progress bar, the share that a cycle takes. Their number is not known. */
const CYCLE_SHARE = 0.25;

export async function deconvolve(
  work: Deconvolution,
  progress: ProgressCallback,
  job: Cancellable,
): Promise<Cleaned> {
  const { clean, gain, threshold = 0, thresholdSigma = 0, accuracy, size } = work.given;
  const model = new Float32Array(size * size);
  const cleaned: Omit<Cleaned, 'stop'> = {
    model,
    residual: work.dirty,
    iterations: 0,
    majorCycles: 0,
  };
  const least = Math.max(threshold, accuracy * peakOf(work.dirty));
  const cycle = (components: Float32Array): Promise<Float32Array> => {
    const left = (1 - CYCLE_SHARE) ** cleaned.majorCycles++;
    return majorCycle(
      work,
      model,
      components,
      partOf(progress, 1 - left, 1 - left * (1 - CYCLE_SHARE)),
    );
  };
  for (let setbacks = 0; setbacks <= MOST_SETBACKS;) {
    const { residual } = cleaned;
    const [peak, limit] = [peakOf(residual), Math.max(least, thresholdSigma * noiseOf(residual))];
    // Each major cycle moves the peak a little, so the last few percent would take many.
    if (peak <= 1.02 * limit) return { ...cleaned, stop: 'threshold' };
    if (cleaned.iterations >= clean) return { ...cleaned, stop: 'iterations' };
    const floor = Math.max(limit, peak * (1 - work.given.majorGain / 2 ** setbacks));
    const components = new Float32Array(model.length);
    const minor = {
      size,
      residual,
      beam: work.beam,
      gain,
      floor,
      iterations: clean - cleaned.iterations,
    };
    const made = minorCycle(minor, components, () => job.checkpoint());
    cleaned.residual = await cycle(components);
    if (made > 0 && peakOf(cleaned.residual) <= WORSENING * peak) cleaned.iterations += made;
    else {
      cleaned.residual = await cycle(components.map((flux) => -flux));
      setbacks++;
    }
  }
  return { ...cleaned, stop: 'diverging' };
}
