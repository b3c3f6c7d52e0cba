import { gather, indicesWhere } from '../numerics/indices.ts';
import type { JoinOptions } from '../visibilities/join/join.ts';
import { cannotJoin } from '../visibilities/join/part.ts';
import { withHistory } from '../visibilities/metadata.ts';
import {
  allocateGains,
  copyGains,
  type GainBlock,
  type GainDataset,
  resolveGainRequest,
} from './dataset.ts';
import { joinGainMetadata, type Ownership, partOf } from './join-metadata.ts';

const AXES = ['times', 'channels', 'jones', 'antennas'] as const;
type Axis = (typeof AXES)[number];

/** The first two parts that have a place in common along each of the axes. */
function findOverlap(ownerships: Ownership[], axes: readonly Axis[]): [number, number] | undefined {
  const places = ownerships.map((own) =>
    axes.map((axis) => indicesWhere(own[axis].length, (place) => own[axis][place] >= 0)),
  );
  for (let second = 1; second < ownerships.length; second++) {
    for (let first = 0; first < second; first++) {
      const shares = (axis: Axis, index: number): boolean =>
        places[second][index].some((place) => ownerships[first][axis][place] >= 0);
      if (axes.every(shares)) return [first, second];
    }
  }
  return undefined;
}

/** Copies whatever a part has of the request into the block. */
function fillFrom(part: GainDataset, own: Ownership, wanted: Ownership, block: GainBlock): void {
  const [from, places, request] = [{ ...wanted }, { ...wanted }, { ...wanted }];
  for (const axis of AXES) {
    const indices = gather(own[axis], wanted[axis]);
    places[axis] = indicesWhere(indices.length, (place) => indices[place] >= 0);
    if (places[axis].length === 0) return;
    request[axis] = gather(indices, places[axis]);
    from[axis] = places[axis].map((_, index) => index);
  }
  copyGains(part.read(request), from, block, places);
}

/**
 * Joins along any axes at once. Solutions that no part has are zero and flagged. Closing the result
 * closes the parts; if joining fails, they stay open.
 */
export function joinGains(datasets: GainDataset[], { names, warn }: JoinOptions = {}): GainDataset {
  if (datasets.length === 1) return datasets[0];
  const parts = datasets.map(({ metadata }, index) =>
    partOf(metadata, names?.[index] ?? `input ${index + 1}`),
  );
  const { metadata: joined, ownerships } = joinGainMetadata(parts);
  const overlap = findOverlap(ownerships, AXES);
  if (overlap) {
    const reason = 'both have a solution for the same antenna, channel, time and Jones term.';
    throw cannotJoin(parts[overlap[0]], parts[overlap[1]], reason);
  }
  if (joined.hasTotalQuality && findOverlap(ownerships, ['times', 'channels', 'jones'])) {
    warn?.('The total quality was left out, because each input gave it for other antennas.');
    joined.hasTotalQuality = false;
  }
  const metadata = withHistory(joined, `Joined ${datasets.length} sets of gains with Fringeworks.`);
  return {
    metadata,
    read(request) {
      const wanted = resolveGainRequest(metadata, request);
      const block = allocateGains(metadata, wanted);
      block.flags.fill(1);
      datasets.forEach((dataset, index) => fillFrom(dataset, ownerships[index], wanted, block));
      return block;
    },
    close: () => datasets.forEach((dataset) => dataset.close()),
  };
}
