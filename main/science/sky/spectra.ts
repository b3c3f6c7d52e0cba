import { InputError, type Place } from '../errors.ts';
import type { Indices } from '../numerics/indices.ts';
import { rowLength, rowOf } from './columns.ts';
import type { Spectrum } from './component.ts';
import { ENTRY_LENGTH, type Spectra, SPECTRAL_FORMS, type SpectralForm } from './sky-model.ts';
import { nearestEntry, spectralCurve } from './spectral-forms.ts';

export type { Spectra };

/** A channel this near a listed frequency, as a fraction, is at that frequency. */
const FREQUENCY_TOLERANCE = 1e-5;

/** Refuses frequencies at which a spline or a set of samples has no flux. */
export function requireEntriesCover(
  form: SpectralForm | undefined,
  terms: ArrayLike<number>,
  frequencies: Iterable<number>,
  place?: Place,
): void {
  if (form !== 'spline' && form !== 'samples') return;
  const [lowest, highest] = [terms[0], terms[terms.length - ENTRY_LENGTH]];
  for (const wanted of frequencies) {
    if (form === 'spline' && wanted >= lowest && wanted <= highest) continue;
    const nearest = terms[nearestEntry(terms, wanted)];
    if (Math.abs(nearest - wanted) <= FREQUENCY_TOLERANCE * wanted) continue;
    const listed = form === 'spline' ? '' : `only at ${terms.length / ENTRY_LENGTH} frequencies `;
    throw new InputError(
      `the sky has fluxes ${listed}from ${lowest / 1e6} to ${highest / 1e6} MHz, but there is a ` +
        `channel at ${wanted / 1e6} MHz. Change the channels, or use a sky with spectral indices.`,
      place,
    );
  }
}

export function requireSkyCovers(sky: Spectra, frequencies: Float64Array, place?: Place): void {
  const { forms, terms } = sky;
  if (!forms || !terms) return;
  forms.forEach((form, index) => {
    const [start, length] = [terms.starts[index], rowLength(terms, index)];
    let isAsBefore =
      index > 0 && form === forms[index - 1] && length === rowLength(terms, index - 1);
    for (let at = start; isAsBefore && at < start + length; at += ENTRY_LENGTH) {
      isAsBefore = terms.values[at] === terms.values[at - length];
    }
    if (!isAsBefore)
      requireEntriesCover(SPECTRAL_FORMS[form], rowOf(terms, index), frequencies, place);
  });
}

export function spectrumAt(sky: Spectra, index: number): Spectrum {
  const { stokes, forms, terms } = sky;
  return {
    stokes: [
      stokes[4 * index],
      stokes[4 * index + 1],
      stokes[4 * index + 2],
      stokes[4 * index + 3],
    ],
    referenceFrequency: sky.referenceFrequency[index],
    spectralIndex: sky.spectralIndex[index],
    form: forms && SPECTRAL_FORMS[forms[index]],
    terms: terms && rowLength(terms, index) > 0 ? [...rowOf(terms, index)] : undefined,
    rotationMeasure: sky.rotationMeasure?.[index],
  };
}

const SAMPLES = SPECTRAL_FORMS.indexOf('samples');

/**
 * Power laws and samples, of which there may be millions, are evaluated where they lie.
 *
 * @returns [frequency][component][I, Q, U, V], in Jy
 */
export function stokesAt(
  sky: Spectra,
  components: Indices,
  frequencies: Float64Array,
  stokes: Float64Array = new Float64Array(4 * components.length * frequencies.length),
): Float64Array {
  const { terms } = sky;
  const logarithms = frequencies.map(Math.log);
  const stride = 4 * components.length;
  // Most catalogues have one reference frequency.
  let [lastReference, reference] = [1, 0];
  for (let place = 0; place < components.length; place++) {
    const index = components[place];
    const isRotated = Boolean(sky.rotationMeasure?.[index]);
    if (!isRotated && rowLength(terms, index) === 0) {
      const slope = sky.spectralIndex[index];
      if (sky.referenceFrequency[index] !== lastReference) {
        lastReference = sky.referenceFrequency[index];
        reference = Math.log(lastReference);
      }
      for (let channel = 0, to = 4 * place; channel < frequencies.length; channel++, to += stride) {
        const factor = slope === 0 ? 1 : Math.exp(slope * (logarithms[channel] - reference));
        for (let part = 0; part < 4; part++)
          stokes[to + part] = factor * sky.stokes[4 * index + part];
      }
    } else if (!isRotated && terms && sky.forms?.[index] === SAMPLES) {
      const entries = rowOf(terms, index);
      for (let channel = 0, to = 4 * place; channel < frequencies.length; channel++, to += stride) {
        const from = nearestEntry(entries, frequencies[channel]) + 1;
        for (let part = 0; part < 4; part++) stokes[to + part] = entries[from + part];
      }
    } else {
      const curve = spectralCurve(spectrumAt(sky, index));
      for (let channel = 0, to = 4 * place; channel < frequencies.length; channel++, to += stride) {
        const fluxes = curve(frequencies[channel]);
        for (let part = 0; part < 4; part++) stokes[to + part] = fluxes[part];
      }
    }
  }
  return stokes;
}
