import { layOut } from '../../../science/inference/prior-layout.ts';
import type { FitModel, Parameter } from '../../../science/vlbi/fitting/description.ts';
import { buildPrior } from '../../../science/vlbi/prior-families.ts';

/** It stays strictly inside the prior, so that any of its values can start a fit. */
export interface Travel {
  least: number;
  greatest: number;
  step: number;
}

const LEAST_STEPS = 200;
/** The probability that is left out on a side where a prior has no limit. */
const TAIL = 0.005;

function spanOf(parameter: Parameter): number[] {
  if (!('prior' in parameter)) return [0, 1];
  const prior = buildPrior(parameter.prior);
  const { lower = NaN, upper = NaN } = prior as { lower?: number; upper?: number };
  return [lower, upper].map((limit, side) => {
    if (Number.isFinite(limit)) return limit;
    const value = new Float64Array(1);
    layOut(prior).fromCube(Float64Array.of(side ? 1 - TAIL : TAIL), value);
    return value[0];
  });
}

export function travelOf(parameter: Parameter): Travel {
  const [low, high] = spanOf(parameter);
  const step = Number(`1e${Math.floor(Math.log10((high - low) / LEAST_STEPS))}`);
  const [least, greatest] = [Math.round(low / step) + 1, Math.round(high / step) - 1].map((steps) =>
    Number((steps * step).toPrecision(15)),
  );
  return { least, greatest, step };
}

/** The model's starting values, by the names of θ. */
export function startsOf({ parameters }: FitModel, names: readonly string[]): [string, number][] {
  return Object.entries(parameters).flatMap(([name, parameter]) => {
    const start = 'field' in parameter ? undefined : parameter.start;
    if (start === undefined) return [];
    return slotsOf(name, names).map((slot, at): [string, number] => [
      slot,
      Array.isArray(start) ? start[at] : start,
    ]);
  });
}

export const slotsOf = (name: string, names: readonly string[]): string[] =>
  names.filter((slot) => slot === name || slot.startsWith(`${name}[`));
