import { InputError } from '../../errors.ts';
import { layOut } from '../../inference/prior-layout.ts';
import { markovField } from '../../inference/priors/markov-field.ts';
import { dirichlet } from '../../inference/priors/multivariate.ts';
import { type Prior, priorArray, priorRecord } from '../../inference/priors/prior.ts';
import { skyGrid } from '../../models/maps/map.ts';
import { intensityMap } from '../../models/maps/render.ts';
import { DomainError } from '../../transforms/transform.ts';
import { blamingKey, type KeyPath, ModelFault } from '../faults.ts';
import { buildPrior } from '../prior-families.ts';
import type { FieldDescription, Parameter } from './description.ts';
import { type Binding, type SkyContext, skyModelOf } from './sky.ts';
import { constantOf, UNITS } from './units.ts';

/** Pixels that are the softmax of θ plus the logarithm of a mean image. */
export interface Fluctuations {
  slot: number;
  logMean: Float64Array;
  columns: number;
  centroidSd?: number;
}

/** The named parameters, laid out at the start of θ. */
export interface SkyParameters {
  priors: Record<string, Prior>;
  bindings: Map<string, Binding>;
  /** For each slot, the radians or Jy in its unit. */
  scales: Float64Array;
  fluctuations: Fluctuations[];
  starts: Record<string, number>;
  /** The names of the slots, but for pixels and fixed values. */
  headline: string[];
}

/** A longer list is taken for pixels. */
const LONGEST_HEADLINE_LIST = 32;
/** Of the mean image's peak, so that no pixel is ruled out. */
const FAINTEST_MEAN = 1e-4;

function priorOf(parameter: Parameter, path: KeyPath): Prior {
  if ('field' in parameter) {
    const { field } = parameter;
    const [correlationLength, sd] = (['correlationLength', 'sd'] as const).map((key) =>
      blamingKey([...path, 'field', key], () => buildPrior(field[key])),
    );
    const settings = { width: field.columns, height: field.rows, order: field.order };
    return blamingKey([...path, 'field'], () =>
      markovField({ ...settings, correlationLength, sd }),
    );
  }
  const { count } = parameter;
  if ('prior' in parameter) {
    const prior = blamingKey([...path, 'prior'], () => buildPrior(parameter.prior));
    return count === undefined ? prior : priorArray(prior, count);
  }
  const given = parameter.dirichlet;
  return blamingKey([...path, 'dirichlet'], () => {
    if (count === undefined || count === given.length) return dirichlet(given);
    if (given.length === 1) return dirichlet(new Array<number>(count).fill(given[0]));
    throw new InputError(`Expected 1 or ${count} concentrations, found ${given.length}.`);
  });
}

function supportOf(parameter: Parameter): [number, number] {
  const prior = 'prior' in parameter ? buildPrior(parameter.prior) : {};
  const { lower = -Infinity, upper = Infinity } = prior as { lower?: number; upper?: number };
  return [lower, upper];
}

function startOf(prior: Prior, name: string, start: number | number[], path: KeyPath): number[] {
  const layout = layOut(priorRecord({ [name]: prior }));
  const values = Array.isArray(start) ? start : layout.names.map(() => start);
  if (values.length !== layout.size) {
    throw new ModelFault(path, `expected ${layout.size} starting values, found ${values.length}.`);
  }
  try {
    layout.toFlat(Float64Array.from(values));
    return values;
  } catch (error) {
    if (!(error instanceof DomainError)) throw error;
    const cause = error.message.slice(error.parameter.length + 2);
    throw new ModelFault(
      path,
      `the start lies outside the prior: ${cause} Move it, or widen the prior.`,
    );
  }
}

function logMeanOf(
  field: FieldDescription,
  path: KeyPath,
  readPart: SkyContext['readPart'],
): Float64Array {
  const { columns, rows, mean, fieldOfView } = field;
  if (!mean) return new Float64Array(columns * rows);
  if (fieldOfView === undefined) {
    throw new ModelFault(path, 'expected a "fieldOfView" on which to draw the mean, found none.');
  }
  const model = skyModelOf({ bindings: new Map(), domains: new Map(), readPart }, mean, [
    ...path,
    'mean',
  ]);
  const [pixels] = blamingKey([...path, 'fieldOfView'], () => {
    const grid = skyGrid(constantOf(fieldOfView, 'length'), columns, { rows });
    return intensityMap(model, grid).stokes;
  });
  const peak = pixels.reduce((most, flux) => Math.max(most, flux), 0);
  if (!(peak > 0))
    throw new ModelFault([...path, 'mean'], 'expected some flux in the field, found none.');
  return pixels.map((flux) => Math.log(Math.max(flux / peak, FAINTEST_MEAN)));
}

export function layOutParameters(
  parameters: Record<string, Parameter>,
  readPart?: SkyContext['readPart'],
): SkyParameters {
  const result: Omit<SkyParameters, 'scales'> = {
    priors: {},
    bindings: new Map(),
    fluctuations: [],
    starts: {},
    headline: [],
  };
  const scales: number[] = [];
  for (const [name, parameter] of Object.entries(parameters)) {
    const path = ['parameters', name];
    const prior = (result.priors[name] = priorOf(parameter, path));
    const names = prior.transform.slots(name).map((slot) => slot.name);
    const unit = 'prior' in parameter ? parameter.unit : undefined;
    // A field's correlation length and deviation come before its pixels.
    const lead = 'field' in parameter ? 2 : 0;
    const slot = scales.length + lead;
    const length = names[0] === name ? undefined : names.length - lead;
    result.bindings.set(name, { slot, length, unit, support: supportOf(parameter) });
    names.forEach(() => scales.push(unit ? UNITS[unit] : 1));
    if ('field' in parameter) {
      const { field } = parameter;
      const isFree = [field.correlationLength, field.sd].map(({ family }) => family !== 'fixed');
      result.headline.push(...names.slice(0, lead).filter((_, at) => isFree[at]));
      if (field.gives === 'values') continue;
      const logMean = logMeanOf(field, [...path, 'field'], readPart);
      result.fluctuations.push({
        slot,
        logMean,
        columns: field.columns,
        centroidSd: field.centroidSd,
      });
      continue;
    }
    if (prior.transform.dimension > 0 && names.length <= LONGEST_HEADLINE_LIST) {
      result.headline.push(...names);
    }
    if (parameter.start === undefined) continue;
    startOf(prior, name, parameter.start, [...path, 'start']).forEach((value, at) => {
      result.starts[names[at]] = value;
    });
  }
  return { ...result, scales: Float64Array.from(scales) };
}
