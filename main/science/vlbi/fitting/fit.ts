import { ignoreWarnings, type Warn } from '../../errors.ts';
import { type Posterior, posteriorOf } from '../../inference/posterior.ts';
import { layOut } from '../../inference/prior-layout.ts';
import { priorRecord } from '../../inference/priors/prior.ts';
import { type IntensityMap, skyGrid } from '../../models/maps/map.ts';
import { intensityMap } from '../../models/maps/render.ts';
import type { Model } from '../../models/model.ts';
import { withParameters } from '../../models/slots.ts';
import { nearestHint } from '../../numerics/spelling.ts';
import { mapHeaderOf } from '../dirty-image.ts';
import { blamingKey, ModelFault } from '../faults.ts';
import { compileInstrument, withStationFacts } from '../instrument/instrument.ts';
import type { InstrumentParameter } from '../instrument/quantities.ts';
import type { DataProduct } from '../likelihoods/product.ts';
import { resolutionOf, type VlbiObservation } from '../observation.ts';
import { prepareObservation } from '../preparation.ts';
import { type FitModel, FORMULAS } from './description.ts';
import { type ForwardModel, forwardModelOf } from './forward-model.ts';
import { layOutParameters, type SkyParameters } from './parameters.ts';
import { chosenProducts } from './products.ts';
import { flatSpace, type SamplingSpace, selfCalibratedSpace } from './self-calibrated.ts';
import { type SkyValues, skyValuesOf } from './sky-values.ts';
import { type SkyContext, skyModelOf } from './sky.ts';
import { constantOf } from './units.ts';

/**
 * A model bound to data. θ holds the named parameters, in their own units, and then the
 * instrument's; `posterior.prior.names` names each.
 */
export interface VlbiFit {
  model: FitModel;
  /** The data after preparation. */
  observation: VlbiObservation;
  products: DataProduct[];
  posterior: Posterior;
  /** The posterior as NUTS best takes it: with gains counted from their self-calibrated values. */
  samplingSpace(): SamplingSpace;
  /** By name, for those parameters that have one. */
  starts: Record<string, number>;
  /** The free parameters, but for pixels and the instrument's. */
  headline: string[];
  /** In the order in which they end θ. */
  instrumentParameters: InstrumentParameter[];
  /** One complex number for each measurement, or four for coherencies: of the sky, and as observed. */
  visibilities(theta: Float64Array): { ideal: Float64Array; observed: Float64Array };
  /** The source model with every number filled in. */
  sky(theta: Float64Array): Model;
  /** On one grid, whatever θ is. */
  image(theta: Float64Array): IntensityMap;
  derived(theta: Float64Array): Record<string, number>;
}

export interface FitOptions {
  readPart?: SkyContext['readPart'];
  warn?: Warn;
}

interface CompiledSky {
  parameters: SkyParameters;
  model: Model;
  values: SkyValues;
  derived: VlbiFit['derived'];
  fieldOfView?: number;
}

const IMAGE_PIXELS = 96;
/** In fringe spacings of the longest baseline. */
const IMAGE_FIELD = 6;

function derivedOf({ derived = {} }: FitModel, { priors }: SkyParameters): VlbiFit['derived'] {
  const { names } = layOut(priorRecord(priors));
  const formulas = Object.entries(derived).map(([name, { formula, of }]) => {
    const path = ['derived', name];
    if (Object.hasOwn(priors, name))
      throw new ModelFault(path, 'a parameter has this name already.');
    const slots = of.map((other) => {
      if (names.includes(other)) return names.indexOf(other);
      throw new ModelFault(
        path,
        `expected a parameter, found "${other}".${nearestHint(other, names)}`,
      );
    });
    return { name, slots, formula: FORMULAS[formula] };
  });
  return (theta) =>
    Object.fromEntries(
      formulas.map(({ name, slots, formula }) => [name, formula(theta[slots[0]], theta[slots[1]])]),
    );
}

