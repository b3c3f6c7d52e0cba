import { compileModel } from '../../models/evaluator.ts';
import type { Model } from '../../models/model.ts';
import type { Corruption } from '../instrument/instrument.ts';
import type { VlbiObservation } from '../observation.ts';
import type { SkyValues } from './sky-values.ts';

/** From θ to visibilities and back, in buffers of its own. */
export interface ForwardModel {
  /** The sky's: Stokes I, or coherencies in the circular basis. */
  readonly ideal: Float64Array;
  /** Those that the instrument makes of them. */
  readonly observed: Float64Array;
  /** Sets both, and returns what `SkyValues.update` does. */
  update(theta: Float64Array): number;
  /** Adds to `thetaGradient`, given the gradient by `observed`. */
  pullBack(gradient: Float64Array, thetaGradient: Float64Array): void;
}

/** RR = I + V, RL = Q + iU, LR = Q − iU and LL = I − V, from four planes of visibilities. */
function setCoherencies(stokes: Float64Array, coherencies: Float64Array): void {
  const plane = stokes.length / 4;
  for (let i = 0, at = 0; i < plane; i += 2, at += 8) {
    const q = i + plane;
    const u = q + plane;
    const v = u + plane;
    coherencies[at] = stokes[i] + stokes[v];
    coherencies[at + 1] = stokes[i + 1] + stokes[v + 1];
    coherencies[at + 2] = stokes[q] - stokes[u + 1];
    coherencies[at + 3] = stokes[q + 1] + stokes[u];
    coherencies[at + 4] = stokes[q] + stokes[u + 1];
    coherencies[at + 5] = stokes[q + 1] - stokes[u];
    coherencies[at + 6] = stokes[i] - stokes[v];
    coherencies[at + 7] = stokes[i + 1] - stokes[v + 1];
  }
}

function pullBackCoherencies(gradient: Float64Array, stokesGradient: Float64Array): void {
  const plane = stokesGradient.length / 4;
  for (let i = 0, at = 0; i < plane; i += 2, at += 8) {
    for (let side = 0; side < 2; side++) {
      stokesGradient[i + side] = gradient[at + side] + gradient[at + 6 + side];
      stokesGradient[i + plane + side] = gradient[at + 2 + side] + gradient[at + 4 + side];
      stokesGradient[i + 3 * plane + side] = gradient[at + side] - gradient[at + 6 + side];
    }
    stokesGradient[i + 2 * plane] = gradient[at + 3] - gradient[at + 5];
    stokesGradient[i + 2 * plane + 1] = gradient[at + 4] - gradient[at + 2];
  }
}

export function forwardModelOf(
  sky: { model: Model; values: SkyValues },
  { measurements }: VlbiObservation,
  isPolarized: boolean,
  instrument?: Corruption,
): ForwardModel {
  const points = { u: measurements.map(({ u }) => u), v: measurements.map(({ v }) => v) };
  const evaluator = compileModel(sky.model, points);
  const plane = 2 * measurements.length;
  const [stokes, stokesGradient] = [0, 1].map(
    () => new Float64Array(plane * (isPolarized ? 4 : evaluator.stokesCount)),
  );
  const [ideal, idealGradient] = [stokes, stokesGradient].map((planes) =>
    isPolarized ? new Float64Array(4 * plane) : planes.subarray(0, plane),
  );
  const observed = instrument ? new Float64Array(ideal.length) : ideal;
  const { values } = sky.values;
  const valueGradient = new Float64Array(values.length);
  return {
    ideal,
    observed,
    update(theta) {
      const logWeight = sky.values.update(theta);
      evaluator.visibilities(values, stokes);
      if (isPolarized) setCoherencies(stokes, ideal);
      instrument?.apply(theta, ideal, observed);
      return logWeight;
    },
    pullBack(gradient, thetaGradient) {
      if (instrument) instrument.pullBack(ideal, gradient, idealGradient, thetaGradient);
      else idealGradient.set(gradient);
      if (isPolarized) pullBackCoherencies(idealGradient, stokesGradient);
      evaluator.pullback(values, stokesGradient, valueGradient.fill(0));
      sky.values.pullBack(valueGradient, thetaGradient);
    },
  };
}
