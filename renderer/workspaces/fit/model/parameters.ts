import type {
  FitModel,
  ScalarParameter,
} from '../../../../main/science/vlbi/fitting/description.ts';
import type {
  PriorDescription,
  PriorFamily,
} from '../../../../main/science/vlbi/prior-families.ts';

// These change the model that they are given.

export function setStart(model: FitModel, name: string, values: number[]): void {
  const parameter = model.parameters[name];
  if ('dirichlet' in parameter) {
    if (values.length === (parameter.count ?? parameter.dirichlet.length)) parameter.start = values;
  } else if ('prior' in parameter && values.length === (parameter.count ?? 1)) {
    parameter.start = parameter.count === undefined ? values[0] : values;
  }
}

/** Moves one of a parameter's values. Fractions go on adding up to 1. */
export function moveStart(
  model: FitModel,
  name: string,
  values: number[],
  at: number,
  to: number,
): void {
  const share = 'dirichlet' in model.parameters[name] ? (1 - to) / (1 - values[at]) : 1;
  setStart(
    model,
    name,
    values.map((value, index) => (index === at ? to : share * value)),
  );
}

function supportOf({ family, arguments: given, lower, upper }: PriorDescription): number[] {
  const supports: Partial<Record<PriorFamily, number[]>> = {
    uniform: given,
    logUniform: given,
    uniformAngle: given.length > 0 ? given : [-Math.PI, Math.PI],
    beta: [0, 1],
    fixed: [NaN, NaN],
    vonMises: [NaN, NaN],
  };
  const isOnLine = ['normal', 'studentT', 'cauchy', 'laplace'].includes(family);
  const [low, high] = supports[family] ?? [isOnLine ? -Infinity : 0, Infinity];
  return [Math.max(low, lower ?? low), Math.min(high, upper ?? high)];
}

/** A start that the new prior may rule out is dropped. */
export function setPrior(parameter: ScalarParameter, prior: PriorDescription): void {
  const [low, high] = supportOf(prior);
  const isHeld = [parameter.start ?? []].flat().every((value) => value > low && value < high);
  parameter.prior = prior;
  if (!isHeld) delete parameter.start;
}

/** A prior of this family about a value, on the scale of a span. */
export function priorAbout(
  family: PriorFamily,
  value: number,
  span: number[],
  unit?: string,
): PriorDescription {
  const [low, high] = span;
  const [spread, size] = [(high - low) / 6, Math.abs(value) || high - low];
  const turn = unit === 'deg' ? 360 : 2 * Math.PI;
  const all: Record<PriorFamily, number[]> = {
    uniform: span,
    logUniform: low > 0 ? span : [size / 10, size * 10],
    normal: [value, spread],
    halfNormal: [size],
    logNormal: [Math.log(size), 0.5],
    exponential: [size],
    gamma: [4, size / 4],
    inverseGamma: [4, 3 * size],
    beta: [2, 2],
    studentT: [4, value, spread],
    cauchy: [value, spread],
    laplace: [value, spread],
    uniformAngle: [-turn / 2, turn / 2],
    vonMises: [value, 4, turn],
    fixed: [value],
  };
  return { family, arguments: all[family].map((number) => Number(number.toPrecision(6))) };
}
