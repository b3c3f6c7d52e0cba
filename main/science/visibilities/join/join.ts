import { InputError, type Warn } from '../../errors.ts';
import { gather, type Indices, indicesWhere } from '../../numerics/indices.ts';
import { blankBlock, scatterSamples } from '../blocks.ts';
import {
  type Precision,
  type ReadHints,
  resolveRequest,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../dataset.ts';
import { membersOf } from '../groups.ts';
import { joinRecords, type VisibilityMetadata } from '../metadata.ts';
import { inAipsOrder, type Polarization } from '../polarization.ts';
import { recorded, type ResolvedRequest } from '../view.ts';
import { joinPhaseCentres, joinTelescopes } from './catalogues.ts';
import { joinChannels, joinEqualization } from './channels.ts';
import { checkOverlaps } from './overlaps.ts';
import { cannotJoin, type Member, type Part } from './part.ts';
import { type JoinedRows, joinRows, partOfEntry } from './rows.ts';

export interface JoinOptions {
  /** What messages call each dataset, such as its file's name. */
  names?: string[];
  /** Puts datasets that share no time end to end, each in its own order. That needs no sort. */
  keepsOrder?: boolean;
  warn?: Warn;
}

export function requireSameScale(parts: Part[]): void {
  const convention = parts.find((part) => part.polarizationConvention) ?? parts[0];
  for (const part of parts) {
    if (part.units !== parts[0].units) {
      throw cannotJoin(parts[0], part, `their units are ${parts[0].units} and ${part.units}.`);
    }
    if (
      part.polarizationConvention &&
      part.polarizationConvention !== convention.polarizationConvention
    ) {
      throw cannotJoin(convention, part, 'Stokes I is xx + yy in one and half that in the other.');
    }
  }
}

/** In the first part's order if it has them all; otherwise in AIPS order. */
export function joinPolarizations(parts: Pick<Part, 'polarizations'>[]): Polarization[] {
  const all = [...new Set(parts.flatMap((part) => part.polarizations))];
  if (all.length === parts[0].polarizations.length) return parts[0].polarizations;
  return inAipsOrder(all);
}

/** For each part with any of the rows: its own rows, and their places in the request. */
function rowsByPart(
  joined: JoinedRows,
  rows: Indices,
): Map<number, { own: number[]; places: number[] }> {
  const byPart = new Map<number, { own: number[]; places: number[] }>();
  rows.forEach((row, place) => {
    for (const entry of joined.entries ? membersOf(joined.entries, row) : [row]) {
      const part = partOfEntry(joined, entry);
      let found = byPart.get(part);
      if (!found) byPart.set(part, (found = { own: [], places: [] }));
      found.own.push(entry - joined.firstEntryOfPart[part]);
      found.places.push(place);
    }
  });
  return byPart;
}

function readJoined(
  members: Member[],
  rows: JoinedRows,
  wanted: ResolvedRequest,
  precision: Precision,
  overlaps: boolean,
  hints: ReadHints | undefined,
): VisibilityBlock {
  let joined: VisibilityBlock | undefined;
  for (const [index, { own, places }] of rowsByPart(rows, wanted.rows)) {
    const member = members[index];
    const channels = indicesWhere(
      wanted.channelCount,
      (place) => member.channels[wanted.channels[place]] >= 0,
    );
    const polarizations = indicesWhere(
      wanted.polarizationCount,
      (place) => member.polarizations[wanted.polarizations[place]] >= 0,
    );
    if (channels.length === 0 || polarizations.length === 0) continue;
    const block = member.dataset.read(
      {
        rows: Int32Array.from(own),
        channels: gather(member.channels, gather(wanted.channels, channels)),
        polarizations: gather(member.polarizations, gather(wanted.polarizations, polarizations)),
      },
      hints,
    );
    const isWhole =
      block.flags.length === wanted.rowCount * wanted.channelCount * wanted.polarizationCount;
    if (isWhole && !overlaps && member.dataset.precision === precision) return block;
    joined ??= blankBlock(wanted, precision);
    scatterSamples(
      block,
      { rows: Int32Array.from(places), channels, polarizations },
      joined,
      overlaps,
    );
  }
  return joined ?? blankBlock(wanted, precision);
}

/**
 * One dataset from several, along any mixture of times, baselines, channels and polarizations.
 * Combinations that none of them holds are flagged, with zero count. Closing it closes them all;
 * if they cannot be joined they stay open.
 */
export function joinVisibilities(
  datasets: VisibilityDataset[],
  { names, warn, keepsOrder = false }: JoinOptions = {},
): VisibilityDataset {
  if (datasets.length === 0) throw new InputError('Expected datasets to join, found none.');
  if (datasets.length === 1) return datasets[0];
  const parts = datasets.map(({ metadata }, index): Part => ({
    ...metadata,
    label: names?.[index] ?? `dataset ${index + 1}`,
  }));
  const telescope = joinTelescopes(parts);
  requireSameScale(parts);
  const centres = joinPhaseCentres(parts);
  const channels = joinChannels(parts);
  const { windowPolarizations } = channels;
  const polarizations = windowPolarizations
    ? [windowPolarizations[channels.channels.windowId[0]]]
    : joinPolarizations(parts);
  const rows = joinRows(parts, centres, keepsOrder);
  const members = parts.map((part, index): Member => ({
    dataset: datasets[index],
    part,
    channels: channels.own[index],
    polarizations: Int32Array.from(polarizations, (name) =>
      windowPolarizations ? 0 : part.polarizations.indexOf(name),
    ),
  }));
  const overlaps = checkOverlaps(members, rows);
  const metadata: VisibilityMetadata = {
    ...datasets[0].metadata,
    telescope,
    rows: rows.rows,
    channels: channels.channels,
    polarizations,
    windowPolarizations,
    phaseCentres: centres.phaseCentres,
    polarizationConvention: parts.find((part) => part.polarizationConvention)
      ?.polarizationConvention,
    ...joinRecords(parts),
    equalization: joinEqualization(parts, telescope, channels),
  };
  if (!metadata.equalization && parts.some((part) => part.equalization)) {
    warn?.(
      'The equalization coefficients differ between the inputs, and were left out. Remove them from each before joining.',
    );
  }
  const precision = datasets.some((dataset) => dataset.precision === 'double')
    ? 'double'
    : 'single';
  const joined: VisibilityDataset = {
    metadata,
    precision,
    // Where parts overlap, their counts tell which of them is blank.
    read: (request, hints) =>
      readJoined(
        members,
        rows,
        resolveRequest(metadata, request),
        precision,
        overlaps,
        overlaps ? undefined : { withoutCounts: hints?.withoutCounts },
      ),
    close: () => datasets.forEach((dataset) => dataset.close()),
  };
  return { ...joined, metadata: recorded(joined, `Joined ${datasets.length} datasets`).metadata };
}
