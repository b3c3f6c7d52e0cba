import { gather, indicesWhere } from '../../numerics/indices.ts';
import { nearestTurn } from '../../numerics/turns.ts';
import { blankBlock } from '../../visibilities/blocks.ts';
import {
  type BlockRequest,
  resolveRequest,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../../visibilities/dataset.ts';
import type { ResolvedRequest } from '../../visibilities/view.ts';
import type { ModelPart, Target } from './part.ts';

/** A model on the rows, channels and polarizations of the data. It is flagged where it has nothing. */
export interface MatchedModel extends Pick<VisibilityDataset, 'read'> {
  /** For each of the data's integrations, the time of the nearest of the model's, or NaN. */
  timeJd: Float64Array;
  /** The data's LST less the model's, or NaN. */
  lstOffset: Float64Array;
}

/** Fills what is still flagged in some rows of a block from a part. */
function fillFrom(
  part: ModelPart,
  places: Int32Array,
  { rows, channels, polarizations, channelCount, polarizationCount }: ResolvedRequest,
  block: VisibilityBlock,
): void {
  const theirs = gather(part.placeOfPolarization, polarizations);
  const held = indicesWhere(theirs.length, (place) => theirs[place] >= 0);
  if (places.length === 0 || held.length === 0) return;
  const { data, flags } = part.dataset.read({
    rows: gather(part.placeOfRow, gather(rows, places)),
    channels,
    polarizations: gather(theirs, held),
  });
  let from = 0;
  for (const place of places) {
    for (let cell = place * channelCount; cell < (place + 1) * channelCount; cell++) {
      for (let index = 0; index < held.length; index++, from++) {
        const to = cell * polarizationCount + held[index];
        if (flags[from] || !block.flags[to]) continue;
        block.flags[to] = 0;
        block.data[2 * to] = data[2 * from];
        block.data[2 * to + 1] = data[2 * from + 1];
      }
    }
  }
}

/** Each sample comes from the part nearest in LST that has it unflagged. */
export function matchedModel({ metadata, integrations }: Target, parts: ModelPart[]): MatchedModel {
  const offset = (part: ModelPart, time: number): number =>
    nearestTurn(integrations.lst[time] - part.lst[time]);
  const ranked = Array.from(integrations.lst, (_, time) =>
    parts
      .filter((part) => !Number.isNaN(part.lst[time]))
      .sort((a, b) => Math.abs(offset(a, time)) - Math.abs(offset(b, time))),
  );
  function read(request?: BlockRequest): VisibilityBlock {
    const wanted = resolveRequest(metadata, request);
    const choices = Array.from(wanted.rows, (row) => ranked[integrations.ofRow[row]]);
    const involved = [...new Set([...new Set(choices)].flat())];
    if (involved.length === 1) {
      const [{ dataset, placeOfRow, placeOfPolarization }] = involved;
      const rows = gather(placeOfRow, wanted.rows);
      const polarizations = gather(placeOfPolarization, wanted.polarizations);
      if (!rows.includes(-1) && !polarizations.includes(-1)) {
        return dataset.read({ rows, channels: wanted.channels, polarizations });
      }
    }
    const block = blankBlock(wanted, 'double');
    for (let rank = 0; rank < involved.length; rank++) {
      for (const part of involved) {
        const places = indicesWhere(
          wanted.rowCount,
          (place) => choices[place][rank] === part && part.placeOfRow[wanted.rows[place]] >= 0,
        );
        fillFrom(part, places, wanted, block);
      }
    }
    return block;
  }
  return {
    read,
    timeJd: Float64Array.from(ranked, (found, time) => found.at(0)?.timeJd[time] ?? NaN),
    lstOffset: Float64Array.from(ranked, (found, time) =>
      found.length > 0 ? offset(found[0], time) : NaN,
    ),
  };
}
