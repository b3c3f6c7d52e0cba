import { filtering } from '../../../../native/filtering.ts';
import type { Series } from '../../filtering/series.ts';

const FWHM_PER_SIGMA = 2 * Math.sqrt(2 * Math.LN2);
/** Nodes lie σ / 2 apart, and each of the two Gaussians is cut this many nodes out, at 1e-9. */
const REACH = 9;

/** Sparse matrices, [link][to, from, factor]: from times down to nodes, and up again. */
interface Links {
  down: Float64Array;
  up: Float64Array;
  nodeCount: number;
}

/** For each node near a time: the node, and exp(−Δ² / σ²), the Gaussian of variance σ² / 2. */
function* nodesNear(place: number): Generator<[node: number, factor: number]> {
  for (let node = Math.ceil(place - REACH); node <= place + REACH; node++) {
    yield [node, Math.exp(-((node - place) ** 2) / 4)];
  }
}

/** A time, and its reflections in both ends of the span, out to `reach` beyond them. */
function imagesOf(place: number, span: number, reach: number): number[] {
  const images: number[] = [];
  const turns = Math.ceil(reach / (2 * span)) + 1;
  for (let turn = -turns; turn <= turns; turn++) {
    images.push(2 * turn * span + place);
    // The ends are their own reflections.
    if (place > 0 && place < span) images.push(2 * turn * span - place);
  }
  return images.filter((image) => image > -reach && image < span + reach);
}

/**
 * A Gaussian is two Gaussians of half its variance, one onto evenly spaced nodes and one back. The
 * sum over nodes is exact to 1e-8, takes any times, and costs the same whatever the width.
 */
function linksOf(seconds: Float64Array, wanted: Iterable<number>, fwhm: number): Links {
  const duration = seconds[seconds.length - 1] - seconds[0];
  // Mirrored times repeat every two spans, so a Gaussian wider than that is already flat.
  const sigma = Math.min(fwhm / FWHM_PER_SIGMA, 2 * duration);
  const places = seconds.map((time) => (2 * (time - seconds[0])) / sigma);
  const slots = new Map<number, number>();
  const [down, up]: number[][] = [[], []];
  [...wanted].forEach((time, row) => {
    for (const [node, factor] of nodesNear(places[time])) {
      const slot = slots.get(node) ?? slots.size;
      slots.set(node, slot);
      up.push(row, slot, factor);
    }
  });
  places.forEach((place, time) => {
    const sums = new Map<number, number>();
    for (const image of imagesOf(place, places[places.length - 1], 2 * REACH)) {
      for (const [node, factor] of nodesNear(image)) {
        const slot = slots.get(node);
        if (slot !== undefined) sums.set(slot, (sums.get(slot) ?? 0) + factor);
      }
    }
    for (const [slot, factor] of sums) down.push(slot, time, factor);
  });
  return { down: Float64Array.from(down), up: Float64Array.from(up), nodeCount: slots.size };
}

/** Both stages as one, for a Gaussian so narrow that there are more nodes than times. */
function joined({ down, up, nodeCount }: Links): Float64Array {
  const sources = Array.from({ length: nodeCount }, (): number[] => []);
  for (let at = 0; at < down.length; at += 3) sources[down[at]].push(at);
  const links: number[] = [];
  for (let at = 0; at < up.length; at += 3) {
    for (const from of sources[up[at + 1]])
      links.push(up[at], down[from + 1], up[at + 2] * down[from + 2]);
  }
  return Float64Array.from(links);
}

function summed(
  plane: Float64Array,
  width: number,
  links: Float64Array,
  rows: number,
): Float64Array {
  const sums = new Float64Array(rows * width);
  filtering().addRows(sums, plane, width, links);
  return sums;
}

/**
 * Gives Σ G w g / Σ G w over time in each channel, with w zero where flagged and the times mirrored
 * at both ends. Where no unflagged time is in reach, the value is kept.
 *
 * @param seconds ascending, two or more
 * @param wanted the times to give results for
 */
export function gaussianSmoother(
  seconds: Float64Array,
  wanted: Int32Array,
  fwhm: number,
): (spectra: Series) => Float64Array {
  const links = linksOf(seconds, wanted, fwhm);
  const direct = links.nodeCount > seconds.length + 4 * REACH ? joined(links) : undefined;
  const convolve = (plane: Float64Array, width: number): Float64Array =>
    direct
      ? summed(plane, width, direct, wanted.length)
      : summed(summed(plane, width, links.down, links.nodeCount), width, links.up, wanted.length);
  return ({ values, flags, length }) => {
    const [weighted, weights] = [new Float64Array(values.length), new Float64Array(flags.length)];
    for (let at = 0; at < flags.length; at++) {
      if (flags[at]) continue;
      weights[at] = 1;
      weighted[2 * at] = values[2 * at];
      weighted[2 * at + 1] = values[2 * at + 1];
    }
    const [sums, totals] = [convolve(weighted, 2 * length), convolve(weights, length)];
    wanted.forEach((time, row) => {
      for (let part = 0, at = 2 * row * length; part < 2 * length; part++, at++) {
        const total = totals[at >> 1];
        sums[at] = total > 0 ? sums[at] / total : values[2 * time * length + part];
      }
    });
    return sums;
  };
}
