import { range } from '../../numerics/indices.ts';
import { among, type Graph, groupSizes, withoutLoners } from './graph.ts';
import { type Dependence, dependenceOf, growthOf } from './growth.ts';
import { along, extend, outside, type Span } from './span.ts';

/** Antennas whose gains follow from redundancy, but for an amplitude, a phase and phase slopes. */
export interface Core {
  antennas: number[];
  isMember: Uint8Array;
  /** Each slope's phase at each member. It is one radian across a baseline of `group`. */
  slopes: { group: number; pattern: number[] }[];
  /** The degenerate patterns of phase over the members. */
  phaseSpan: Span;
  /** Complex: baselines − groups − antennas + half the degeneracies. */
  degreesOfFreedom: number;
}

export const degeneracyCount = ({ slopes }: Core): number => 2 + slopes.length;

function spanOfRelations({ relations }: Dependence): Span {
  const span: Span = [];
  for (const relation of relations.values()) extend(span, relation);
  return span;
}

/** The most antennas that differ only within a span. */
function largestSheet(antennas: number[], dependence: Dependence, span: Span): number[] {
  const sheets: { offset: number[]; members: number[] }[] = [];
  for (const antenna of antennas) {
    const offset = outside(span, dependence.antennas[antenna]);
    const sheet = sheets.find((known) =>
      known.offset.every((value, seed) => Math.abs(value - offset[seed]) < 1e-6),
    );
    if (sheet) sheet.members.push(antenna);
    else sheets.push({ offset, members: [antenna] });
  }
  return sheets.reduce((a, b) => (b.members.length > a.members.length ? b : a)).members;
}

/** Takes the slopes along the largest groups, and leaves out antennas that would need more. */
function coreWithSlopes(graph: Graph, usable: Float64Array, maxSlopes: number): Core | undefined {
  const weights = withoutLoners(graph, usable);
  const growth = growthOf(graph, weights);
  if (growth.order.length === 0) return undefined;
  const phases = dependenceOf(graph, weights, growth, -1);
  const sizes = groupSizes(graph, weights);
  const groups = range(0, sizes.length).filter((group) => sizes[group] > 0);
  const span = spanOfRelations(phases);
  const axes: { group: number; axis: number[] }[] = [];
  for (const group of groups.sort((a, b) => sizes[b] - sizes[a] || a - b)) {
    if (axes.length === maxSlopes) break;
    if (extend(span, phases.groups[group])) axes.push({ group, axis: span[span.length - 1] });
  }
  const antennas = largestSheet(growth.order, phases, span).sort((a, b) => a - b);
  const isMember = new Uint8Array(graph.antennaCount);
  for (const antenna of antennas) isMember[antenna] = 1;
  if (antennas.length < growth.order.length)
    return coreWithSlopes(graph, among(graph, weights, isMember), maxSlopes);

  const amplitudes = dependenceOf(graph, weights, growth, 1);
  const freeAmplitudes = growth.seedCount - spanOfRelations(amplitudes).length;
  const baselineCount = sizes.reduce((sum, size) => sum + size, 0);
  const degreesOfFreedom = baselineCount - groups.length - antennas.length + 1 + axes.length / 2;
  if (freeAmplitudes > 1 || degreesOfFreedom <= 0) return undefined;
  const slopes = axes.map(({ group, axis }) => ({
    group,
    pattern: antennas.map((antenna) => -along(phases.antennas[antenna], axis)),
  }));
  const phaseSpan: Span = [antennas.map(() => 1)];
  for (const { pattern } of slopes) extend(phaseSpan, pattern);
  return { antennas, isMember, slopes, phaseSpan, degreesOfFreedom };
}

/**
 * The largest part of an array that some baselines can calibrate, if any part has more
 * measurements than unknowns.
 *
 * @param usable [baseline], positive where it can be used
 */
export function coreOf(graph: Graph, usable: Float64Array, maxSlopes: number): Core | undefined {
  for (let slopes = maxSlopes; slopes > 0; slopes--) {
    const core = coreWithSlopes(graph, usable, slopes);
    if (core) return core;
  }
  return undefined;
}
