import { itrfOffsetToEnu } from '../../science/astrometry/site.ts';
import { gather, type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import { subtract } from '../../science/numerics/vectors.ts';
import type { Observation } from '../../science/simulation/observation.ts';
import { baselineAxis } from '../../science/visibilities/axes.ts';
import type { Rows } from '../../science/visibilities/metadata.ts';
import { positionFinder } from '../../science/visibilities/uvw.ts';
import { cachedDataset } from './subjects/datasets.ts';
import { resolveSetUp } from './subjects/set-up.ts';
import { subjectSchema } from './subjects/subject.ts';
import { defineView } from './view.ts';

/** Cross-correlations, in metres, without their mirror images. */
export interface UvCoverage {
  antenna1: Int32Array;
  antenna2: Int32Array;
  u: Float32Array;
  v: Float32Array;
  /** Above 1, each baseline's track keeps only one point in so many. */
  stride: number;
}

type Spacings = Pick<Rows, 'antenna1' | 'antenna2' | 'uvw'>;

const MOST_POINTS = 40_000;

function driftScanSpacings({ telescope, baselines }: Observation): Spacings {
  const positionOf = positionFinder(telescope);
  const uvw = baselines.flatMap(([first, second]) =>
    itrfOffsetToEnu(telescope.site, subtract(positionOf(second), positionOf(first))),
  );
  return {
    antenna1: Int32Array.from(baselines, ([first]) => first),
    antenna2: Int32Array.from(baselines, ([, second]) => second),
    uvw: Float64Array.from(uvw),
  };
}

/** Every `stride`th of the rows at which a baseline has moved. Each keeps its first. */
function movingRows(
  { antenna1, antenna2, uvw }: Spacings,
  ofRow: Int32Array,
  stride: number,
): Indices {
  const lastRows: number[] = [];
  const counts: number[] = [];
  return indicesWhere(ofRow.length, (row) => {
    const baseline = ofRow[row];
    const last = 3 * lastRows[baseline];
    const isStill = uvw[last] === uvw[3 * row] && uvw[last + 1] === uvw[3 * row + 1];
    if (isStill || antenna1[row] === antenna2[row]) return false;
    lastRows[baseline] = row;
    counts[baseline] = (counts[baseline] ?? -1) + 1;
    return counts[baseline] % stride === 0;
  });
}

function coverageOf(spacings: Spacings): UvCoverage {
  const { values: baselines, ofRow } = baselineAxis(spacings);
  const moving = movingRows(spacings, ofRow, 1);
  const stride = Math.ceil(moving.length / Math.max(MOST_POINTS, baselines.length));
  const rows = stride > 1 ? movingRows(spacings, ofRow, stride) : moving;
  return {
    antenna1: gather(spacings.antenna1, rows),
    antenna2: gather(spacings.antenna2, rows),
    u: Float32Array.from(rows, (row) => spacings.uvw[3 * row]),
    v: Float32Array.from(rows, (row) => spacings.uvw[3 * row + 1]),
    stride,
  };
}

export default defineView({
  parameters: subjectSchema,
  compute: (subject): UvCoverage =>
    coverageOf(
      'setUp' in subject
        ? driftScanSpacings(resolveSetUp(subject.setUp).observation)
        : cachedDataset(subject.paths).metadata.rows,
    ),
});
