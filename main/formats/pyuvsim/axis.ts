import type { Warn } from '../../science/errors.ts';
import type { YamlValue } from '../text/yaml.ts';

// An obsparam may describe its times or its channels by any sufficient set of six terms. Where
// they contradict each other, pyuvsim trusts them in the order below, and so do we.

/** `first` and `last` are centres. `span` runs from the first's start to the last's end. */
type Term = 'list' | 'first' | 'last' | 'count' | 'step' | 'span';

export type AxisKeys = Record<Term, string>;

export interface Given {
  source: YamlValue;
  /** In the axis's unit. */
  values: number[];
  /** The unit that they were typed in. */
  unit: number;
}

export interface AxisDescription {
  section: YamlValue;
  keys: AxisKeys;
  terms: Partial<Record<Term, Given>>;
  tolerance: number;
}

export interface AxisSamples {
  centres: Float64Array;
  widths: Float64Array;
}

const LONGEST_AXIS = 1e7;

function scalar(given: Given | undefined): number | undefined {
  if (given && given.values.length > 1) throw given.source.mismatch('one number');
  return given?.values[0];
}

function fromList({ terms: { step }, keys, tolerance }: AxisDescription, list: Given): AxisSamples {
  const centres = Float64Array.from(list.values);
  const { length } = centres;
  if (new Set(centres).size < length) throw list.source.fault('expected each value only once.');
  if (step) {
    if (step.values.length !== 1 && step.values.length !== length) {
      throw step.source.fault(`expected 1 value or ${length}, found ${step.values.length}.`);
    }
    return { centres, widths: centres.map((_, at) => step.values[at % step.values.length]) };
  }
  const spacing = (centres[length - 1] - centres[0]) / (length - 1);
  const isEven = (centre: number, at: number): boolean =>
    at === 0 || Math.abs(centre - centres[at - 1] - spacing) <= tolerance;
  if (length > 1 && centres.every(isEven)) return { centres, widths: centres.map(() => spacing) };
  throw list.source.fault(`a single value, or unevenly spaced ones, need ${keys.step} too.`);
}

/** What is missing comes out as NaN. */
function evenTerms({
  terms,
}: AxisDescription): Record<'first' | 'count' | 'step', number> & { last: number } {
  const [first, last, count, step, span] = [
    terms.first,
    terms.last,
    terms.count,
    terms.step,
    terms.span,
  ].map(scalar);
  if (first !== undefined && last !== undefined) {
    if (count === 1) return { first, last, count, step: step ?? span ?? NaN };
    if (count) return { first, last, count, step: (last - first) / (count - 1) };
    return { first, last, count: (last - first) / (step ?? NaN) + 1, step: step ?? NaN };
  }
  const width = step ?? (span ?? NaN) / (count ?? NaN);
  const length = count && step ? count * step : (span ?? NaN);
  return {
    first: first ?? (last ?? NaN) - length + width,
    last: last ?? (first ?? NaN) + length - width,
    count: count ?? length / width,
    step: width,
  };
}

function fromEvenTerms(axis: AxisDescription): AxisSamples {
  const { section, keys, tolerance } = axis;
  const { first, last, count, step } = evenTerms(axis);
  if (Number.isNaN(first + last + count + step)) {
    const found = [...section.entries().keys()].join(', ') || 'nothing';
    throw section.fault(
      `expected ${keys.list}; or ${keys.first} and ${keys.last} with ${keys.count} or ` +
        `${keys.step}; or one of those ends with two of ${keys.count}, ${keys.step} and ` +
        `${keys.span}. Found ${found}.`,
    );
  }
  const length = Math.round(count);
  const slack = Math.max(1e-5 * count, Math.abs(tolerance / step));
  if (length < 1 || Math.abs(count - length) > slack) {
    throw section.fault(
      `expected a whole number of ${keys.step} steps from end to end, found ${count}.`,
    );
  }
  if (length > LONGEST_AXIS) {
    throw section.fault(`expected ${keys.count} to be at most ${LONGEST_AXIS}, found ${length}.`);
  }
  if (length === 1) return { centres: Float64Array.of(first), widths: Float64Array.of(step) };
  const spacing = (last - first) / (length - 1);
  if (spacing === 0) throw section.fault(`expected ${keys.first} and ${keys.last} to differ.`);
  const centres = Float64Array.from({ length }, (_, at) => first + at * spacing);
  centres[length - 1] = last;
  return { centres, widths: centres.map(() => step) };
}

export function solveAxis(axis: AxisDescription, warn: Warn): AxisSamples {
  const { terms, tolerance } = axis;
  const samples = terms.list ? fromList(axis, terms.list) : fromEvenTerms(axis);
  const { centres, widths } = samples;
  const end = centres.length - 1;
  const implied = {
    first: centres[0],
    last: centres[end],
    count: centres.length,
    step: widths[0],
    span: centres[end] - centres[0] + (widths[0] + widths[end]) / 2,
  };
  for (const [term, value] of Object.entries(implied)) {
    const given = terms[term as Term];
    if (!given || Math.abs(given.values[0] - value) <= tolerance) continue;
    const used = Number((value / given.unit).toPrecision(14));
    warn(given.source.remark(`the other keys imply ${used}, which is used instead.`));
  }
  return samples;
}
