import { InputError, type Place } from '../errors.ts';
import { extent, type Indices } from '../numerics/indices.ts';
import type { FluxTable, SkyModel } from './sky-model.ts';
import { spline } from './spline.ts';

export type Spectra = Pick<
  SkyModel,
  'stokes' | 'referenceFrequency' | 'spectralIndex' | 'fluxTable'
>;

/** A channel this near a listed frequency, as a fraction, is at that frequency. */
const FREQUENCY_TOLERANCE = 1e-5;

function nearestEntry({ frequency }: FluxTable, wanted: number): number {
  let nearest = 0;
  frequency.forEach((listed, entry) => {
    if (Math.abs(listed - wanted) < Math.abs(frequency[nearest] - wanted)) nearest = entry;
  });
  return nearest;
}

/** Refuses channels at which a sky with listed fluxes has none. */
export function requireSkyCovers(sky: Spectra, frequencies: Float64Array, place?: Place): void {
  const table = sky.fluxTable;
  if (!table) return;
  const [lowest, highest] = extent(table.frequency);
  const interpolates = table.interpolation !== 'none';
  const missing = frequencies.find((wanted) => {
    if (interpolates && wanted >= lowest && wanted <= highest) return false;
    const nearest = table.frequency[nearestEntry(table, wanted)];
    return Math.abs(nearest - wanted) > FREQUENCY_TOLERANCE * wanted;
  });
  if (missing === undefined) return;
  const listed = interpolates ? '' : `only at ${table.frequency.length} frequencies `;
  throw new InputError(
    `the sky has fluxes ${listed}from ${lowest / 1e6} to ${highest / 1e6} MHz, but there is a ` +
      `channel at ${missing / 1e6} MHz. Change the channels, or use a sky with spectral indices.`,
    place,
  );
}

/** Fills in I, Q, U and V of the chosen sources, as [frequency][source][4]. */
type Evaluate<From> = (
  from: From,
  sources: Indices,
  frequencies: Float64Array,
  stokes: Float64Array,
) => void;

const fromPowerLaws: Evaluate<Spectra> = (sky, sources, frequencies, stokes) => {
  let to = 0;
  for (const frequency of frequencies) {
    for (let place = 0; place < sources.length; place++) {
      const source = sources[place];
      const index = sky.spectralIndex[source];
      const factor =
        index === 0 ? 1 : Math.exp(index * Math.log(frequency / sky.referenceFrequency[source]));
      for (let part = 0; part < 4; part++) stokes[to++] = factor * sky.stokes[4 * source + part];
    }
  }
};

const fromEntries: Evaluate<FluxTable> = (table, sources, frequencies, stokes) => {
  let to = 0;
  for (const frequency of frequencies) {
    const entry = nearestEntry(table, frequency);
    for (const source of sources) {
      const from = 4 * (source * table.frequency.length + entry);
      for (let part = 0; part < 4; part++) stokes[to++] = table.stokes[from + part];
    }
  }
};

/** Each spline passes through the entries at which all four Stokes parameters are measured. */
const fromSplines: Evaluate<FluxTable> = (table, sources, frequencies, stokes) => {
  const entries = [...table.frequency.keys()];
  stokes.fill(0);
  sources.forEach((source, place) => {
    const flux = (entry: number, part: number): number =>
      table.stokes[4 * (source * entries.length + entry) + part];
    const measured = entries.filter(
      (entry) => !Number.isNaN(flux(entry, 0) + flux(entry, 1) + flux(entry, 2) + flux(entry, 3)),
    );
    const knots = measured.map((entry) => table.frequency[entry]);
    for (let part = 0; part < 4; part++) {
      const values = measured.map((entry) => flux(entry, part));
      if (values.every((value) => value === 0)) continue;
      const curve = spline(knots, values);
      frequencies.forEach((frequency, channel) => {
        stokes[4 * (channel * sources.length + place) + part] = curve(frequency);
      });
    }
  });
};

/** @returns [frequency][source][I, Q, U, V], in Jy */
export function stokesAt(
  sky: Spectra,
  sources: Indices,
  frequencies: Float64Array,
  stokes: Float64Array = new Float64Array(4 * sources.length * frequencies.length),
): Float64Array {
  const table = sky.fluxTable;
  if (!table) fromPowerLaws(sky, sources, frequencies, stokes);
  else if (table.interpolation === 'none') fromEntries(table, sources, frequencies, stokes);
  else fromSplines(table, sources, frequencies, stokes);
  return stokes;
}
