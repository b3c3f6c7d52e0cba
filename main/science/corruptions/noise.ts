import { SPEED_OF_LIGHT } from '../constants.ts';
import { InputError } from '../errors.ts';
import { extent } from '../numerics/indices.ts';
import { type Random, seededRandom } from '../numerics/random.ts';
import { janskysPerKelvin } from '../sky/diffuse.ts';
import { antennasWithData } from '../visibilities/axes.ts';
import type { VisibilityDataset } from '../visibilities/dataset.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import type { Polarization } from '../visibilities/polarization.ts';
import { changeSamples } from '../visibilities/view.ts';
import { autoReader } from './autos.ts';
import { type Corruptions, STREAMS } from './corruptions.ts';
import { productOf, seesIntensity, timeStream } from './products.ts';

const APERTURE_EFFICIENCY = 0.7;

/** In Jy m² / K: 2k / λ² at a wavelength of a metre. */
const TWICE_BOLTZMANN = janskysPerKelvin(SPEED_OF_LIGHT);

/** By antenna number: the SEFD given, or 2 k T / A. */
function sefdsOf(metadata: VisibilityMetadata, corruptions: Corruptions): Map<number, number> {
  const { sefd, systemTemperature, effectiveArea } = corruptions;
  if ((sefd ?? systemTemperature) !== undefined && metadata.units === 'K str') {
    throw new InputError(
      'An SEFD is in Jy, and the data are in K sr. Take the noise from the autos.',
    );
  }
  const used = new Set(antennasWithData(metadata.rows));
  const antennas = metadata.telescope.antennas.filter(({ number }) => used.has(number));
  return new Map(
    antennas.map(({ number, diameter = 0 }) => {
      if (!systemTemperature) return [number, sefd ?? 0];
      const area = effectiveArea ?? (APERTURE_EFFICIENCY * Math.PI * diameter ** 2) / 4;
      if (area > 0) return [number, (TWICE_BOLTZMANN * systemTemperature) / area];
      throw new InputError(
        `A system temperature needs a collecting area, and antenna ${number} has no diameter. ` +
          'Give the effective area, or an SEFD.',
      );
    }),
  );
}

/** One uniform number has enough bits for two coordinates. */
const GRID = 2 ** 26;

/** Complex deviates with ⟨|z|²⟩ = 1, for the first `count` channels, by Marsaglia's polar method. */
function fillDeviates(random: Random, count: number, deviates: Float64Array): void {
  for (let at = 0; at < 2 * count;) {
    const both = GRID * random.uniform();
    const whole = Math.floor(both);
    const x = (2 * whole + 1) / GRID - 1;
    const y = 2 * (both - whole) - 1;
    const square = x * x + y * y;
    if (square >= 1) continue;
    const factor = Math.sqrt(-Math.log(square) / square);
    deviates[at++] = factor * x;
    deviates[at++] = factor * y;
  }
}

/**
 * The radiometer equation: ⟨|n|²⟩ = P₁ P₂ / (Δν Δt N), and half that in pseudo-Stokes, which has two
 * correlations. P is the receiver's power, which the autocorrelations gain too, plus their own if
 * that is asked for.
 */
export function withNoise(source: VisibilityDataset, corruptions: Corruptions): VisibilityDataset {
  const { metadata } = source;
  const { rows: columns, channels: band, polarizationConvention } = metadata;
  const sefds = sefdsOf(metadata, corruptions);
  const readAutos = corruptions.noiseFromAutos ? autoReader(source) : undefined;
  const receiverOf = (antenna: number, name: Polarization): number =>
    (sefds.get(antenna) ?? 0) / (polarizationConvention === 'sum' && !name.startsWith('p') ? 2 : 1);
  const bandStream = Math.round(band.frequency[0] / 1e3);
  const deviates = new Float64Array(2 * band.frequency.length);
  return changeSamples(source, metadata, ({ data, sampleCounts }, request) => {
    const { rows, channels, polarizations, channelCount, polarizationCount } = request;
    const powersOf = readAutos?.(rows, channels);
    const drawn = extent(channels)[1] + 1;
    const none = new Float64Array(channelCount);
    rows.forEach((row, rowPlace) => {
      polarizations.forEach((polarization, place) => {
        const name = metadata.polarizations[polarization];
        const { stream, sign, isPower } = productOf(columns, row, name);
        const when = timeStream(columns.timeJd[row]);
        const random = seededRandom(
          corruptions.seed,
          STREAMS.noise,
          ...stream,
          ...when,
          bandStream,
        );
        fillDeviates(random, drawn, deviates);
        const own1 = receiverOf(columns.antenna1[row], name);
        const own2 = receiverOf(columns.antenna2[row], name);
        const [sky1, sky2] = powersOf?.(row, polarization) ?? [none, none];
        const seconds = columns.integrationTime[row] * (name.startsWith('p') ? 2 : 1);
        const added = isPower && seesIntensity(name) ? own1 : 0;
        let at = rowPlace * channelCount * polarizationCount + place;
        for (let index = 0; index < channelCount; index++, at += polarizationCount) {
          const channel = channels[index];
          const samples = band.width[channel] * seconds * (sampleCounts[at] || 1);
          const rms = Math.sqrt(((own1 + sky1[index]) * (own2 + sky2[index])) / samples);
          data[2 * at] += added + (isPower ? Math.SQRT2 : 1) * rms * deviates[2 * channel];
          if (!isPower) data[2 * at + 1] += sign * rms * deviates[2 * channel + 1];
        }
      });
    });
  });
}
