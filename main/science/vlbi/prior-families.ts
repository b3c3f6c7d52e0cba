import { InputError } from '../errors.ts';
import { fixed, type Prior } from '../inference/priors/prior.ts';
import * as scalars from '../inference/priors/scalars.ts';

interface Family {
  arguments: string[];
  /** How many of them must be given. */
  least?: number;
  make(...values: number[]): Prior<number> | scalars.ScalarPrior;
}

export const PRIOR_FAMILIES = {
  uniform: { arguments: ['lower', 'upper'], make: scalars.uniform },
  logUniform: { arguments: ['lower', 'upper'], make: scalars.logUniform },
  normal: { arguments: ['mean', 'sd'], make: scalars.normal },
  halfNormal: { arguments: ['sd'], make: scalars.halfNormal },
  logNormal: { arguments: ['logMean', 'logSd'], make: scalars.logNormal },
  exponential: { arguments: ['mean'], make: scalars.exponential },
  gamma: { arguments: ['shape', 'scale'], make: scalars.gamma },
  inverseGamma: { arguments: ['shape', 'scale'], make: scalars.inverseGamma },
  beta: { arguments: ['a', 'b'], make: scalars.beta },
  studentT: { arguments: ['freedom', 'centre', 'scale'], make: scalars.studentT },
  cauchy: { arguments: ['centre', 'scale'], make: scalars.cauchy },
  laplace: { arguments: ['centre', 'scale'], make: scalars.laplace },
  uniformAngle: { arguments: ['lower', 'upper'], least: 0, make: scalars.uniformAngle },
  vonMises: { arguments: ['mean', 'concentration', 'period'], least: 2, make: scalars.vonMises },
  fixed: { arguments: ['value'], make: fixed },
} satisfies Record<string, Family>;

export type PriorFamily = keyof typeof PRIOR_FAMILIES;

/** A prior of one number, as plain data. */
export interface PriorDescription {
  family: PriorFamily;
  arguments: number[];
  /** Limits to truncate it to. */
  lower?: number;
  upper?: number;
}

export function buildPrior(description: PriorDescription): Prior<number> {
  const { family, arguments: values, lower, upper } = description;
  const known: Family = PRIOR_FAMILIES[family];
  if (
    values.length < (known.least ?? known.arguments.length) ||
    values.length > known.arguments.length
  ) {
    const expected = `${family}: [${known.arguments.join(', ')}]`;
    throw new InputError(`Expected ${expected}, found [${values.join(', ')}].`);
  }
  const prior = known.make(...values);
  if (lower === undefined && upper === undefined) return prior;
  if (!('cdf' in prior)) throw new InputError(`A ${family} prior takes no limits. Remove them.`);
  return scalars.truncated(prior, lower ?? -Infinity, upper ?? Infinity);
}
