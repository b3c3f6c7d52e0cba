import type { z } from 'zod';
import {
  BROADCAST_DEFAULTS,
  broadcastVotes,
  type Votes,
} from '../../science/flagging/broadcast.ts';
import { countFlags } from '../../science/flagging/plane.ts';
import { crossNightOf } from '../../science/flagging/tiles.ts';
import { searchGains, searchVisibilities } from '../../tasks/flagging/outliers.ts';
import type { Cancellable } from '../../tasks/framework/task.ts';
import { maskOf, pictureOf, type PlaneAxes, planeAxes } from './flagging/picture.ts';
import { gainsBeside, searchParameters } from './flagging/search.ts';
import { passOf, Stage } from './flagging/stage.ts';
import { flaggedDataset, sourceSchema } from './subjects/datasets.ts';
import { defineView } from './view.ts';

const parameters = sourceSchema.extend(searchParameters);

interface Poll {
  votes: Votes;
  axes: PlaneAxes;
}

async function poll(asked: z.output<typeof parameters>, request: Cancellable): Promise<Poll> {
  const dataset = flaggedDataset(asked);
  const pass = passOf(dataset, crossNightOf(dataset.metadata), request);
  if (asked.searched !== 'visibilities') {
    const { gains, axes } = gainsBeside(asked.paths, asked.gains);
    return { axes, votes: await searchGains(gains, asked.searched, asked.settings, pass.job) };
  }
  const { rows, channels } = dataset.metadata;
  const axes = planeAxes(pass.night.timeJd, rows.integrationTime, channels);
  return { axes, votes: await searchVisibilities(pass, asked.settings) };
}

const polling = new Stage<Poll>();

/** The share of all baselines or antennas that are candidates, and what is therefore broadcast. */
export default defineView({
  parameters,
  async compute(asked, request) {
    const { settings, searched, viewport } = asked;
    const origin =
      searched === 'visibilities'
        ? flaggedDataset(asked)
        : gainsBeside(asked.paths, asked.gains).gains;
    const key = { ...settings, ...BROADCAST_DEFAULTS, searched };
    const { votes, axes } = await polling.get(origin, key, () => poll(asked, request));
    const { flags } = broadcastVotes(votes, settings);
    const percent = Float32Array.from(
      votes.candidates,
      (count, at) => (100 * count) / votes.searched[at],
    );
    return {
      percent: pictureOf(percent, axes, viewport),
      broadcast: maskOf(flags, axes, viewport),
      broadcastFraction: countFlags(flags) / flags.length,
    };
  },
});
