import { existsSync } from 'node:fs';
import { z } from 'zod';
import { InputError } from '../../science/errors.ts';
import type { FitModel } from '../../science/vlbi/fitting/description.ts';
import {
  type ChiSquared,
  chiSquaredOf,
  parametersAt,
  simulateObservation,
} from '../../science/vlbi/fitting/diagnostics.ts';
import type { VlbiFit } from '../../science/vlbi/fitting/fit.ts';
import { dataProductOf } from '../../science/vlbi/fitting/products.ts';
import type { DataProduct } from '../../science/vlbi/likelihoods/product.ts';
import { stationsWithData, type VlbiObservation } from '../../science/vlbi/observation.ts';
import { readValues } from '../../tasks/vlbi/model-input.ts';
import { readObservation } from '../../tasks/vlbi/observations.ts';
import { bindFitModel } from '../../tasks/vlbi/problem.ts';
import { fitModelSchema } from './fitting/model.ts';
import { type Comparison, comparisonOf, type MapPicture, pictureOf } from './fitting/pictures.ts';
import { slotsOf, startsOf, type Travel, travelOf } from './fitting/sliders.ts';
import { FileCache } from './subjects/file-cache.ts';
import { defineView } from './view.ts';

const SHOWN = ['amplitudes', 'closurePhases', 'logClosureAmplitudes'] as const;
export type ShownProduct = (typeof SHOWN)[number];

export interface Preview extends ChiSquared {
  picture: MapPicture;
  /** Whether or not they are fitted. A string says why the data have none. */
  comparisons: Record<ShownProduct, Comparison | string>;
  /** What the model's amplitudes were multiplied by, if only closures are fitted. */
  amplitudeScale?: number;
  /** By parameter, for those that can be dragged. */
  sliders: Partial<Record<string, Travel & { values: number[] }>>;
  derived: Record<string, number>;
  stations: string[];
  dimension: number;
  warnings: string[];
}

interface Bound {
  fit: VlbiFit;
  shown: (DataProduct | string)[];
  stations: string[];
  warnings: string[];
}

const observations = new FileCache<VlbiObservation>(2);
const fits = new FileCache<Bound>(2);

function productOrReason(
  { observation, model }: VlbiFit,
  kind: ShownProduct,
): DataProduct | string {
  try {
    const product = dataProductOf(observation, kind, model.data.debias);
    return product.data.length > 0 ? product : 'These data have none.';
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** A drag changes only the starts, so it does not bind the model again. */
function boundTo(model: FitModel, paths: string[]): Bound {
  const parameters = Object.entries(model.parameters).map(([name, one]) => [
    name,
    { ...one, start: undefined },
  ]);
  return fits.get(JSON.stringify([{ ...model, parameters }, paths]), () => {
    const { source } = model.data;
    const raw = observations.get(JSON.stringify([source, paths]), () => ({
      value: readObservation(paths, { source }),
      paths,
    }));
    const warnings: string[] = [];
    const fit = bindFitModel(model, raw, { warn: (warning) => warnings.push(warning) });
    const shown = SHOWN.map((kind) => productOrReason(fit, kind));
    return {
      value: { fit: { ...fit, starts: {} }, shown, stations: stationsWithData(raw), warnings },
      paths,
    };
  });
}

function thetaOf(fit: VlbiFit, model: FitModel, valuesFile?: string): Float64Array {
  const { names } = fit.posterior.prior;
  const free = new Set(fit.headline);
  // What has a prior of its own keeps to it. Only pixels and the instrument come from the file.
  const borrowed = new Set([
    ...fit.instrumentParameters.flatMap(({ name, prior }) =>
      prior.transform.dimension ? [name] : [],
    ),
    ...Object.entries(model.parameters).flatMap(([name, parameter]) =>
      'field' in parameter
        ? names.filter(
            (slot) => slot.startsWith(`${name}.`) && (slot.endsWith(']') || free.has(slot)),
          )
        : [],
    ),
  ]);
  const fitted = valuesFile && existsSync(valuesFile) ? readValues(valuesFile) : [];
  const values = [...fitted.filter(([name]) => borrowed.has(name)), ...startsOf(model, names)];
  const theta = parametersAt(fit, Object.fromEntries(values));
  if (Number.isFinite(fit.posterior.logLikelihood(theta))) return theta;
  throw new InputError('The sky has no meaning at these values. Look for a negative size.');
}

/** Stokes I through the instrument, as interleaved complex numbers. */
function observedIntensities(fit: VlbiFit, theta: Float64Array): Float64Array {
  const { measurements } = simulateObservation(fit, theta);
  return Float64Array.from(
    measurements.flatMap(({ intensity }) => [intensity.real, intensity.imaginary]),
  );
}

/** Closures do not measure flux, so the model is given the data's total amplitude. */
function scaleToData({ values, model }: Comparison): number {
  const [wanted, found] = [values, model].map((all) => all.reduce((sum, value) => sum + value, 0));
  const scale = found > 0 ? wanted / found : 1;
  model.set(model.map((value) => scale * value));
  return scale;
}

function slidersOf(fit: VlbiFit, theta: Float64Array): Preview['sliders'] {
  const { prior } = fit.posterior;
  return Object.fromEntries(
    Object.entries(fit.model.parameters).flatMap(([name, parameter]) => {
      const values = slotsOf(name, fit.headline).map((slot) => theta[prior.offsetOf(slot)]);
      return values.length > 0 ? [[name, { ...travelOf(parameter), values }]] : [];
    }),
  );
}

/** A model at its starting values, beside the data. */
export default defineView({
  parameters: z.object({
    model: fitModelSchema,
    data: z.array(z.string().min(1)).min(1),
    /** A fit's best.csv, for the pixels and gains. */
    valuesFile: z.string().optional(),
  }),
  compute({ model, data, valuesFile }): Preview {
    const { fit, shown, stations, warnings } = boundTo(model, data);
    const theta = thetaOf(fit, model, valuesFile);
    const observed = observedIntensities(fit, theta);
    const [amplitudes, closurePhases, logClosureAmplitudes] = shown.map((one) =>
      typeof one === 'string' ? one : comparisonOf(one.data, one.predict(observed)),
    );
    const isBlindToFlux = model.data.products.every((product) => /closure/i.test(product));
    return {
      ...chiSquaredOf(fit, theta),
      picture: pictureOf(fit.image(theta)),
      amplitudeScale:
        isBlindToFlux && typeof amplitudes !== 'string' ? scaleToData(amplitudes) : undefined,
      comparisons: { amplitudes, closurePhases, logClosureAmplitudes },
      sliders: slidersOf(fit, theta),
      derived: fit.derived(theta),
      dimension: fit.posterior.dimension,
      ...{ stations, warnings },
    };
  },
});
