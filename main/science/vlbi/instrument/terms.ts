import { blamingKey, type KeyPath, ModelFault } from '../faults.ts';
import { type FittedTerm, JONES_QUANTITIES, type JonesTerm } from './description.ts';
import { addAdjointTimes, addProduct, addTimesAdjoint, IDENTITY } from './matrices.ts';
import { layOutQuantity, type Setting } from './quantities.ts';
import { type Epoch, feedAngleOf } from './stations.ts';

/** A Jones matrix for each epoch. */
export interface JonesField {
  /** Set by `update`. */
  matrices: Float64Array;
  update(theta: Float64Array): void;
  /** Adds to `thetaGradient`, given the gradient by the matrices of the last update. */
  pullBack(gradient: Float64Array, thetaGradient: Float64Array): void;
}

/** For each of a kind's quantities, its place in θ at each epoch, unless it is left out. */
export function layOutTerm(
  setting: Setting,
  { kind, name = kind, quantities }: FittedTerm,
  path: KeyPath,
): (Int32Array | undefined)[] {
  if (setting.parameters.some(({ quantity }) => quantity.startsWith(`${name}.`))) {
    throw new ModelFault(path, `two terms are called "${name}". Give one a name of its own.`);
  }
  return JONES_QUANTITIES[kind].map((key) =>
    key in quantities
      ? layOutQuantity(setting, `${name}.${key}`, quantities[key], [...path, key])
      : undefined,
  );
}

const identities = (count: number): Float64Array =>
  Float64Array.from({ length: 8 * count }, (_, at) => IDENTITY[at % 8]);

function gainField(places: (Int32Array | undefined)[], count: number): JonesField {
  const [amplitudes, phases, ratios, differences] = places;
  const matrices = identities(count);
  return {
    matrices,
    update(theta) {
      for (let epoch = 0; epoch < count; epoch++) {
        let logarithm = amplitudes ? theta[amplitudes[epoch]] : 0;
        let phase = phases ? theta[phases[epoch]] : 0;
        for (let at = 8 * epoch; at < 8 * epoch + 8; at += 6) {
          const amplitude = Math.exp(logarithm);
          matrices[at] = amplitude * Math.cos(phase);
          matrices[at + 1] = amplitude * Math.sin(phase);
          if (ratios) logarithm += theta[ratios[epoch]];
          if (differences) phase += theta[differences[epoch]];
        }
      }
    },
    pullBack(gradient, thetaGradient) {
      for (let epoch = 0; epoch < count; epoch++) {
        for (let at = 8 * epoch; at < 8 * epoch + 8; at += 6) {
          const stretch = gradient[at] * matrices[at] + gradient[at + 1] * matrices[at + 1];
          const turn = gradient[at + 1] * matrices[at] - gradient[at] * matrices[at + 1];
          if (amplitudes) thetaGradient[amplitudes[epoch]] += stretch;
          if (phases) thetaGradient[phases[epoch]] += turn;
          if (at === 8 * epoch) continue;
          if (ratios) thetaGradient[ratios[epoch]] += stretch;
          if (differences) thetaGradient[differences[epoch]] += turn;
        }
      }
    },
  };
}

/** The quantities are the matrix's own numbers, from its `first` on. */
function entryField(places: (Int32Array | undefined)[], first: number, count: number): JonesField {
  const matrices = identities(count);
  const pairs = places.flatMap((slots, entry) =>
    Array.from(slots ?? [], (slot, epoch) => [slot, 8 * epoch + first + entry]),
  );
  const [from, to] = [0, 1].map((side) => Int32Array.from(pairs, (pair) => pair[side]));
  return {
    matrices,
    update(theta) {
      for (let at = 0; at < from.length; at++) matrices[to[at]] = theta[from[at]];
    },
    pullBack(gradient, thetaGradient) {
      for (let at = 0; at < from.length; at++) thetaGradient[from[at]] += gradient[to[at]];
    },
  };
}

function fixedField({ epochs }: Setting, matrixAt: (epoch: Epoch) => number[]): JonesField {
  const matrices = Float64Array.from(epochs.flatMap(matrixAt));
  return { matrices, update: () => undefined, pullBack: () => undefined };
}

/** X = (R + L) / √2 and Y = −i (R − L) / √2. */
const LINEAR_FROM_CIRCULAR = [1, 0, 1, 0, 0, -1, 0, 1].map((entry) => entry * Math.SQRT1_2);

function rotationField(setting: Setting, sense: number, path: KeyPath): JonesField {
  const { observation } = setting;
  return fixedField(setting, (epoch) => {
    const angle = sense * blamingKey(path, () => feedAngleOf(observation, epoch));
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return observation.stations[epoch.station].feeds === 'linear'
      ? [cos, 0, sin, 0, -sin, 0, cos, 0]
      : [cos, -sin, 0, 0, 0, 0, cos, sin];
  });
}

function productField(left: JonesField, right: JonesField): JonesField {
  const [matrices, leftGradient, rightGradient] = [0, 1, 2].map(
    () => new Float64Array(left.matrices.length),
  );
  return {
    matrices,
    update(theta) {
      left.update(theta);
      right.update(theta);
      matrices.fill(0);
      for (let at = 0; at < matrices.length; at += 8)
        addProduct(left.matrices, at, right.matrices, at, matrices, at);
    },
    pullBack(gradient, thetaGradient) {
      leftGradient.fill(0);
      rightGradient.fill(0);
      for (let at = 0; at < matrices.length; at += 8) {
        addTimesAdjoint(gradient, at, right.matrices, at, leftGradient, at);
        addAdjointTimes(left.matrices, at, gradient, at, rightGradient, at);
      }
      left.pullBack(leftGradient, thetaGradient);
      right.pullBack(rightGradient, thetaGradient);
    },
  };
}

function sumField(left: JonesField, right: JonesField): JonesField {
  const matrices = new Float64Array(left.matrices.length);
  return {
    matrices,
    update(theta) {
      left.update(theta);
      right.update(theta);
      for (let at = 0; at < matrices.length; at++)
        matrices[at] = left.matrices[at] + right.matrices[at];
    },
    pullBack(gradient, thetaGradient) {
      left.pullBack(gradient, thetaGradient);
      right.pullBack(gradient, thetaGradient);
    },
  };
}

export function compileTerm(setting: Setting, term: JonesTerm, path: KeyPath): JonesField {
  const count = setting.epochs.length;
  switch (term.kind) {
    case 'gain':
      return gainField(layOutTerm(setting, term, path), count);
    case 'leakage':
    case 'generic':
      return entryField(layOutTerm(setting, term, path), term.kind === 'leakage' ? 2 : 0, count);
    case 'feedRotation':
      return rotationField(setting, term.inverse ? -1 : 1, path);
    case 'response': {
      const basis = fixedField(setting, ({ station }) =>
        setting.observation.stations[station].feeds === 'linear' ? LINEAR_FROM_CIRCULAR : IDENTITY,
      );
      return term.rotation === false ? basis : productField(rotationField(setting, 1, path), basis);
    }
    default:
      return term.terms
        .map((part, index) => compileTerm(setting, part, [...path, 'terms', index]))
        .reduce(term.kind === 'sum' ? sumField : productField);
  }
}
