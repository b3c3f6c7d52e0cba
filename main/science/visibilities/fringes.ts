import { SPEED_OF_LIGHT, TURN } from '../constants.ts';
import { gather } from '../numerics/indices.ts';
import type { ComplexArray, VisibilityDataset } from './dataset.ts';
import type { VisibilityMetadata } from './metadata.ts';
import { changeSamples } from './view.ts';

/** Channels on an even grid, to within a microhertz. */
interface EvenRun {
  count: number;
  first: number;
  step: number;
}

function evenRuns(frequency: Float64Array): EvenRun[] {
  const runs: EvenRun[] = [];
  for (let start = 0; start < frequency.length;) {
    const first = frequency[start];
    const step = (frequency.at(start + 1) ?? first) - first;
    let count = 1;
    while (Math.abs(frequency[start + count] - first - count * step) < 1e-6) count++;
    runs.push({ count, first, step });
    start += count;
  }
  return runs;
}

/** Multiplies a run, from `offset` in the data, by exp(i ν slope), stepping one phasor along it. */
function turnRun(
  data: ComplexArray,
  offset: number,
  polarizationCount: number,
  { count, first, step }: EvenRun,
  slope: number,
): void {
  const stepCos = Math.cos(slope * step);
  const stepSin = Math.sin(slope * step);
  let cos = Math.cos(slope * first);
  let sin = Math.sin(slope * first);
  for (let channel = 0, at = offset; channel < count; channel++) {
    for (const end = at + 2 * polarizationCount; at < end; at += 2) {
      const real = data[at];
      const imaginary = data[at + 1];
      data[at] = real * cos - imaginary * sin;
      data[at + 1] = real * sin + imaginary * cos;
    }
    const nextCos = cos * stepCos - sin * stepSin;
    sin = cos * stepSin + sin * stepCos;
    cos = nextCos;
  }
}

/**
 * Takes more path out of each row: V′ = V exp(−2πi Δw ν / c).
 *
 * @param wChange [row], in metres
 */
export function turnFringes(
  source: VisibilityDataset,
  wChange: Float64Array,
  metadata: VisibilityMetadata = source.metadata,
): VisibilityDataset {
  return changeSamples(
    source,
    metadata,
    ({ data, channelCount, polarizationCount }, { rows, channels }) => {
      const runs = evenRuns(gather(metadata.channels.frequency, channels));
      rows.forEach((row, place) => {
        if (wChange[row] === 0) return;
        let offset = 2 * place * channelCount * polarizationCount;
        for (const run of runs) {
          turnRun(data, offset, polarizationCount, run, (-TURN * wChange[row]) / SPEED_OF_LIGHT);
          offset += 2 * run.count * polarizationCount;
        }
      });
    },
  );
}

/** [row]: the path that phasing has taken out, which is w unless the row is unprojected. */
export function pathsRemoved({
  rows,
  phaseCentres,
}: Pick<VisibilityMetadata, 'rows' | 'phaseCentres'>): Float64Array {
  const unprojected = new Set(
    phaseCentres.filter(({ kind }) => kind === 'unprojected').map(({ id }) => id),
  );
  return rows.timeJd.map((_, row) =>
    unprojected.has(rows.phaseCentreId[row]) ? 0 : rows.uvw[3 * row + 2],
  );
}
