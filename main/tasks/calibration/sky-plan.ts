import { earthOrientation } from '../../formats/iers/table.ts';
import { type Target, targetOf } from '../../science/calibration/model/part.ts';
import { requireReferenceAmong } from '../../science/calibration/model/reference.ts';
import {
  channelIntervals,
  type TimeIntervals,
  timeIntervals,
} from '../../science/calibration/sky/intervals.ts';
import { InputError } from '../../science/errors.ts';
import type { GainMetadata, JonesTerm } from '../../science/gains/metadata.ts';
import { type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import { antennasWithData } from '../../science/visibilities/axes.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { inAipsOrder, type Polarization } from '../../science/visibilities/polarization.ts';
import { pickSamples } from '../../science/visibilities/view.ts';
import { toOrdinaryWindows } from '../../science/visibilities/windows.ts';
import { isCalfits } from './solving.ts';

interface Choices {
  output: string;
  jones: 'diagonal' | 'full';
  intervalSeconds?: number;
  intervalChannels: number;
  referenceAntenna?: number;
}

/** What is to be solved. */
export interface SkyPlan {
  /** Only the polarizations that are used. */
  data: VisibilityDataset;
  target: Target;
  /** Of the output, which repeats each solution on the channels of its interval. */
  metadata: GainMetadata;
  times: TimeIntervals;
  intervalOfChannel: Indices;
  channelIntervalCount: number;
}

function termsOf(polarizations: Polarization[], isFull: boolean): JonesTerm[] {
  const products = inAipsOrder(polarizations.filter((name) => !name.startsWith('p')));
  const terms = products.filter(([first, second]) => isFull || first === second);
  const isWhole = ['xx,yy,xy,yx', 'rr,ll,rl,lr'].includes(terms.join());
  if (isFull ? isWhole : terms.length > 0) return terms as JonesTerm[];
  const found = polarizations.join(', ');
  throw new InputError(
    isFull
      ? `full Jones matrices need all four correlations, and the data have ${found}. Use --jones diagonal.`
      : `gains are solved from the parallel hands (xx, yy, rr or ll), and the data have ${found}.`,
  );
}

export function planSkyGains(dataset: VisibilityDataset, given: Choices): SkyPlan {
  const source = toOrdinaryWindows(dataset);
  const { telescope, channels, rows } = source.metadata;
  const held: string[] = source.metadata.polarizations;
  const jones = termsOf(source.metadata.polarizations, given.jones === 'full');
  const polarizations = indicesWhere(held.length, (place) =>
    jones.some((term) => term === held[place]),
  );
  const data = pickSamples(source, { polarizations });
  const target = targetOf(data.metadata);
  const antennas = Int32Array.from(antennasWithData(rows));
  if (antennas.length < 3) {
    throw new InputError(
      `gains can be solved for 3 antennas or more, and the data have ${antennas.length}.`,
    );
  }
  requireReferenceAmong(antennas, given.referenceAntenna);
  const { longitude } = telescope.site;
  const times = timeIntervals(
    target.integrations,
    given.intervalSeconds,
    isCalfits(given.output),
    longitude,
    earthOrientation(),
  );
  const intervalOfChannel = channelIntervals(channels, given.intervalChannels);
  const metadata: GainMetadata = {
    telescope,
    solution: 'gain',
    antennas,
    channels,
    wideBand: false,
    times: times.times,
    jones,
    convention: 'divide',
    style: 'sky',
    hasQuality: true,
    hasTotalQuality: true,
    provenance: {},
    history: '',
    keywords: {},
  };
  return {
    data,
    target,
    metadata,
    times,
    intervalOfChannel,
    channelIntervalCount: new Set(intervalOfChannel).size,
  };
}
