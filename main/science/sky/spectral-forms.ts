import { SPEED_OF_LIGHT } from '../constants.ts';
import type { Spectrum, Stokes } from './component.ts';
import { ENTRY_LENGTH, type SpectralForm } from './sky-model.ts';
import { spline } from './spline.ts';

// `SPECTRAL_FORMS` in sky-model.ts gives the equations.

type Curve = (frequency: number) => Stokes;

const scaled = ([i, q, u, v]: Stokes, by: number): Stokes => [i * by, q * by, u * by, v * by];

/** c₀ + c₁ x + … */
const series = (terms: number[], x: number): number =>
  terms.reduceRight((sum, term) => sum * x + term, 0);

function logarithmic({ stokes, referenceFrequency, spectralIndex, terms = [] }: Spectrum): Curve {
  if (spectralIndex === 0 && terms.every((term) => term === 0)) return () => [...stokes];
  return (frequency) => {
    const x = Math.log(frequency / referenceFrequency);
    return scaled(stokes, Math.exp(x * (spectralIndex + x * series(terms, x))));
  };
}

function polynomial({ stokes, referenceFrequency, terms = [] }: Spectrum): Curve {
  return (frequency) => {
    const x = frequency / referenceFrequency - 1;
    const intensity = stokes[0] + x * series(terms, x);
    const [, q, u, v] = scaled(stokes, stokes[0] === 0 ? 1 : intensity / stokes[0]);
    return [intensity, q, u, v];
  };
}

/** One Stokes parameter's frequencies and fluxes, in the entries that pass. */
function measured(terms: number[], part: number, passes: (at: number) => boolean): number[][] {
  const [frequencies, fluxes]: number[][] = [[], []];
  for (let at = 0; at < terms.length; at += ENTRY_LENGTH) {
    if (!passes(at)) continue;
    frequencies.push(terms[at]);
    fluxes.push(terms[at + 1 + part]);
  }
  return [frequencies, fluxes];
}

function fromParts(curveOf: (part: number) => (frequency: number) => number): Curve {
  const [i, q, u, v] = [0, 1, 2, 3].map(curveOf);
  return (frequency) => [i(frequency), q(frequency), u(frequency), v(frequency)];
}

function list({ terms = [] }: Spectrum): Curve {
  return fromParts((part) => {
    const [x, y] = measured(terms, part, (at) => !Number.isNaN(terms[at + 1 + part]));
    if (x.length < 2) return () => y.at(0) ?? 0;
    return (frequency) => {
      let low = 0;
      while (low < x.length - 2 && x[low + 1] <= frequency) low++;
      const [first, second] = [y[low], y[low + 1]];
      if (first > 0 && second > 0) {
        const along = Math.log(frequency / x[low]) / Math.log(x[low + 1] / x[low]);
        return first * (second / first) ** along;
      }
      return first + ((second - first) * (frequency - x[low])) / (x[low + 1] - x[low]);
    };
  });
}

/** Each spline passes through the entries at which all four Stokes parameters are measured. */
function splines({ terms = [], spectralIndex }: Spectrum): Curve {
  const isWhole = (at: number): boolean =>
    !Number.isNaN(terms[at + 1] + terms[at + 2] + terms[at + 3] + terms[at + 4]);
  return fromParts((part) => {
    const [x, y] = measured(terms, part, isWhole);
    if (y.every((flux) => flux === 0)) return () => 0;
    if (spectralIndex === 0) return spline(x, y);
    const curve = spline(
      x,
      y.map((flux, at) => flux / x[at] ** spectralIndex),
    );
    return (frequency) => curve(frequency) * frequency ** spectralIndex;
  });
}

/** Where the entry nearest to a frequency starts. */
export function nearestEntry(terms: ArrayLike<number>, frequency: number): number {
  let [low, high] = [0, terms.length / ENTRY_LENGTH - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    const between = (terms[ENTRY_LENGTH * middle] + terms[ENTRY_LENGTH * (middle + 1)]) / 2;
    if (frequency <= between) high = middle;
    else low = middle + 1;
  }
  return ENTRY_LENGTH * low;
}

function samples({ terms = [] }: Spectrum): Curve {
  return (frequency) => {
    const at = nearestEntry(terms, frequency);
    return [terms[at + 1], terms[at + 2], terms[at + 3], terms[at + 4]];
  };
}

const CURVES: Record<SpectralForm, (spectrum: Spectrum) => Curve> = {
  logarithmic,
  polynomial,
  list,
  spline: splines,
  samples,
};

/** A spectrum as a function of frequency. */
export function spectralCurve(spectrum: Spectrum): Curve {
  const { form = 'logarithmic', rotationMeasure, referenceFrequency } = spectrum;
  const curve = CURVES[form](spectrum);
  if (!rotationMeasure || !referenceFrequency) return curve;
  return (frequency) => {
    const [i, q, u, v] = curve(frequency);
    const turn =
      2 * rotationMeasure * SPEED_OF_LIGHT ** 2 * (frequency ** -2 - referenceFrequency ** -2);
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    return [i, q * cos - u * sin, q * sin + u * cos, v];
  };
}

export const SPECTRAL_BASES = ['standard', 'log', 'log10'] as const;
export type SpectralBase = (typeof SPECTRAL_BASES)[number];

/**
 * The logarithmic form of S₀ Π r^aₖ (standard), S₀ exp(Σ aₖ lnᵏ r) (log) or
 * S₀ 10^(Σ aₖ log₁₀ᵏ r) (log10), with k from 1.
 */
export function fromSpectralIndices(
  base: SpectralBase,
  indices: number[],
): Pick<Spectrum, 'spectralIndex' | 'terms'> {
  if (base === 'standard') return { spectralIndex: series(indices, 1) };
  const unit = base === 'log10' ? Math.LN10 : 1;
  const terms = indices.slice(1).map((index, at) => index / unit ** (at + 1));
  while (terms.at(-1) === 0) terms.pop();
  return { spectralIndex: indices.at(0) ?? 0, terms: terms.length > 0 ? terms : undefined };
}
