import { InputError } from '../../errors.ts';
import { nearestHint } from '../../numerics/spelling.ts';
import type { Random } from '../../numerics/random.ts';
import { nearestTurn } from '../../numerics/turns.ts';
import type { InstrumentParameter } from '../instrument/quantities.ts';
import type { Datum, ProductKind } from '../likelihoods/product.ts';
import {
  intensityOf,
  isPresent,
  type Measurement,
  type Sample,
  type VlbiObservation,
} from '../observation.ts';
import type { VlbiFit } from './fit.ts';

export interface ChiSquared {
  /** χ² over the number of real data less the named parameters that are free, pixels aside. */
  reducedChi2: number;
  /** Here `reducedChi2` is χ² over `count`. */
  products: { product: ProductKind; chi2: number; count: number; reducedChi2: number }[];
}

export interface Residual extends Datum {
  product: ProductKind;
  model: number;
  /** Data less model. */
  residual: number;
}

export interface GainEntry extends Omit<InstrumentParameter, 'prior'> {
  value: number;
  /** Over the samples, if there are several. */
  sd?: number;
  isFixed: boolean;
}

/** θ from values by name. The others take the model's start, or else their prior's median. */
export function parametersAt(fit: VlbiFit, values: Record<string, number> = {}): Float64Array {
  const { prior } = fit.posterior;
  const theta = new Float64Array(prior.size);
  prior.fromCube(new Float64Array(prior.dimension).fill(0.5), theta);
  const slots = new Map(prior.names.map((name, slot) => [name, slot]));
  for (const [name, value] of Object.entries({ ...fit.starts, ...values })) {
    const slot = slots.get(name);
    if (slot === undefined) {
      throw new InputError(
        `The model has no parameter "${name}".${nearestHint(name, fit.headline)}`,
      );
    }
    theta[slot] = value;
  }
  return theta;
}

export function chiSquaredOf(fit: VlbiFit, theta: Float64Array): ChiSquared {
  const { observed } = fit.visibilities(theta);
  const products = fit.products.map((one) => {
    const chi2 = one.chiSquared(observed, new Float64Array(observed.length));
    const count = one.data.length;
    return { product: one.kind, chi2, count, reducedChi2: chi2 / count };
  });
  const total = (key: 'chi2' | 'count'): number => products.reduce((sum, one) => sum + one[key], 0);
  return {
    reducedChi2: total('chi2') / Math.max(1, total('count') - fit.headline.length),
    products,
  };
}

export function residualsOf(fit: VlbiFit, theta: Float64Array): Residual[] {
  const { observed } = fit.visibilities(theta);
  return fit.products.flatMap((one) => {
    const predicted = one.predict(observed);
    return one.data.map((datum, index) => {
      const difference = datum.value - predicted[index];
      const residual = one.kind === 'closurePhases' ? nearestTurn(difference) : difference;
      return { ...datum, product: one.kind, model: predicted[index], residual };
    });
  });
}

/** The instrument at θ, with each number's spread over any samples. Phases are compared as angles. */
export function gainTableOf(
  { instrumentParameters }: VlbiFit,
  theta: Float64Array,
  samples: Float64Array[] = [],
): GainEntry[] {
  const first = theta.length - instrumentParameters.length;
  return instrumentParameters.map(({ prior, ...entry }, index) => {
    const value = theta[first + index];
    const isFixed = prior.transform.dimension === 0;
    if (samples.length < 2) return { ...entry, value, isFixed };
    const isPhase = /\.phase(Difference)?$/.test(entry.quantity);
    const steps = samples.map((sample) => sample[first + index] - value);
    const offsets = isPhase ? steps.map(nearestTurn) : steps;
    const mean = offsets.reduce((sum, offset) => sum + offset) / offsets.length;
    const squares = offsets.reduce((sum, offset) => sum + (offset - mean) ** 2, 0);
    return { ...entry, value, isFixed, sd: Math.sqrt(squares / (offsets.length - 1)) };
  });
}

/**
 * The prepared observation as the model would have it, through the instrument. With `random`, each
 * sample gets noise of its own σ.
 */
export function simulateObservation(
  fit: VlbiFit,
  theta: Float64Array,
  random?: Random,
): VlbiObservation {
  const { observed } = fit.visibilities(theta);
  const sampleAt = (index: number, given: Sample): Sample => {
    if (!isPresent(given)) return given;
    const [real, imaginary] = [0, 1].map(
      (side) => observed[2 * index + side] + given.sigma * (random?.normal() ?? 0),
    );
    return { real, imaginary, sigma: given.sigma };
  };
  const isPolarized = fit.model.data.products.includes('coherencies');
  const measurements = fit.observation.measurements.map((one, row): Measurement => {
    if (isPolarized) {
      const coherency = one.coherency?.map((sample, at) => sampleAt(4 * row + at, sample));
      return coherency ? { ...one, coherency, intensity: intensityOf(coherency) } : one;
    }
    // The legs of a tabulated closure phase have a noise in radians.
    const scale =
      one.triangle === undefined ? 1 : Math.hypot(observed[2 * row], observed[2 * row + 1]);
    const intensity = sampleAt(row, { ...one.intensity, sigma: scale * one.intensity.sigma });
    return { ...one, intensity, coherency: undefined };
  });
  return { ...fit.observation, measurements };
}
