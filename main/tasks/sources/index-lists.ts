import { readComponents } from '../../formats/sky-formats.ts';
import { DEGREE } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { type Component, entriesOf, type Stokes } from '../../science/sky/component.ts';
import { isListed } from '../../science/sky/sky-model.ts';
import { findSources, type Source } from '../../science/sources/finder.ts';
import { eachUnder } from '../../science/sources/gaussian.ts';
import { fitPowerLaw, type PowerLaw } from '../../science/sources/power-law.ts';
import type { Raster } from '../../science/sources/background.ts';
import type { Job } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import { componentOf, listOutput } from './listing.ts';
import { withMatchedCube } from './matched-cube.ts';
import { fluxUnitOf } from './planes.ts';
import { primaryGains } from './primary-gains.ts';
import { settingsOf } from './search.ts';
import { referenceOf, requireWeights, type SpectralParameters } from './spectral-parameters.ts';

interface ListedIndex {
  name: string;
  raDeg: number;
  decDeg: number;
  spectralIndex?: number;
  spectralIndexVariance?: number;
  /** At the reference frequency. */
  fluxJy?: number;
  fluxVarianceJy2?: number;
  referenceFrequencyHz: number;
  channelCount?: number;
}

export interface IndexList {
  output?: string;
  referenceFrequencyHz: number;
  components: ListedIndex[];
}

interface Spectra {
  frequencies: number[];
  weights?: number[];
  /** `gain` turns the weights of pixels into those of its flux. */
  measured: { component: Component; fluxes: Float64Array; gain: number }[];
}

function listedSpectra(given: SpectralParameters, job: Job): Spectra {
  const components = given.inputs.flatMap((path) => [...readComponents(path, job.warn)]);
  const lists = components.map((component) =>
    isListed(component.form) ? entriesOf(component) : [],
  );
  const frequencies = [...new Set(lists.flat().map(([hertz]) => hertz))].sort((a, b) => a - b);
  if (frequencies.length < 2) {
    const cause =
      'expected components that list fluxes at two frequencies or more, found none. "fringeworks image --channels-per-plane --components" makes such a list.';
    throw new InputError(cause, { file: given.inputs[0] });
  }
  requireWeights(given, frequencies.length);
  const places = new Map(frequencies.map((hertz, at) => [hertz, at]));
  const measured = components.map((component, at) => {
    const fluxes = new Float64Array(frequencies.length).fill(NaN);
    for (const [hertz, flux] of lists[at]) fluxes[places.get(hertz) ?? 0] = flux;
    return { component, fluxes, gain: 1 };
  });
  return { frequencies, weights: given.weights, measured };
}

/** The height of the source's own shape that best fits a plane, or else its brightest pixel. */
function amplitudeIn(plane: Raster, { fit, peakPixel: [column, row], isBlended }: Source): number {
  if (!fit) return plane.pixels[row * plane.width + column];
  let [overlap, norm] = [0, 0];
  eachUnder(plane, fit, isBlended ? 1.2 : 2.5, (at, shape) => {
    overlap += shape * plane.pixels[at];
    norm += shape * shape;
  });
  return overlap / norm;
}

function sourceSpectra(given: SpectralParameters, job: Job): Spectra {
  return withMatchedCube(given, job, ({ file, frequencies, weights, mean }) => {
    const { sources } = findSources(mean, settingsOf(given), () => job.checkpoint());
    const { isPerPixel } = fluxUnitOf(mean.unit);
    const measured = sources.map((source, at) => {
      const component = componentOf(source, at, mean.frequency, isPerPixel);
      const scale = component.stokes[0] / amplitudeIn(mean, source);
      return { component, fluxes: new Float64Array(frequencies.length), scale, gain: scale ** -2 };
    });
    for (const channel of frequencies.keys()) {
      job.progress(0.6 + (0.4 * channel) / frequencies.length, 'Measuring');
      const plane = file.readPlane({ channel });
      measured.forEach(
        ({ fluxes, scale }, at) => (fluxes[channel] = scale * amplitudeIn(plane, sources[at])),
      );
    }
    return { frequencies, weights, measured };
  });
}

/** It keeps the fractional polarization of its reference. */
function asPowerLaw(
  component: Component,
  { flux, index }: PowerLaw,
  referenceFrequency: number,
): Component {
  const [i, ...polarized] = component.stokes;
  const stokes = [flux, ...polarized.map((value) => (i ? (flux * value) / i : 0))] as Stokes;
  return {
    ...component,
    stokes,
    referenceFrequency,
    spectralIndex: index,
    form: undefined,
    terms: undefined,
  };
}

export function listIndices(given: SpectralParameters, isCube: boolean, job: Job): IndexList {
  const write = listOutput(given, job);
  const { frequencies, weights, measured } = (isCube ? sourceSpectra : listedSpectra)(given, job);
  const reference = referenceOf(given, frequencies);
  const components = measured.map(({ component }) => component);
  const gains = given.primaryBeam ? primaryGains(given.primaryBeam, components, frequencies) : [];
  const fits = measured.map(({ fluxes, gain }, at) => {
    job.checkpoint();
    const spectrum = {
      frequencies,
      fluxes,
      weights: weights?.map((weight) => gain * weight),
      beam: gains.at(at),
    };
    return fitPowerLaw(spectrum, reference, given.variances);
  });
  const failures = fits.filter((fit) => !fit).length;
  if (failures > 0)
    job.warn(
      `No power law fits ${counted(failures, 'component')}, so their spectra stay as they were.`,
    );
  const rows = components.map(({ name, ra, dec }, at): ListedIndex => ({
    name,
    raDeg: ra / DEGREE,
    decDeg: dec / DEGREE,
    spectralIndex: fits[at]?.index,
    spectralIndexVariance: fits[at]?.indexVariance,
    fluxJy: fits[at]?.flux,
    fluxVarianceJy2: fits[at]?.fluxVariance,
    referenceFrequencyHz: reference,
    channelCount: fits[at]?.channelCount,
  }));
  const fitted = fits.map((fit, at) =>
    fit ? asPowerLaw(components[at], fit, reference) : components[at],
  );
  return { output: write(rows, fitted), referenceFrequencyHz: reference, components: rows };
}
