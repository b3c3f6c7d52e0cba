import { InputError } from '../errors.ts';
import { type Indices, indicesWhere } from '../numerics/indices.ts';
import { xOrientationOf } from '../telescopes/telescope.ts';
import { antennasWithData, baselineAxis, timeAxis, valueAxis } from './axes.ts';
import type { VisibilityDataset } from './dataset.ts';
import { orderByRanks } from './groups.ts';
import type { Channels, Rows } from './metadata.ts';
import { CASA_ORDER, inAipsOrder, parsePolarization } from './polarization.ts';
import { pickSamples, recorded } from './view.ts';

export const ROW_KEYS = ['time', 'baseline', 'ant1', 'ant2', 'integration'] as const;
export type RowKey = (typeof ROW_KEYS)[number];

export interface RowOrder {
  /** Ties are broken by `then`, by baseline, and last by time. */
  by: RowKey;
  then?: RowKey;
  autosFirst?: boolean;
}

function ranksOf(rows: Rows, key: RowKey): Int32Array {
  if (key === 'time') return timeAxis(rows).ofRow;
  if (key === 'baseline') return baselineAxis(rows).ofRow;
  if (key === 'integration') return valueAxis(rows.integrationTime, 0).ofRow;
  const ranks = new Map(antennasWithData(rows).map((antenna, rank) => [antenna, rank]));
  return (key === 'ant1' ? rows.antenna1 : rows.antenna2).map((antenna) => ranks.get(antenna) ?? 0);
}

export function rowOrder(rows: Rows, { by, then, autosFirst }: RowOrder): Indices {
  const keys = new Set<RowKey>([by, then ?? by, 'baseline', 'time']);
  const columns = Array.from(keys, (key) => ranksOf(rows, key));
  if (autosFirst)
    columns.unshift(rows.antenna1.map((antenna, row) => Number(antenna !== rows.antenna2[row])));
  return orderByRanks(columns);
}

export function reorderRows(source: VisibilityDataset, order: RowOrder): VisibilityDataset {
  const sorted = pickSamples(source, { rows: rowOrder(source.metadata.rows, order) });
  return recorded(sorted, `Ordered rows by ${order.by}${order.then ? `, then ${order.then}` : ''}`);
}

export interface ChannelOrder {
  /** Within each window. */
  channels?: 'ascending' | 'descending';
  /** By middle frequency or by id. */
  windows?: 'ascending' | 'descending' | 'id-ascending' | 'id-descending';
}

/** The channels of each window, in the order met. */
export function channelsByWindow({ windowId }: Channels): Indices[] {
  return Array.from(new Set(windowId), (id) =>
    indicesWhere(windowId.length, (channel) => windowId[channel] === id),
  );
}

export function reorderChannels(source: VisibilityDataset, order: ChannelOrder): VisibilityDataset {
  const { frequency, windowId } = source.metadata.channels;
  const signOf = (direction?: string): number =>
    direction === undefined ? 0 : direction.endsWith('descending') ? -1 : 1;
  const rankOf = (window: Indices): number =>
    order.windows?.startsWith('id') ? windowId[window[0]] : frequency[window[window.length >> 1]];
  const channels = channelsByWindow(source.metadata.channels)
    .sort((a, b) => signOf(order.windows) * (rankOf(a) - rankOf(b)))
    .flatMap((window) =>
      [...window].sort((a, b) => signOf(order.channels) * (frequency[a] - frequency[b])),
    );
  return recorded(
    pickSamples(source, { channels: Int32Array.from(channels) }),
    'Reordered channels',
  );
}

/** AIPS has xx, yy, xy, yx, and CASA has xx, xy, yx, yy. A list names each polarization once. */
export function reorderPolarizations(
  source: VisibilityDataset,
  order: 'aips' | 'casa' | string[],
): VisibilityDataset {
  const { polarizations: held, telescope } = source.metadata;
  const wanted =
    order === 'aips'
      ? inAipsOrder(held)
      : order === 'casa'
        ? CASA_ORDER.filter((name) => held.includes(name))
        : order.map((text) => parsePolarization(text, xOrientationOf(telescope)));
  if (wanted.toSorted().join() !== held.toSorted().join()) {
    throw new InputError(
      `Expected an order of ${held.join(', ')}, each once, found ${wanted.join(', ')}.`,
    );
  }
  const polarizations = Int32Array.from(wanted, (name) => held.indexOf(name));
  return recorded(
    pickSamples(source, { polarizations }),
    `Ordered polarizations as ${wanted.join(', ')}`,
  );
}
