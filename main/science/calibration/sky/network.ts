import { orderByRanks } from '../../visibilities/groups.ts';

/** Each antenna's baselines. Antennas are places in a list, not numbers. */
export interface Network {
  /** Where each antenna's links begin, and where the last end. */
  starts: Int32Array;
  /** [link][other antenna, baseline, whether reversed], with the others ascending. */
  links: Int32Array;
}

/** @param first with `second`, the ends of each baseline; autocorrelations are left out */
export function networkOf(first: Int32Array, second: Int32Array, antennaCount: number): Network {
  const [own, other] = [
    new Int32Array([...first, ...second]),
    new Int32Array([...second, ...first]),
  ];
  const order = orderByRanks([own, other]).filter((end) => own[end] !== other[end]);
  const starts = new Int32Array(antennaCount + 1);
  const links = new Int32Array(3 * order.length);
  order.forEach((end, link) => {
    links.set([other[end], end % first.length, Number(end >= first.length)], 3 * link);
    starts[own[end] + 1]++;
  });
  for (let antenna = 0; antenna < antennaCount; antenna++) starts[antenna + 1] += starts[antenna];
  return { starts, links };
}

/** The links of the kept baselines whose antennas are both kept. */
function restrict(
  { starts, links }: Network,
  baselines: Uint8Array,
  antennas: Uint8Array,
): Network {
  const kept = { starts: new Int32Array(starts.length), links: new Int32Array(links.length) };
  let to = 0;
  for (let antenna = 0; antenna < antennas.length; antenna++) {
    for (let at = 3 * starts[antenna]; antennas[antenna] && at < 3 * starts[antenna + 1]; at += 3) {
      if (!baselines[links[at + 1]] || !antennas[links[at]]) continue;
      kept.links[to++] = links[at];
      kept.links[to++] = links[at + 1];
      kept.links[to++] = links[at + 2];
    }
    kept.starts[antenna + 1] = to / 3;
  }
  return { starts: kept.starts, links: kept.links.subarray(0, to) };
}

/**
 * The largest connected set of antennas with a loop of odd length. Without one, half the antennas
 * could be scaled up and the other half down.
 */
function largestRigidSet({ starts, links }: Network): number[] {
  const sides = new Int8Array(starts.length - 1);
  let largest: number[] = [];
  for (let root = 0; root < sides.length; root++) {
    if (sides[root] !== 0) continue;
    sides[root] = 1;
    const members = [root];
    let isRigid = false;
    for (const antenna of members) {
      for (let at = 3 * starts[antenna]; at < 3 * starts[antenna + 1]; at += 3) {
        if (sides[links[at]] === sides[antenna]) isRigid = true;
        if (sides[links[at]] !== 0) continue;
        sides[links[at]] = -sides[antenna];
        members.push(links[at]);
      }
    }
    if (isRigid && members.length > largest.length) largest = members;
  }
  return largest;
}

export const degreeOf = ({ starts }: Network, antenna: number): number =>
  starts[antenna + 1] - starts[antenna];

/** The part of a network whose gains the baselines with data determine. */
export function solvablePart(whole: Network, hasData: Uint8Array, leastBaselines: number): Network {
  let kept = new Uint8Array(whole.starts.length - 1).fill(1);
  for (;;) {
    const network = restrict(whole, hasData, kept);
    kept = kept.map(() => 0);
    for (const antenna of largestRigidSet(network)) {
      kept[antenna] = Number(degreeOf(network, antenna) >= leastBaselines);
    }
    if (kept.every((isKept, antenna) => isKept || degreeOf(network, antenna) === 0)) return network;
  }
}
