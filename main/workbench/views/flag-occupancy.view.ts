import { flagNonFinite } from '../../science/flagging/layers.ts';
import { gather } from '../../science/numerics/indices.ts';
import { timeAxis } from '../../science/visibilities/axes.ts';
import { blocksOf } from '../../science/visibilities/dataset.ts';
import { ascendingChannels } from './flagging/picture.ts';
import { Stage } from './flagging/stage.ts';
import { flaggedDataset } from './subjects/datasets.ts';
import { pieceSchema } from './sweeps/sweep.ts';
import { defineView } from './view.ts';

interface Occupancy {
  /** Ascending. */
  places: Float64Array;
  sums: Record<'flagged' | 'samples', Uint32Array>;
}

const timing = new Stage<ReturnType<typeof timeAxis>>();

/** How many samples of each channel and of each integration are flagged. */
export default defineView({
  parameters: pieceSchema,
  async compute({ piece, ...source }, request): Promise<Record<'frequency' | 'time', Occupancy>> {
    const dataset = flaggedDataset(source);
    const { rows, channels, polarizations } = dataset.metadata;
    const times = await timing.get(rows, null, () => timeAxis(rows));
    const [channelCount, depth] = [channels.frequency.length, polarizations.length];
    const byChannel = new Uint32Array(channelCount);
    const [flagged, samples] = [0, 1].map(() => new Uint32Array(times.values.length));
    for (const { firstRow, block } of blocksOf(dataset, () => request.checkpoint(), piece)) {
      flagNonFinite(block);
      for (let row = 0, at = 0; row < block.rowCount; row++) {
        let inRow = 0;
        for (let channel = 0; channel < channelCount; channel++) {
          let inChannel = 0;
          for (let place = 0; place < depth; place++) inChannel += block.flags[at++];
          byChannel[channel] += inChannel;
          inRow += inChannel;
        }
        flagged[times.ofRow[firstRow + row]] += inRow;
        samples[times.ofRow[firstRow + row]] += channelCount * depth;
      }
    }
    const order = ascendingChannels(channels.frequency);
    const perChannel = new Uint32Array(channelCount).fill((piece[1] - piece[0]) * depth);
    return {
      frequency: {
        places: gather(channels.frequency, order),
        sums: {
          flagged: Uint32Array.from(order, (channel) => byChannel[channel]),
          samples: perChannel,
        },
      },
      time: { places: times.values, sums: { flagged, samples } },
    };
  },
});
