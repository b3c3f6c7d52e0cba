import { nearestTurn } from '../../numerics/turns.ts';
import {
  type Closure,
  closureCovariance,
  type ClosureKind,
  closuresOf,
  varianceOf,
} from '../closures.ts';
import type { VlbiObservation } from '../observation.ts';
import { type BlockPrecision, blockPrecision } from './block-precision.ts';
import { logAmplitudeChiSquared } from './closure-amplitudes.ts';
import { type DataProduct, datumOf, LEAST_POWER, LOG_ROOT_TURN } from './product.ts';

type ChiSquared = DataProduct['chiSquared'];

/**
 * χ² = rᴴ C⁻¹ r with r = exp(iΔ) − 1, for Δ the model's closure phase less the measured one. That is
 * the Gaussian's Δᵀ C⁻¹ Δ for small Δ, von Mises's for independent closures, and smooth across ±π.
 */
function phaseChiSquared(closures: Closure[], precision: BlockPrecision): ChiSquared {
  const count = closures.length;
  const legs = Int32Array.from(closures.flatMap((closure) => closure.legs.map((row) => 2 * row)));
  const cosines = Float64Array.from(closures, ({ value }) => Math.cos(value));
  const sines = Float64Array.from(closures, ({ value }) => Math.sin(value));
  const [real, imaginary, realPull, imaginaryPull] = [0, 1, 2, 3].map(
    () => new Float64Array(count),
  );
  return (visibilities, gradient) => {
    for (let index = 0; index < count; index++) {
      const a = legs[3 * index];
      const b = legs[3 * index + 1];
      const c = legs[3 * index + 2];
      const pairX = visibilities[a] * visibilities[b] - visibilities[a + 1] * visibilities[b + 1];
      const pairY = visibilities[a] * visibilities[b + 1] + visibilities[a + 1] * visibilities[b];
      const x = pairX * visibilities[c] + pairY * visibilities[c + 1];
      const y = pairY * visibilities[c] - pairX * visibilities[c + 1];
      const scale = 1 / Math.sqrt(x * x + y * y + LEAST_POWER);
      real[index] = (x * cosines[index] + y * sines[index]) * scale - 1;
      imaginary[index] = (y * cosines[index] - x * sines[index]) * scale;
    }
    const sum = precision.apply(real, realPull) + precision.apply(imaginary, imaginaryPull);
    for (let index = 0; index < count; index++) {
      const turn = realPull[index] * imaginary[index] - imaginaryPull[index] * (real[index] + 1);
      for (let side = 0; side < 3; side++) {
        const at = legs[3 * index + side];
        const x = visibilities[at];
        const y = visibilities[at + 1];
        const pull = (side === 2 ? -turn : turn) / (x * x + y * y + LEAST_POWER);
        gradient[at] -= pull * y;
        gradient[at + 1] += pull * x;
      }
    }
    return sum;
  };
}

function closureValue(kind: ClosureKind, { legs, signs }: Closure, model: Float64Array): number {
  const sum = legs.reduce((total, row, side) => {
    const [x, y] = [model[2 * row], model[2 * row + 1]];
    const term =
      kind === 'closurePhases' ? Math.atan2(y, x) : Math.log(x * x + y * y + LEAST_POWER) / 2;
    return total + signs[side] * term;
  }, 0);
  return kind === 'closurePhases' ? nearestTurn(sum) : sum;
}

/** A minimal set of closures, with its covariance. */
export function closureProduct(observation: VlbiObservation, kind: ClosureKind): DataProduct {
  const { measurements } = observation;
  const sets = closuresOf(observation, kind);
  const closures = sets.flat();
  const precision = blockPrecision(sets.map((set) => closureCovariance(observation, set)));
  return {
    kind,
    data: closures.map((closure) => {
      const legs = closure.legs.map((row) => measurements[row]);
      return datumOf(observation, legs, closure.stations, closure);
    }),
    logNormalisation: -precision.logDeterminant / 2 - closures.length * LOG_ROOT_TURN,
    chiSquared:
      kind === 'closurePhases'
        ? phaseChiSquared(closures, precision)
        : logAmplitudeChiSquared(closures, precision, Float64Array.from(measurements, varianceOf)),
    predict: (model) => Float64Array.from(closures, (one) => closureValue(kind, one, model)),
  };
}
