import { TURN } from '../constants.ts';
import { InputError } from '../errors.ts';
import { FREQUENCY_TOLERANCE } from '../visibilities/axes.ts';
import { type Channels, withHistory } from '../visibilities/metadata.ts';
import {
  allocateGains,
  copyGains,
  type GainDataset,
  resolveGainRequest,
  wholeBlock,
} from './dataset.ts';
import type { GainMetadata } from './metadata.ts';

/** The sign of the exponent in g = exp(±2πi τ ν). */
export type DelayConvention = 'minus' | 'plus';

/** The first of the bands that holds a frequency. */
function bandHolding({ frequency, width }: Channels, hertz: number): number {
  const band = frequency.findIndex(
    (centre, index) => Math.abs(hertz - centre) <= width[index] / 2 + FREQUENCY_TOLERANCE,
  );
  if (band >= 0) return band;
  const spans = Array.from(frequency, (centre, index) =>
    [-0.5, 0.5].map((side) => (centre + side * width[index]) / 1e6).join(' to '),
  );
  throw new InputError(
    `The delays hold from ${spans.join(', ')} MHz, and a channel at ${hertz / 1e6} MHz was asked for. Leave it out.`,
  );
}

/** Gains of unit amplitude on some channels, each from the delay of the band that holds it. */
export function delaysToGains(
  delays: GainDataset,
  channels: Channels,
  convention: DelayConvention = 'minus',
): GainDataset {
  if (delays.metadata.solution !== 'delay') throw new InputError('Expected delays, found gains.');
  if (delays.metadata.windowJones) {
    throw new InputError(
      'These delays have a different Jones term in each window. Select one term first.',
    );
  }
  const bands = Int32Array.from(channels.frequency, (hertz) =>
    bandHolding(delays.metadata.channels, hertz),
  );
  const metadata: GainMetadata = withHistory(
    { ...delays.metadata, solution: 'gain', wideBand: false, channels },
    'Converted from delays to gains with Fringeworks.',
  );
  const turn = convention === 'plus' ? TURN : -TURN;
  const read: GainDataset['read'] = (request) => {
    const wanted = resolveGainRequest(metadata, request);
    // Each band is read once, however many channels it holds.
    const { antennas, times, jones } = wanted;
    const byBand = delays.read({ antennas, times, jones });
    const block = allocateGains(delays.metadata, wanted);
    const everything = wholeBlock(block);
    const held = wanted.channels.map((channel) => bands[channel]);
    copyGains(byBand, { ...everything, channels: held }, block, everything);
    const perChannel = block.timeCount * block.jonesCount;
    const values = new Float64Array(2 * block.values.length);
    block.values.forEach((delay, index) => {
      const channel = wanted.channels[Math.floor(index / perChannel) % block.channelCount];
      const phase = turn * delay * channels.frequency[channel];
      values[2 * index] = Math.cos(phase);
      values[2 * index + 1] = Math.sin(phase);
    });
    return { ...block, values };
  };
  return { metadata, read, close: () => delays.close() };
}
