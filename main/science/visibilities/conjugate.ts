import { itrfOffsetToEnu } from '../astrometry/site.ts';
import { InputError } from '../errors.ts';
import { range } from '../numerics/indices.ts';
import { subtract, type Vector3, vectorAt } from '../numerics/vectors.ts';
import type { Telescope } from '../telescopes/telescope.ts';
import { type Baseline, baselineAxis } from './axes.ts';
import {
  allocateBlock,
  copySamples,
  type VisibilityBlock,
  type VisibilityDataset,
} from './dataset.ts';
import type { Rows, VisibilityMetadata } from './metadata.ts';
import { polarizationsHeld, reversedPolarization } from './polarization.ts';
import { positionFinder } from './uvw.ts';
import { recorded, viewOf } from './view.ts';

export const BASELINE_CONVENTIONS = ['ant1<ant2', 'ant2<ant1', 'u>0', 'u<0', 'v>0', 'v<0'] as const;
export type BaselineConvention = (typeof BASELINE_CONVENTIONS)[number];

export interface ConjugateOptions {
  /** Whether u and v mean east and north between the antennas (the default), or each row's own. */
  vectorsFrom?: 'antennas' | 'uvw';
  /** Metres within which a coordinate counts as zero, so that the next one decides. */
  tolerance?: number;
}

/** The place of each polarization's mirror image, such as yx for xy. */
function mirrorPlaces(metadata: VisibilityMetadata): number[] {
  const held = polarizationsHeld(metadata);
  const crossed = held.find((name) => reversedPolarization(name) !== name);
  if (crossed && metadata.windowPolarizations) {
    throw new InputError(
      `Reversing a baseline moves ${crossed} to another window. Convert with --ordinary-windows first.`,
    );
  }
  return metadata.polarizations.map((name) => {
    const mirror = reversedPolarization(name);
    if (held.includes(mirror)) return metadata.polarizations.indexOf(mirror);
    throw new InputError(
      `Reversing a baseline turns ${name} into ${mirror}, which the data lack. Join ${mirror} to them, or leave ${name} out.`,
    );
  });
}

function reversedRows(rows: Rows, isReversed: Uint8Array): Rows {
  return {
    ...rows,
    antenna1: rows.antenna1.map((antenna, row) => (isReversed[row] ? rows.antenna2[row] : antenna)),
    antenna2: rows.antenna2.map((antenna, row) => (isReversed[row] ? rows.antenna1[row] : antenna)),
    uvw: rows.uvw.map((value, at) => (isReversed[Math.floor(at / 3)] ? 0 - value : value)),
  };
}

function swap(values: Record<number, number>, first: number, second: number): void {
  const kept = values[first];
  values[first] = values[second];
  values[second] = kept;
}

function reverseRow(
  { data, flags, sampleCounts, channelCount, polarizationCount }: VisibilityBlock,
  row: number,
  mirrors: number[],
): void {
  const start = row * channelCount * polarizationCount;
  const end = start + channelCount * polarizationCount;
  for (let sample = start; sample < end; sample++) data[2 * sample + 1] = -data[2 * sample + 1];
  mirrors.forEach((mirror, place) => {
    if (mirror <= place) return;
    for (let first = start; first < end; first += polarizationCount) {
      swap(data, 2 * (first + place), 2 * (first + mirror));
      swap(data, 2 * (first + place) + 1, 2 * (first + mirror) + 1);
      swap(flags, first + place, first + mirror);
      swap(sampleCounts, first + place, first + mirror);
    }
  });
}

/** Swaps the antennas of the marked rows, negates uvw, conjugates, and swaps xy with yx. */
export function reverseRows(source: VisibilityDataset, isReversed: Uint8Array): VisibilityDataset {
  if (!isReversed.includes(1)) return source;
  const mirrors = mirrorPlaces(source.metadata);
  const metadata = { ...source.metadata, rows: reversedRows(source.metadata.rows, isReversed) };
  return viewOf(source, metadata, (wanted) => {
    const needed = [
      ...new Set([...wanted.polarizations, ...wanted.polarizations.map((index) => mirrors[index])]),
    ];
    const block = source.read({ ...wanted, polarizations: Int32Array.from(needed) });
    const mirrorsInBlock = needed.map((index) => needed.indexOf(mirrors[index]));
    wanted.rows.forEach((row, place) => {
      if (isReversed[row]) reverseRow(block, place, mirrorsInBlock);
    });
    if (needed.join() === wanted.polarizations.join()) return block;
    const picked = allocateBlock(wanted, source.precision);
    const polarizations = wanted.polarizations.map((index) => needed.indexOf(index));
    copySamples(
      block,
      { rows: range(0, wanted.rowCount), channels: range(0, wanted.channelCount), polarizations },
      picked,
    );
    return picked;
  });
}

/** The sign of the first coordinate that is not zero to within the tolerance. */
export function leadingSign(vector: Vector3, tolerance: number): number {
  return Math.sign(vector.find((value) => Math.abs(value) > tolerance) ?? 0);
}

/** Gives a baseline's east, north and up. */
export function baselineVectorFinder(telescope: Telescope): (baseline: Baseline) => Vector3 {
  const positionOf = positionFinder({
    ...telescope,
    antennas: telescope.antennas.map((antenna) => ({
      ...antenna,
      position: itrfOffsetToEnu(telescope.site, antenna.position),
    })),
  });
  return ([first, second]) => subtract(positionOf(second), positionOf(first));
}

function breaches(
  { rows, telescope }: VisibilityMetadata,
  convention: BaselineConvention,
  { vectorsFrom, tolerance = 1e-6 }: ConjugateOptions,
): (row: number) => boolean {
  if (convention === 'ant1<ant2') return (row) => rows.antenna1[row] > rows.antenna2[row];
  if (convention === 'ant2<ant1') return (row) => rows.antenna2[row] > rows.antenna1[row];
  const wrongSign = convention.includes('>') ? -1 : 1;
  const isWrong = ([u, v, w]: Vector3): boolean =>
    leadingSign(convention.startsWith('u') ? [u, v, w] : [v, u, w], tolerance) === wrongSign;
  if (vectorsFrom === 'uvw') return (row) => isWrong(vectorAt(rows.uvw, row));
  const { values, ofRow } = baselineAxis(rows);
  const wrong = values.map(baselineVectorFinder(telescope)).map(isWrong);
  return (row) => wrong[ofRow[row]];
}

/** Reverses the baselines that do not meet a convention. */
export function conjugateBaselines(
  source: VisibilityDataset,
  convention: BaselineConvention,
  options: ConjugateOptions = {},
): VisibilityDataset {
  const isBreach = breaches(source.metadata, convention, options);
  const isReversed = new Uint8Array(source.metadata.rows.timeJd.length).map((_, row) =>
    Number(isBreach(row)),
  );
  return recorded(reverseRows(source, isReversed), `Conjugated baselines to ${convention}`);
}
