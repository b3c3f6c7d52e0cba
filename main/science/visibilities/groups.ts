import { extent, gather, type Indices, indicesWhere, range } from '../numerics/indices.ts';

/** Group `g` is `members[starts[g]]` up to but not including `members[starts[g + 1]]`. */
export interface Groups {
  members: Indices;
  starts: Int32Array;
}

/** A stable counting sort of `items` by `ranks[item]`, each from 0 up to `rankCount`. */
export function groupByRank(
  ranks: Int32Array,
  rankCount: number,
  items = range(0, ranks.length),
): Groups {
  const starts = new Int32Array(rankCount + 1);
  for (let place = 0; place < items.length; place++) starts[ranks[items[place]] + 1]++;
  for (let rank = 0; rank < rankCount; rank++) starts[rank + 1] += starts[rank];
  const next = starts.slice();
  const members = new Int32Array(items.length);
  for (let place = 0; place < items.length; place++)
    members[next[ranks[items[place]]]++] = items[place];
  return { members, starts };
}

/** The stable order by several columns of small ranks, the first of which counts most. */
export function orderByRanks(columns: Int32Array[]): Indices {
  return columns.reduceRight(
    (order, ranks) => groupByRank(ranks, Math.max(0, extent(ranks)[1] + 1), order).members,
    range(0, columns[0].length),
  );
}

/** Items that are equal in every column, in the order of {@link orderByRanks}. */
export function groupByRanks(columns: Int32Array[]): Groups {
  const members = orderByRanks(columns);
  const begins = new Uint8Array(members.length + 1);
  begins[0] = begins[members.length] = 1;
  for (const ranks of columns) {
    for (let place = 1; place < members.length; place++) {
      if (ranks[members[place]] !== ranks[members[place - 1]]) begins[place] = 1;
    }
  }
  return { members, starts: indicesWhere(begins.length, (place) => begins[place] === 1) };
}

export const groupCount = ({ starts }: Groups): number => starts.length - 1;

export function membersOf({ members, starts }: Groups, group: number): Indices {
  return members.subarray(starts[group], starts[group + 1]);
}

export function firstMembers({ members, starts }: Groups): Indices {
  return gather(members, starts.subarray(0, -1));
}

/** Some of the groups, in the order given. */
export function pickGroups(groups: Groups, picked: Indices): Groups {
  const starts = new Int32Array(picked.length + 1);
  picked.forEach((group, place) => {
    starts[place + 1] = starts[place] + groups.starts[group + 1] - groups.starts[group];
  });
  const members = new Int32Array(starts[picked.length]);
  picked.forEach((group, place) => {
    let from = groups.starts[group];
    for (let to = starts[place]; to < starts[place + 1]; to++) members[to] = groups.members[from++];
  });
  return { members, starts };
}
