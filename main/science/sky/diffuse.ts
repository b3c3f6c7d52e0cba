import { SPEED_OF_LIGHT } from '../constants.ts';
import { pixelCentre } from '../numerics/healpix.ts';
import type { Component, Spectrum, Stokes } from './component.ts';
import { icrsConverter } from './frames.ts';
import { type DiffuseGrid, ENTRY_LENGTH, isListed, NOMINAL_FREQUENCY } from './sky-model.ts';

const BOLTZMANN = 1.380649e-23;
const JANSKY = 1e-26;

/** Rayleigh–Jeans: S = 2 k T Ω ν² / c². For one kelvin over one steradian. */
export const janskysPerKelvin = (frequency: number): number =>
  (2 * BOLTZMANN * (frequency / SPEED_OF_LIGHT) ** 2) / JANSKY;

/** Turns a power law or a listed spectrum from kelvin steradians to janskys. */
export function fromTemperature(spectrum: Spectrum): Spectrum {
  const { form, terms } = spectrum;
  const referenceFrequency = spectrum.referenceFrequency || NOMINAL_FREQUENCY;
  const factor = janskysPerKelvin(referenceFrequency);
  return {
    ...spectrum,
    stokes: spectrum.stokes.map((kelvins) => kelvins * factor) as Stokes,
    referenceFrequency,
    spectralIndex: spectrum.spectralIndex + 2,
    terms: isListed(form)
      ? terms?.map((value, at) => {
          const part = at % ENTRY_LENGTH;
          return part === 0 ? value : value * janskysPerKelvin(terms[at - part]);
        })
      : terms,
  };
}

/** Makes components of a map's pixels, named as pyradiosky names them. */
export function pixelMaker(grid: DiffuseGrid): (index: number, spectrum: Spectrum) => Component {
  const toIcrs = icrsConverter(grid.frame);
  return (index, spectrum) => {
    const { longitude, latitude } = pixelCentre(grid, index);
    const { ra, dec } = toIcrs(longitude, latitude);
    const name = `nside${grid.nside}_${grid.order}_${index}`;
    return { name, ra, dec, pixel: { grid, index }, ...spectrum };
  };
}
