import { flagOccupancy } from '../../science/flagging/occupancy.ts';
import { timeSeries } from '../../science/flagging/plane.ts';
import { timeAxis } from '../../science/visibilities/axes.ts';
import { planeAxes } from './flagging/picture.ts';
import { flaggedDataset, sourceSchema } from './subjects/datasets.ts';
import { defineView } from './view.ts';

const meanPercent = (shares: Float64Array): number =>
  (100 * shares.reduce((sum, share) => sum + share, 0)) / shares.length;

/** The percentage that is flagged of each channel and of each integration, both ascending. */
export default defineView({
  parameters: sourceSchema,
  compute(source, request) {
    const dataset = flaggedDataset(source);
    const { rows, channels } = dataset.metadata;
    const timeJd = timeAxis(rows).values;
    const axes = planeAxes(timeJd, rows.integrationTime, channels);
    const plane = flagOccupancy(dataset, () => request.checkpoint());
    const { values, channelCount } = plane;
    return {
      frequency: {
        places: axes.frequencies.centre,
        percent: Float64Array.from(axes.channels, (channel) =>
          meanPercent(timeSeries(plane, channel)),
        ),
      },
      time: {
        places: timeJd,
        percent: timeJd.map((_, time) =>
          meanPercent(values.subarray(time * channelCount, (time + 1) * channelCount)),
        ),
      },
    };
  },
});
