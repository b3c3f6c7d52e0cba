import type { Beam } from '../beams/beam.ts';
import { measureBeam } from '../beams/measures.ts';
import { TURN } from '../constants.ts';
import { type Taper, taperOf } from '../numerics/tapers.ts';
import { janskysPerKelvin } from '../sky/diffuse.ts';
import type { VisibilityUnits } from '../visibilities/metadata.ts';
import { type Cosmology, type Distances, distancesAt } from './cosmology.ts';

/** What the estimator needs to know of a spectral window. Arrays are by channel, unless said. */
export interface Band extends Distances {
  frequencies: Float64Array;
  step: number;
  taper: Float64Array;
  /** Takes a sample to mK sr. */
  toTemperature: Float64Array;
  /** Ω = ∫ A dΩ */
  solidAngle: Float64Array;
  /** Ω′ = ∫ A² dΩ */
  squaredSolidAngle: Float64Array;
  systemTemperature: Float64Array;
  /** w² Δν Ω′ / X²Y: what a channel adds to ⟨|Ṽ|²⟩ for a sky of unit P(k). */
  response: Float64Array;
  /** By delay, rising, with zero at half the length rounded down. */
  delays: Float64Array;
  kParallel: Float64Array;
}

export interface BandSettings {
  beam: Beam;
  taper: Taper;
  cosmology: Cosmology;
  littleH: boolean;
  units: VisibilityUnits;
  /** By channel. */
  receiverTemperature: Float64Array;
  /** At 180 MHz. */
  skyTemperature: number;
  skyIndex: number;
}

/** Measured about every 4 % in frequency, and joined by power laws. */
function beamIntegrals(beam: Beam, frequencies: Float64Array): Float64Array[] {
  const [low, high] = [frequencies[0], frequencies[frequencies.length - 1]];
  const reach = Math.log(high / low);
  const steps = Math.min(16, Math.ceil(reach / 0.04));
  const nodes = Array.from({ length: steps + 1 }, (_, node) =>
    measureBeam(beam, Math.min(high, low * Math.exp((reach * node) / steps))),
  );
  return (['solidAngle', 'squaredSolidAngle'] as const).map((name) =>
    frequencies.map((frequency) => {
      const place = (steps * Math.log(frequency / low)) / reach;
      const node = Math.min(steps - 1, Math.floor(place));
      return nodes[node][name] * (nodes[node + 1][name] / nodes[node][name]) ** (place - node);
    }),
  );
}

/** @param frequencies rising evenly */
export function describeBand(frequencies: Float64Array, settings: BandSettings): Band {
  const { cosmology, littleH, units, receiverTemperature, skyTemperature, skyIndex } = settings;
  const count = frequencies.length;
  const step = (frequencies[count - 1] - frequencies[0]) / (count - 1);
  const taper = taperOf(settings.taper, count);
  const [solidAngle, squaredSolidAngle] = beamIntegrals(settings.beam, frequencies);
  const centre = distancesAt(cosmology, (frequencies[0] + frequencies[count - 1]) / 2, littleH);
  const delays = frequencies.map((_, place) => (place - (count >> 1)) / (count * step));
  return {
    ...centre,
    frequencies,
    step,
    taper,
    solidAngle,
    squaredSolidAngle,
    toTemperature: frequencies.map((frequency) =>
      units === 'uncalib' ? 1 : 1e3 / (units === 'Jy' ? janskysPerKelvin(frequency) : 1),
    ),
    systemTemperature: frequencies.map(
      (frequency, at) => receiverTemperature[at] + skyTemperature * (frequency / 180e6) ** skyIndex,
    ),
    response: frequencies.map((frequency, at) => {
      const { across, along } = distancesAt(cosmology, frequency, littleH);
      return (taper[at] ** 2 * step * squaredSolidAngle[at]) / (across ** 2 * along);
    }),
    delays,
    kParallel: delays.map((delay) => (TURN * delay) / centre.along),
  };
}
