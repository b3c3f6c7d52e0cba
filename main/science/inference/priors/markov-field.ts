import { InputError } from '../../errors.ts';
import { arrayOf, recordOf } from '../../transforms/aggregates.ts';
import { real } from '../../transforms/scalars.ts';
import { requireCount, type Transform } from '../../transforms/transform.ts';
import { NORMAL, type Coordinate } from './coordinates.ts';
import { sineBasis } from './sine-basis.ts';
import type { Prior } from './prior.ts';

export interface MarkovFieldSettings {
  width: number;
  height: number;
  /** ρ, in pixels. */
  correlationLength: Prior<number>;
  /** The root of the pixels' mean variance. */
  sd: Prior<number>;
  /** 1 ties a pixel to its four neighbours; 2 gives a smoother field. */
  order?: 1 | 2;
}

export interface MarkovField {
  correlationLength: number;
  sd: number;
  /** [row][column] */
  field: number[];
}

/**
 * A Gaussian Markov random field of zero mean and precision ∝ (ρ⁻² − ∇²)^order, where ∇² is the
 * five-point Laplacian with zeros beyond the edges. The flat coordinates are the field's sine modes,
 * each over its own standard deviation, so they stay independent of ρ and sd.
 */
export function markovField(settings: MarkovFieldSettings): Prior<MarkovField> {
  const { width, height, correlationLength, sd } = settings;
  requireCount(width, 1, 'the width of the field');
  requireCount(height, 1, 'the height of the field');
  requirePositivePrior(correlationLength, 'correlation length');
  requirePositivePrior(sd, 'standard deviation');
  const noise = new Array<Coordinate>(width * height).fill(NORMAL);
  return {
    transform: fieldTransform(settings),
    coordinates: [...correlationLength.coordinates, ...sd.coordinates, ...noise],
  };
}

function requirePositivePrior({ transform }: Prior<number>, what: string): void {
  const lowest = { x: Float64Array.of(-Infinity), theta: new Float64Array(1) };
  transform.forward(lowest, 0, 0);
  if (lowest.theta[0] > 0) return;
  throw new InputError(`The field's ${what} must stay above 0. Give its prior a lower limit.`);
}

function fieldTransform(settings: MarkovFieldSettings): Transform<MarkovField> {
  const { width, height, order = 1 } = settings;
  const count = width * height;
  const scales = {
    correlationLength: settings.correlationLength.transform,
    sd: settings.sd.transform,
  };
  const head = recordOf(scales);
  const { eigenvalues, swap } = sineBasis(width, height);
  const [modes, deviations, shares] = [0, 1, 2].map(() => new Float64Array(count));
  const headGradient = new Float64Array(2);

  const held = { length: NaN, sd: NaN, logSum: NaN };

  /** Sets each mode's deviation and d log(deviation) / d log ρ; returns the sum of log deviations. */
  function setSpectrum(length: number, sd: number): number {
    if (length === held.length && sd === held.sd) return held.logSum;
    const stiffness = 1 / length ** 2;
    let [power, meanShare, logSum] = [0, 0, 0];
    for (let k = 0; k < count; k++) {
      const softness = 1 / (stiffness + eigenvalues[k]);
      deviations[k] = order === 1 ? Math.sqrt(softness) : softness;
      shares[k] = order * stiffness * softness;
      power += deviations[k] ** 2;
      meanShare += deviations[k] ** 2 * shares[k];
    }
    const norm = sd * Math.sqrt(count / power);
    for (let k = 0; k < count; k++) {
      deviations[k] *= norm;
      shares[k] -= meanShare / power;
      logSum += Math.log(deviations[k]);
    }
    Object.assign(held, { length, sd, logSum });
    return logSum;
  }

  return {
    ...recordOf({ ...scales, field: arrayOf(real, count) }),
    forward(point, i, j) {
      const { x, theta } = point;
      const logJacobian = head.forward(point, i, j) + setSpectrum(theta[j], theta[j + 1]);
      for (let k = 0; k < count; k++) modes[k] = deviations[k] * x[i + head.dimension + k];
      swap(modes);
      theta.set(modes, j + 2);
      return logJacobian;
    },
    pullBack(adjoint, i, j) {
      const { x, theta, thetaGradient, xGradient, jacobianWeight } = adjoint;
      setSpectrum(theta[j], theta[j + 1]);
      for (let k = 0; k < count; k++) modes[k] = thetaGradient[j + 2 + k];
      swap(modes);
      headGradient[0] = thetaGradient[j];
      headGradient[1] = thetaGradient[j + 1];
      for (let k = 0, at = i + head.dimension; k < count; k++, at++) {
        xGradient[at] = modes[k] * deviations[k];
        const byLogDeviation = xGradient[at] * x[at] + jacobianWeight;
        thetaGradient[j] += (byLogDeviation * shares[k]) / theta[j];
        thetaGradient[j + 1] += byLogDeviation / theta[j + 1];
      }
      head.pullBack(adjoint, i, j);
      // The caller's gradient was only borrowed.
      thetaGradient.set(headGradient, j);
    },
    inverse(point, i, j, name) {
      const { x, theta } = point;
      head.inverse(point, i, j, name);
      for (let k = 0; k < count; k++) {
        real.inverse({ x: modes, theta }, k, j + 2 + k, `${name}.field[${k}]`);
      }
      setSpectrum(theta[j], theta[j + 1]);
      swap(modes);
      for (let k = 0; k < count; k++) x[i + head.dimension + k] = modes[k] / deviations[k];
    },
  };
}
