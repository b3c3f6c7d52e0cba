import { extent } from '../../../science/numerics/indices.ts';

/**
 * The least width at which samples are drawn. Those thinned evenly, such as every sixteenth
 * channel, then fill the picture. A lone one with no width gets one `unit`.
 *
 * @param centres ascending
 */
function leastWidth(centres: Float64Array, widest: number, unit: number): number {
  const steps = centres.subarray(1).map((centre, last) => centre - centres[last]);
  const distinct = steps.filter((step) => step > 0);
  if (distinct.length >= 2) return extent(distinct)[0];
  return widest > 0 ? 0 : unit;
}

/**
 * From the lowest edge of any sample to the highest.
 *
 * @param distinct the centres, ascending and each once
 * @param unit the widths' unit, in that of the centres
 */
export function coveredRange(
  centres: Float64Array,
  widths: Float64Array,
  distinct: Float64Array,
  unit = 1,
): [number, number] {
  const least = leastWidth(distinct, extent(widths)[1], unit);
  let [low, high] = [Infinity, -Infinity];
  for (let sample = 0; sample < centres.length; sample++) {
    const half = Math.max(least, widths[sample] * unit || 0) / 2;
    low = Math.min(low, centres[sample] - half);
    high = Math.max(high, centres[sample] + half);
  }
  return [low, high];
}

/** Samples along one axis, ascending. Each covers `low` to `high`, and none overlaps the next. */
export interface Spans {
  centre: Float64Array;
  low: Float64Array;
  high: Float64Array;
}

/** Neighbours meet unless half a sample would fit between them, which is a gap. */
export function spansOf(centre: Float64Array, widths: Float64Array, unit = 1): Spans {
  const least = leastWidth(centre, extent(widths)[1], unit);
  const width = widths.map((given) => Math.max(least, given * unit || 0));
  const low = centre.map((middle, sample) => middle - width[sample] / 2);
  const high = centre.map((middle, sample) => middle + width[sample] / 2);
  for (let next = 1; next < centre.length; next++) {
    const last = next - 1;
    if (low[next] - high[last] > Math.min(width[last], width[next]) / 2) continue;
    const share = width[last] / (width[last] + width[next]) || 0;
    high[last] = low[next] = centre[last] + share * (centre[next] - centre[last]);
  }
  return { centre, low, high };
}

/** The ranges that samples cover with no gap longer than `slack`. */
export function stretchesOf({ low, high }: Spans, slack: number): [number, number][] {
  const stretches: [number, number][] = [];
  low.forEach((edge, sample) => {
    if (edge <= high[sample - 1] + slack) stretches[stretches.length - 1][1] = high[sample];
    else stretches.push([edge, high[sample]]);
  });
  return stretches;
}

/** The sample that covers a value, or −1. */
export function sampleAt({ low, high }: Spans, value: number): number {
  return low.findIndex((edge, sample) => value >= edge && value <= high[sample]);
}

export interface Cells {
  /** Ascending, and one more than the cells. A gap is a cell that no sample falls in. */
  edges: Float64Array;
  /** The samples in view run from this one. */
  first: number;
  /** The cell of each sample in view. */
  ofSample: Int32Array;
}

/**
 * Gathers the samples in a range into cells at least one pixel wide. Every cell then holds the
 * centre of some pixel, so none can vanish from the picture.
 */
export function cellsOf({ centre, low, high }: Spans, [from, to]: number[], pixels: number): Cells {
  const pixel = (to - from) / pixels;
  const first = high.findIndex((edge) => edge > from);
  const end = first < 0 ? 0 : low.findLastIndex((edge) => edge < to) + 1;
  if (first < 0 || end <= first) {
    return { edges: Float64Array.of(from), first: 0, ofSample: new Int32Array() };
  }
  const edges = [Math.min(Math.max(low[first], from), to - pixel)];
  const ofSample = new Int32Array(end - first);
  for (let sample = first; sample < end;) {
    let start = edges[edges.length - 1];
    const opening = Math.min(low[sample], to - pixel);
    if (opening - start >= pixel / 2) edges.push((start = opening));
    let stop = start + pixel;
    // What is left at the far end would be too narrow for a cell of its own.
    const isLast = (): boolean => stop > to - pixel / 2;
    do {
      ofSample[sample - first] = edges.length - 1;
      stop = Math.max(stop, high[sample++]);
    } while (sample < end && (centre[sample] < start + pixel || isLast()));
    edges.push(stop);
  }
  return { edges: Float64Array.from(edges), first, ofSample };
}
