import { z } from 'zod';
import { flagLayerSchema } from '../../formats/flag-layers/layers-file.ts';
import { type FlagLayer, withoutFlags } from '../../science/flagging/layers.ts';
import { range } from '../../science/numerics/indices.ts';
import { withFlagLayers } from '../../tasks/flagging/layers.ts';
import type { Cancellable } from '../../tasks/framework/task.ts';
import { defineView } from './view.ts';
import { cellsOf } from './waterfalls/cells.ts';
import { chosenStrip, rangeSchema, stripSchema } from './waterfalls/choice.ts';
import { CellRow, type Picture, QUANTITIES } from './waterfalls/reduction.ts';
import { type Strip, stripOf } from './waterfalls/strip.ts';
import type { Track } from './waterfalls/track.ts';

const pixels = z.int().min(1).max(8192);

export const frame = z.object({
  timeRange: rangeSchema,
  /** The share of that range that is left once its gaps are closed. */
  timeShare: z.number().positive().optional(),
  /** Frequencies or delays. */
  acrossRange: rangeSchema,
  width: pixels,
  height: pixels,
  quantities: z.array(z.enum(QUANTITIES)),
  ignoreFlags: z.boolean().optional(),
});

type Frame = z.output<typeof frame>;

export interface Waterfall extends Picture {
  timeEdges: Float64Array;
  acrossEdges: Float64Array;
  /** Set where a highlighted layer flags any sample of a cell. */
  highlighted?: Uint8Array;
}

/** Each cell shows its strongest unflagged sample, so that a lone spike survives zooming out. */
export function waterfallOf(
  strip: Omit<Strip, 'track'> & { track: Pick<Track, 'times'> },
  view: Frame,
  request: Cancellable,
): Waterfall {
  const { quantities, timeShare = 1, ignoreFlags = false } = view;
  const times = cellsOf(strip.track.times, view.timeRange, view.height / timeShare);
  const across = cellsOf(strip.across, view.acrossRange, view.width);
  const columns = across.edges.length - 1;
  const size = columns * (times.edges.length - 1);
  const picture: Picture = {
    values: Object.fromEntries(quantities.map((name) => [name, new Float32Array(size).fill(NaN)])),
    flags: new Uint8Array(size),
    partlyFlagged: new Uint8Array(size),
  };
  const row = new CellRow(across, ignoreFlags, quantities.includes('count'));
  const inView = range(times.first, times.first + (size > 0 ? times.ofSample.length : 0));
  let time = 0;
  for (const spectrum of strip.spectra(inView, request)) {
    row.add(spectrum);
    const cell = times.ofSample[time++];
    if (times.ofSample[time] !== cell) row.finish(picture, cell * columns);
  }
  return { ...picture, timeEdges: times.edges, acrossEdges: across.edges };
}

function highlightOf(
  track: Track,
  layers: FlagLayer[],
  view: Frame,
  request: Cancellable,
): Uint8Array {
  const bare = withoutFlags({ ...track.dataset, close: () => undefined });
  const dataset = withFlagLayers(
    bare,
    layers.map((layer) => ({ ...layer, enabled: true })),
  );
  try {
    const shares: Frame = { ...view, quantities: ['flags'], ignoreFlags: false };
    const { flags = [] } = waterfallOf(stripOf({ ...track, dataset }), shares, request).values;
    return Uint8Array.from(flags, (share) => Number(share > 0));
  } finally {
    dataset.close();
  }
}

export default defineView({
  parameters: stripSchema.extend({
    ...frame.shape,
    highlight: z.array(flagLayerSchema).optional(),
  }),
  compute(parameters, request): Waterfall {
    const { highlight = [], delay } = parameters;
    const strip = chosenStrip(parameters);
    const waterfall = waterfallOf(strip, parameters, request);
    if (highlight.length === 0 || delay) return waterfall;
    return { ...waterfall, highlighted: highlightOf(strip.track, highlight, parameters, request) };
  },
});
