import { interpolationWeights } from '../numerics/b-spline.ts';
import { polarizationsOf } from '../simulation/observation.ts';
import { inAipsOrder, type Polarization } from '../visibilities/polarization.ts';
import { type Beam, evaluateJones } from './beam.ts';
import { type BeamGrid, gridDirections } from './grids.ts';
import { greatestModulus, JONES_LENGTH, ROW_LENGTH } from './jones.ts';
import type { BeamHeader, BeamPlane, BeamTable } from './table.ts';
import { interpolateTable, spectralAxisOf } from './tabulated.ts';

export interface BeamSampling {
  quantity: BeamHeader['quantity'];
  grid: BeamGrid;
  frequencies: Float64Array;
  /** Whether each frequency is divided by its greatest value, which goes into the bandpass. */
  isPeakNormalised: boolean;
}

/** Σ Jₐ J_b* over θ̂ and φ̂, for each pair of feeds a and b. */
function powerOfJones(
  jones: Float64Array,
  beam: Beam,
  polarizations: Polarization[],
): Float64Array {
  const width = 2 * polarizations.length;
  const power = new Float64Array((width * jones.length) / JONES_LENGTH);
  polarizations.forEach((polarization, place) => {
    const [a, b] = [0, 1].map(
      (side) => ROW_LENGTH * beam.feeds.findIndex(({ name }) => name === polarization[side]),
    );
    for (let start = 0, to = 2 * place; start < jones.length; start += JONES_LENGTH, to += width) {
      for (let at = start; at < start + ROW_LENGTH; at += 2) {
        power[to] += jones[at + a] * jones[at + b] + jones[at + a + 1] * jones[at + b + 1];
        power[to + 1] += jones[at + a + 1] * jones[at + b] - jones[at + a] * jones[at + b + 1];
      }
    }
  });
  return power;
}

function headerOf(
  beam: Beam,
  { quantity, grid, frequencies, isPeakNormalised }: BeamSampling,
): BeamHeader {
  const source = beam.kind === 'tabulated' ? beam.header : undefined;
  const products =
    source?.quantity === 'power' ? source.polarizations : inAipsOrder(polarizationsOf(beam.feeds));
  return {
    quantity,
    grid,
    frequencies,
    feeds: beam.feeds,
    mount: beam.mount,
    polarizations: quantity === 'power' ? products : [],
    normalisation: isPeakNormalised ? 'peak' : 'physical',
    telescope: source?.telescope ?? (beam.kind.startsWith('mwa') ? 'MWA' : 'Analytic beam'),
    feedName: source?.feedName ?? beam.kind,
    modelName: source?.modelName ?? beam.kind,
    history: source?.history ?? '',
  };
}

function planeOf(
  beam: Beam,
  header: BeamHeader,
  directions: Float64Array,
  frequency: number,
): BeamPlane {
  let bandpass = 1;
  if (beam.kind === 'tabulated') {
    const weights = interpolationWeights(spectralAxisOf(beam), frequency);
    bandpass = weights.reduce((sum, weight, channel) => sum + weight * beam.bandpass[channel], 0);
    if (beam.header.quantity === header.quantity) {
      return { values: interpolateTable(beam, directions, frequency), bandpass };
    }
  }
  const jones = evaluateJones(beam, directions, frequency);
  for (let at = 0; at < directions.length && beam.kind !== 'tabulated'; at += 3) {
    // A model ends at the horizon, whose own pixels may be rounded to just below it.
    if (directions[at + 2] < -1e-12)
      jones.fill(0, (JONES_LENGTH * at) / 3, JONES_LENGTH * (at / 3 + 1));
  }
  if (header.quantity === 'field') return { values: jones, bandpass };
  return { values: powerOfJones(jones, beam, header.polarizations), bandpass: bandpass ** 2 };
}

/** A beam as a table, whose planes are worked out when they are asked for. */
export function sampleBeam(beam: Beam, sampling: BeamSampling): BeamTable {
  const header = headerOf(beam, sampling);
  const directions = gridDirections(header.grid);
  return {
    header,
    plane(channel) {
      const { values, bandpass } = planeOf(beam, header, directions, header.frequencies[channel]);
      const peak = (sampling.isPeakNormalised && greatestModulus(values)) || 1;
      for (let at = 0; at < values.length; at++) values[at] /= peak;
      return { values, bandpass: bandpass * peak };
    },
  };
}
