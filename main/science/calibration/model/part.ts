import type { EarthOrientationTable } from '../../astrometry/earth-orientation.ts';
import { ARCSECOND } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import { rephaseToLst } from '../../lst/rephase.ts';
import { extent, gather, type Indices, indicesWhere } from '../../numerics/indices.ts';
import { norm, subtract, unitVector } from '../../numerics/vectors.ts';
import { xOrientationOf } from '../../telescopes/telescope.ts';
import { baselineAxis } from '../../visibilities/axes.ts';
import { baselineVectorFinder, reverseRows } from '../../visibilities/conjugate.ts';
import type { VisibilityDataset } from '../../visibilities/dataset.ts';
import { pathsRemoved, turnFringes } from '../../visibilities/fringes.ts';
import type { Rows, VisibilityMetadata } from '../../visibilities/metadata.ts';
import { centresWithData, isSameDirection } from '../../visibilities/phase-centres.ts';
import { phaseTo, UNPROJECTED } from '../../visibilities/phase.ts';
import { pickSamples, withColumns } from '../../visibilities/view.ts';
import { toOrdinaryWindows } from '../../visibilities/windows.ts';
import { type Baselines, matchBaselines } from './baselines.ts';
import { channelStencils, onChannels } from './channels.ts';
import { type Integrations, integrationsOf, nearestInLst } from './times.ts';

export interface MatchOptions {
  /** Metres within which another baseline of the model may stand in for one that it lacks. */
  tolerance: number;
  lstReachSeconds?: number;
}

type BaselineTable = Baselines & { ofRow: Int32Array };

/** The data that a model is matched to. */
export interface Target {
  metadata: VisibilityMetadata;
  integrations: Integrations;
  baselines: BaselineTable;
}

/** What one model file offers. */
export interface ModelPart {
  /** On the data's channels, with a row for each of the data's that it has a match for. */
  dataset: VisibilityDataset;
  /** For each of the data's rows, its place in `dataset`, or −1. */
  placeOfRow: Int32Array;
  /** The same for polarizations. */
  placeOfPolarization: Int32Array;
  /** For each of the data's integrations, the time and LST of the model's, or NaN. */
  timeJd: Float64Array;
  lst: Float64Array;
  isInterpolated: boolean;
}

function baselinesOf({ rows, telescope }: VisibilityMetadata): BaselineTable {
  const { values: pairs, ofRow } = baselineAxis(rows);
  return { pairs, ofRow, vectors: pairs.map(baselineVectorFinder(telescope)) };
}

export function targetOf(metadata: VisibilityMetadata): Target {
  return {
    metadata,
    integrations: integrationsOf(metadata.rows),
    baselines: baselinesOf(metadata),
  };
}

const drifts = (data: VisibilityMetadata): boolean =>
  centresWithData(data).every(({ kind }) => kind === 'unprojected' || kind === 'driftscan');

/** Unprojected for a drift scan, and otherwise phased to the data's field, if they have just one. */
function phasedFor(
  data: VisibilityMetadata,
  model: VisibilityDataset,
  table: EarthOrientationTable,
): VisibilityDataset {
  const [centre, ...others] = drifts(data) ? [UNPROJECTED] : centresWithData(data);
  const agrees = centresWithData(model.metadata).every((own) => isSameDirection(own, centre));
  return agrees || others.length > 0 ? model : phaseTo(model, centre, table);
}

/** More than aberration and some years of precession move an apparent place. */
const SAME_FIELD = 300 * ARCSECOND;

function isSameField(data: Rows, row: number, model: Rows, modelRow: number): boolean {
  const ours = unitVector(data.apparentRa[row], data.apparentDec[row]);
  const theirs = unitVector(model.apparentRa[modelRow], model.apparentDec[modelRow]);
  return norm(subtract(ours, theirs)) < SAME_FIELD;
}

