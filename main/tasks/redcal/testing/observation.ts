import { enuToItrfOffset } from '../../../science/astrometry/site.ts';
import { SPEED_OF_LIGHT, TURN } from '../../../science/constants.ts';
import { seededRandom } from '../../../science/numerics/random.ts';
import type { Vector3 } from '../../../science/numerics/vectors.ts';
import { generateLayout } from '../../../science/telescopes/generators.ts';
import {
  allocateBlock,
  resolveRequest,
  type VisibilityDataset,
} from '../../../science/visibilities/dataset.ts';
import { uvwFromAntennas } from '../../../science/visibilities/uvw.ts';
import { driftScanMetadata, type NoiseOptions } from '../../../testing/visibilities.ts';

export const hexagon = (side: number) => generateLayout({ kind: 'hexagon', side, spacing: 14.6 });

export interface ObservationOptions extends NoiseOptions {
  positions: Vector3[];
}

/** Twenty unpolarized sources of 0 to 10 Jy, drifting west, over 100 to 200 MHz. */
export function redundantObservation(options: ObservationOptions): VisibilityDataset {
  const { positions, channelCount = 64, timeCount = 1, precision = 'double' } = options;
  const { polarizations = ['xx'], antennaNumbers = positions.map((_, place) => place) } = options;
  const metadata = driftScanMetadata({ antennaNumbers, channelCount, timeCount, polarizations });
  const { telescope, rows, channels } = metadata;
  telescope.antennas.forEach((antenna, place) => {
    antenna.position = enuToItrfOffset(telescope.site, positions[place]);
  });
  rows.uvw = uvwFromAntennas(metadata);
  channels.frequency = channels.frequency.map((_, channel) => 100e6 * (1 + channel / channelCount));
  const random = seededRandom(options.seed ?? 1);
  const sources = Array.from({ length: 20 }, () => ({
    east: random.uniform() - 0.5,
    north: random.uniform() - 0.5,
    flux: 10 * random.uniform(),
  }));
  const spectra = new Map<string, Float64Array>();

  function spectrumOf(row: number) {
    const [u, v] = rows.uvw
      .slice(3 * row, 3 * row + 2)
      .map((metres) => Math.round(1e6 * metres) / 1e6);
    const drift = rows.lst[row] - rows.lst[0];
    const key = [u, v, drift].join();
    const known = spectra.get(key);
    if (known) return known;
    const spectrum = new Float64Array(2 * channelCount);
    for (const { east, north, flux } of sources) {
      channels.frequency.forEach((hertz, channel) => {
        const phase = (TURN * hertz * (u * (east - drift) + v * north)) / SPEED_OF_LIGHT;
        spectrum[2 * channel] += flux * Math.cos(phase);
        spectrum[2 * channel + 1] += flux * Math.sin(phase);
      });
    }
    spectra.set(key, spectrum);
    return spectrum;
  }

  const read: VisibilityDataset['read'] = (request) => {
    const wanted = resolveRequest(metadata, request);
    const block = allocateBlock(wanted, precision);
    block.sampleCounts.fill(1);
    let at = 0;
    for (const row of wanted.rows) {
      const spectrum = spectrumOf(row);
      for (const channel of wanted.channels) {
        for (const polarization of wanted.polarizations) {
          const share = Number(polarizations[polarization][0] === polarizations[polarization][1]);
          block.data[at++] = share * spectrum[2 * channel];
          block.data[at++] = share * spectrum[2 * channel + 1];
        }
      }
    }
    return block;
  };
  return { metadata, precision, read, close: () => undefined };
}
