import type { Baseline } from '../../main/science/visibilities/axes.ts';
import type { Outline, PlacedAntenna } from '../../main/workbench/views/outline.view.ts';

export const baselineName = (baseline: Baseline): string => baseline.join('–');

export function baselineAt({ baselines }: Outline, index: number): Baseline {
  return [baselines[2 * index], baselines[2 * index + 1]];
}

/** Its place among the subject's baselines, stored either way round, or −1. */
export function indexOfBaseline({ baselines }: Outline, [first, second]: Baseline): number {
  for (let at = 0; at < baselines.length; at += 2) {
    const [a, b] = [baselines[at], baselines[at + 1]];
    if ((a === first && b === second) || (a === second && b === first)) return at / 2;
  }
  return -1;
}

/** The first cross-correlation, if there is one. */
export function firstBaseline(outline: Outline): Baseline {
  const { baselines } = outline;
  const at = baselines.findIndex(
    (number, place) => place % 2 === 0 && number !== baselines[place + 1],
  );
  return baselineAt(outline, Math.max(0, at) / 2);
}

/** The antennas that share a baseline with this one, ascending. */
export function partnersOf({ baselines }: Outline, antenna: number): number[] {
  const partners = baselines.filter((_, place) => baselines[place ^ 1] === antenna);
  return [...new Set(partners.sort())];
}

export function antennaOf({ antennas }: Outline, wanted: number): PlacedAntenna | undefined {
  return antennas.find(({ number }) => number === wanted);
}

/** East, north and up from the first antenna to the second. */
export function baselineVector(outline: Outline, baseline: Baseline): number[] {
  const [from, to] = baseline.map((number) => antennaOf(outline, number)?.eastNorthUp);
  return [0, 1, 2].map((axis) => (to?.[axis] ?? NaN) - (from?.[axis] ?? NaN));
}

/** Of the cross-correlations, in metres, ascending. */
export function baselineLengths({ antennas, baselines }: Outline): Float64Array {
  const places = new Map(antennas.map(({ number, eastNorthUp }) => [number, eastNorthUp]));
  const lengths = Float64Array.from({ length: baselines.length / 2 }, (_, index) => {
    const [from, to] = [places.get(baselines[2 * index]), places.get(baselines[2 * index + 1])];
    if (!from || !to || from === to) return NaN;
    return Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
  });
  return lengths.filter(Number.isFinite).sort();
}
