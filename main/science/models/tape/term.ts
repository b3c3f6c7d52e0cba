// Reverse-mode differentiation of whole arrays. A formula is written once, as calls that build a
// graph. What does not depend on θ is worked out on the spot, so fixed baselines cost nothing later,
// and a model without slots is simply evaluated.

export interface Term {
  readonly values: Float64Array;
  /** ∂L/∂values, during a pullback. Empty if the term is fixed. */
  readonly slopes: Float64Array;
  /** What computes it, unless it is fixed. */
  step: Step | undefined;
}

/** A number, or a term of one number, stands for an array filled with it. */
export type Value = number | Term;

export interface Passes {
  forward(theta: Float64Array): void;
  /** Adds to the slopes of the inputs that vary, or to the gradient. */
  backward(gradient: Float64Array): void;
}

export interface Step extends Passes {
  inputs: Term[];
  outputs: Term[];
}

const EMPTY = new Float64Array(0);

export const fixed = (values: Float64Array): Term => ({ values, slopes: EMPTY, step: undefined });

export const termOf = (value: Value): Term =>
  typeof value === 'number' ? fixed(Float64Array.of(value)) : value;

export const varies = (value: Value): boolean => typeof value !== 'number' && !!value.step;

export const lengthOf = (value: Value): number =>
  typeof value === 'number' ? 1 : value.values.length;

export const commonLength = (values: Value[]): number =>
  values.map(lengthOf).find((length) => length !== 1) ?? 1;

/** The first number of a value that does not vary. */
export const numberOf = (value: Value): number =>
  typeof value === 'number' ? value : value.values[0];

/** Makes `count` terms of one length from the inputs. */
export function operation(
  inputs: Term[],
  {
    count = 1,
    length,
    readsTheta = false,
  }: { count?: number; length: number; readsTheta?: boolean },
  prepare: (outputs: Term[]) => Passes,
): Term[] {
  const isVarying = readsTheta || inputs.some(varies);
  const outputs = Array.from({ length: count }, (): Term => ({
    values: new Float64Array(length),
    slopes: isVarying ? new Float64Array(length) : EMPTY,
    step: undefined,
  }));
  const { forward, backward } = prepare(outputs);
  if (!isVarying) forward(EMPTY);
  else {
    const step = { inputs, outputs, forward, backward };
    for (const output of outputs) output.step = step;
  }
  return outputs;
}

/** The steps that lead to the results, each after those that it needs. */
export function stepsTo(results: Term[]): Step[] {
  const steps = new Set<Step>();
  const visit = ({ step }: Term): void => {
    if (!step || steps.has(step)) return;
    step.inputs.forEach(visit);
    steps.add(step);
  };
  results.forEach(visit);
  return [...steps];
}

/** Carries slopes from the results back to θ, and leaves every slope at zero. */
export function pullBack(steps: Step[], gradient: Float64Array): void {
  for (let index = steps.length - 1; index >= 0; index--) {
    const { backward, outputs } = steps[index];
    backward(gradient);
    for (let output = 0; output < outputs.length; output++) clear(outputs[output].slopes);
  }
}

/** `fill` calls out of compiled code, which costs more than a single store. */
export function clear(values: Float64Array): void {
  if (values.length === 1) values[0] = 0;
  else values.fill(0);
}
