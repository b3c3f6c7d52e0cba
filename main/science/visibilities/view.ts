import { gather, type Indices, isConsecutive } from '../numerics/indices.ts';
import { readInSourceOrder } from './blocks.ts';
import {
  type BlockRequest,
  type BlockShape,
  resolveRequest,
  shapeOf,
  type VisibilityBlock,
  type VisibilityDataset,
} from './dataset.ts';
import { type Channels, type Rows, type VisibilityMetadata, withHistory } from './metadata.ts';

export type ResolvedRequest = Required<BlockRequest> & BlockShape;

/** A dataset derived from another. Without `read`, its samples are those of the source. */
export function viewOf(
  source: VisibilityDataset,
  metadata: VisibilityMetadata,
  read?: (request: ResolvedRequest) => VisibilityBlock,
): VisibilityDataset {
  return {
    metadata,
    precision: source.precision,
    read: (request) => (read ? read(resolveRequest(metadata, request)) : source.read(request)),
    close: () => source.close(),
  };
}

/** The same samples, with some of the rows' columns replaced. */
export function withColumns(source: VisibilityDataset, columns: Partial<Rows>): VisibilityDataset {
  return viewOf(source, { ...source.metadata, rows: { ...source.metadata.rows, ...columns } });
}

/** A view whose blocks are the source's, changed in place. */
export function changeSamples(
  source: VisibilityDataset,
  metadata: VisibilityMetadata,
  change: (block: VisibilityBlock, request: ResolvedRequest) => void,
): VisibilityDataset {
  return viewOf(source, metadata, (request) => {
    const block = source.read(request);
    change(block, request);
    return block;
  });
}

/** Adds a line of history. `done` is such as "Averaged every 4 channels". */
export function recorded(dataset: VisibilityDataset, done: string): VisibilityDataset {
  return viewOf(dataset, withHistory(dataset.metadata, `${done} with Fringeworks.`));
}

export function gatherRows(rows: Rows, indices: Indices): Rows {
  return {
    antenna1: gather(rows.antenna1, indices),
    antenna2: gather(rows.antenna2, indices),
    timeJd: gather(rows.timeJd, indices),
    lst: gather(rows.lst, indices),
    integrationTime: gather(rows.integrationTime, indices),
    uvw: gather(rows.uvw, indices, 3),
    phaseCentreId: gather(rows.phaseCentreId, indices),
    apparentRa: gather(rows.apparentRa, indices),
    apparentDec: gather(rows.apparentDec, indices),
    framePositionAngle: gather(rows.framePositionAngle, indices),
    scanNumber: rows.scanNumber && gather(rows.scanNumber, indices),
  };
}

export function gatherChannels(
  { frequency, width, windowId }: Channels,
  indices: Indices,
): Channels {
  return {
    frequency: gather(frequency, indices),
    width: gather(width, indices),
    windowId: gather(windowId, indices),
  };
}

/** The metadata of some of the channels. */
export function withChannels(metadata: VisibilityMetadata, indices: Indices): VisibilityMetadata {
  const { equalization, windowPolarizations, telescope } = metadata;
  const picked = { ...metadata, channels: gatherChannels(metadata.channels, indices) };
  if (equalization) {
    const { channelCount } = shapeOf(metadata);
    const coefficients = new Float64Array(telescope.antennas.length * indices.length).map(
      (_, at) =>
        equalization.coefficients[
          Math.floor(at / indices.length) * channelCount + indices[at % indices.length]
        ],
    );
    picked.equalization = { ...equalization, coefficients };
  }
  if (windowPolarizations) {
    const ids = [...new Set(picked.channels.windowId)];
    picked.windowPolarizations = Object.fromEntries(ids.map((id) => [id, windowPolarizations[id]]));
    picked.polarizations = [windowPolarizations[ids[0]]];
  }
  return picked;
}

/** Rows, channels and polarizations by index, in any order. Taking everything returns the source. */
export function pickSamples(source: VisibilityDataset, request: BlockRequest): VisibilityDataset {
  resolveRequest(source.metadata, request);
  const whole = shapeOf(source.metadata);
  const unlessWhole = (indices: Indices | undefined, length: number): Indices | undefined =>
    indices?.length === length && isConsecutive(indices) ? undefined : indices;
  const rows = unlessWhole(request.rows, whole.rowCount);
  const channels = unlessWhole(request.channels, whole.channelCount);
  const polarizations = unlessWhole(request.polarizations, whole.polarizationCount);
  if (!rows && !channels && !polarizations) return source;

  const metadata = channels ? withChannels(source.metadata, channels) : { ...source.metadata };
  if (rows) metadata.rows = gatherRows(metadata.rows, rows);
  if (polarizations) {
    metadata.polarizations = Array.from(
      polarizations,
      (index) => source.metadata.polarizations[index],
    );
  }
  return viewOf(source, metadata, (wanted) =>
    readInSourceOrder(source, {
      rows: rows ? gather(rows, wanted.rows) : wanted.rows,
      channels: channels ? gather(channels, wanted.channels) : wanted.channels,
      polarizations: polarizations
        ? gather(polarizations, wanted.polarizations)
        : wanted.polarizations,
    }),
  );
}