/** A phased model follows its field by itself. A drifting one is moved to the data's LSTs. */
function movedTo(target: Target, rows: Indices, model: VisibilityDataset): VisibilityDataset {
  const { metadata, baselines } = target;
  if (!drifts(metadata)) return model;
  const uvw = gather(Float64Array.from(baselines.vectors.flat()), gather(baselines.ofRow, rows), 3);
  const moved = rephaseToLst(withColumns(model, { uvw }), gather(metadata.rows.lst, rows));
  return turnFringes(moved, gather(pathsRemoved(metadata), rows));
}

/** x may point east in one and north in the other. */
function matchPolarizations(data: VisibilityMetadata, model: VisibilityMetadata): Int32Array {
  const [ours, theirs] = [data, model].map(({ telescope }) => xOrientationOf(telescope));
  const rename = (feed: string): string =>
    ours && theirs && ours !== theirs ? 'yx'['xy'.indexOf(feed)] : feed;
  return Int32Array.from(data.polarizations, (name) =>
    model.polarizations.findIndex((held) => held === name.replace(/[xy]/g, rename)),
  );
}

const bandOf = ({ channels }: VisibilityMetadata): string =>
  `${extent(channels.frequency)
    .map((hertz) => hertz / 1e6)
    .join(' to ')} MHz`;

/** Matches a model's times, baselines, channels, polarizations and phasing to the data's. */
export function modelPart(
  target: Target,
  source: VisibilityDataset,
  { tolerance, lstReachSeconds }: MatchOptions,
  table: EarthOrientationTable,
): ModelPart {
  const data = target.metadata;
  const model = phasedFor(data, toOrdinaryWindows(source), table);
  const stencils = channelStencils(data.channels, model.metadata.channels);
  if (stencils.every((stencil) => stencil.length === 0)) {
    throw new InputError(
      `the model covers ${bandOf(model.metadata)}, and the data ${bandOf(data)}. Give a model of the data's band.`,
    );
  }
  const [times, baselines] = [integrationsOf(model.metadata.rows), baselinesOf(model.metadata)];
  const nearest = nearestInLst(target.integrations, times, lstReachSeconds);
  const match = matchBaselines(target.baselines, baselines, tolerance);
  if (target.baselines.vectors.every((vector, at) => match.places[at] < 0 || norm(vector) === 0)) {
    throw new InputError(
      `no baseline of the model is within ${tolerance} m of one of the data's. Is it of the same array?`,
    );
  }
  const rowAt = new Map(
    Array.from(new Set(nearest), (time) => [time, new Int32Array(baselines.pairs.length).fill(-1)]),
  );
  times.ofRow.forEach((time, row) => {
    const byBaseline = rowAt.get(time);
    if (byBaseline) byBaseline[baselines.ofRow[row]] = row;
  });
  const hasFields = !drifts(data) && centresWithData(data).length > 1;
  const modelRows = target.baselines.ofRow.map((baseline, row) => {
    const time = nearest[target.integrations.ofRow[row]];
    const found = match.places[baseline] < 0 ? -1 : rowAt.get(time)?.[match.places[baseline]];
    if (found === undefined || found < 0) return -1;
    return !hasFields || isSameField(data.rows, row, model.metadata.rows, found) ? found : -1;
  });
  const rows = indicesWhere(modelRows.length, (row) => modelRows[row] >= 0);
  const placeOfRow = new Int32Array(modelRows.length).fill(-1);
  rows.forEach((row, place) => (placeOfRow[row] = place));
  const aligned = reverseRows(
    pickSamples(model, { rows: gather(modelRows, rows) }),
    gather(match.isReversed, gather(target.baselines.ofRow, rows)),
  );
  return {
    dataset: movedTo(target, rows, onChannels(aligned, data.channels, stencils)),
    placeOfRow,
    placeOfPolarization: matchPolarizations(data, model.metadata),
    timeJd: Float64Array.from(nearest, (time) => (time < 0 ? NaN : times.timeJd[time])),
    lst: Float64Array.from(nearest, (time) => (time < 0 ? NaN : times.lst[time])),
    isInterpolated: stencils.some((stencil) => stencil.length > 1),
  };
}