/** All of a model that needs no data. It throws a `ModelFault` where that is wrong. */
export function compileSky(description: FitModel, options: FitOptions = {}): CompiledSky {
  const { readPart, warn = ignoreWarnings } = options;
  const parameters = layOutParameters(description.parameters, readPart);
  const context: SkyContext = { bindings: parameters.bindings, domains: new Map(), readPart };
  const model = skyModelOf(context, description.sky, ['sky']);
  for (const [name, { slot, length = 1 }] of parameters.bindings) {
    const isUsed = Array.from({ length }).some((_, at) => context.domains.has(slot + at));
    if (!isUsed) warn(`No part of the sky uses the parameter ${name}, so it keeps its prior.`);
  }
  const given = description.image?.fieldOfView;
  const path = ['image', 'fieldOfView'];
  const fieldOfView =
    given === undefined ? given : blamingKey(path, () => constantOf(given, 'length'));
  if (fieldOfView !== undefined && fieldOfView <= 0) {
    throw new ModelFault(path, `expected a size above zero, found ${given}.`);
  }
  const values = skyValuesOf(parameters, context.domains);
  return { parameters, model, values, derived: derivedOf(description, parameters), fieldOfView };
}

function likelihoodOf(forward: ForwardModel, products: DataProduct[]): Posterior['logLikelihood'] {
  const gradient = new Float64Array(forward.observed.length);
  const normalisation = products.reduce((sum, product) => sum + product.logNormalisation, 0);
  return (theta, thetaGradient) => {
    const logWeight = forward.update(theta);
    if (logWeight === -Infinity) return logWeight;
    gradient.fill(0);
    let chiSquared = 0;
    for (const product of products) chiSquared += product.chiSquared(forward.observed, gradient);
    if (thetaGradient) forward.pullBack(gradient, thetaGradient);
    return logWeight + normalisation - chiSquared / 2;
  };
}

/** Prepares the data as the model asks, and forms the posterior. */
export function bindModel(
  model: FitModel,
  raw: VlbiObservation,
  options: FitOptions = {},
): VlbiFit {
  const { warn = ignoreWarnings } = options;
  const { data, instrument: { terms = [], stations } = {} } = model;
  const sky = compileSky(model, options);
  const known = withStationFacts(raw, stations, warn);
  const observation = blamingKey(['data'], () => prepareObservation(known, data, warn));
  const products = chosenProducts(observation, data, warn);
  const isPolarized = data.products.includes('coherencies');
  const offset = sky.values.values.length;
  const { scanGapSeconds } = data;
  const instrument =
    isPolarized || terms.length > 0
      ? compileInstrument(terms, observation, {
          isPolarized,
          offset,
          scanGapSeconds,
          thermal: known,
          warn,
        })
      : undefined;
  const instrumentParameters = instrument?.parameters ?? [];
  const layout = layOut(
    priorRecord({
      ...sky.parameters.priors,
      ...Object.fromEntries(instrumentParameters.map(({ name, prior }) => [name, prior])),
    }),
  );
  const forward = forwardModelOf(sky, observation, isPolarized, instrument);
  const grid = skyGrid(
    sky.fieldOfView ?? IMAGE_FIELD * resolutionOf(observation),
    model.image?.pixels ?? IMAGE_PIXELS,
  );
  function skyAt(theta: Float64Array): Model {
    sky.values.update(theta);
    return withParameters(sky.model, sky.values.values);
  }
  const posterior = posteriorOf(layout, likelihoodOf(forward, products));
  let space: SamplingSpace | undefined;
  function samplingSpace(): SamplingSpace {
    if (
      instrument &&
      products.some(({ kind }) => kind === 'visibilities' || kind === 'amplitudes')
    ) {
      space ??= selfCalibratedSpace(
        layout,
        instrument,
        (shifted) => forwardModelOf(sky, observation, isPolarized, shifted),
        (own) => likelihoodOf(own, products),
      );
    }
    return (space ??= flatSpace(layout, posterior));
  }
  return {
    ...{ model, observation, products, instrumentParameters, posterior, samplingSpace },
    starts: sky.parameters.starts,
    headline: sky.parameters.headline,
    visibilities(theta) {
      forward.update(theta);
      return { ideal: forward.ideal.slice(), observed: forward.observed.slice() };
    },
    sky: skyAt,
    image(theta) {
      sky.values.update(theta);
      return {
        ...intensityMap(sky.model, grid, sky.values.values),
        header: mapHeaderOf(observation),
      };
    },
    derived: sky.derived,
  };
}
