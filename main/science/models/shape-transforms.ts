// Closed-form visibilities. Λₘ = Jₘ(z) / zᵐ, with z = π · diameter · |u|.

import { TURN } from '../constants.ts';
import { componentSum } from './component-sum.ts';
import type { Part, Shape } from './model.ts';
import { parabolaTransform } from './parabola.ts';
import { FWHM_PER_SIGMA, type Plane, squaredLength, turned } from './plane.ts';
import { ringSum } from './ring-sum.ts';
import {
  type Complex,
  complexTimes,
  minus,
  plus,
  real,
  square,
  sumOfProducts,
  times,
  weightedSum,
} from './tape/arithmetic.ts';
import { valueOf, valuesOf, vectorTerm } from './tape/fields.ts';
import { besselRatios, over, phasor, scaledExp, sinc, unary } from './tape/functions.ts';
import type { Value } from './tape/term.ts';

const GAUSSIAN_RATE = (-2 * Math.PI ** 2) / FWHM_PER_SIGMA ** 2;

export const gaussianTransform = (uv: Plane, fwhm: Value): Value =>
  scaledExp(times(GAUSSIAN_RATE, square(fwhm)), squaredLength(uv));

export const shiftTransform = (uv: Plane, x: Value, y: Value): Complex =>
  phasor(sumOfProducts([times(TURN, x), uv.east], [times(TURN, y), uv.north]));

const ringRatios = (uv: Plane, diameter: Value, highest: number): Value[] =>
  besselRatios(times(Math.PI ** 2, square(diameter), squaredLength(uv)), highest);

/** A disk of brightness level + slope · y / radius: 2 level Λ₁ + 2i slope (π d v) Λ₂. */
function diskTransform(uv: Plane, diameter: Value, level: Value, slope: Value): Complex {
  const [, first, second = 0] = ringRatios(uv, diameter, slope === 0 ? 1 : 2);
  return { re: times(2, level, first), im: times(TURN, slope, diameter, uv.north, second) };
}

export type Crescent = Part<'crescent' | 'concordance-crescent'>;

/** A slashed disk less what of it lies in the hole. Fluxes are in units of the whole disk's. */
export function crescentTerms(
  part: Crescent,
): Record<
  'outer' | 'inner' | 'offset' | 'slash' | 'depth' | 'holeLevel' | 'holeSlope' | 'flux',
  Value
> {
  const [outer, inner, offset] = [part.diameter, part.innerDiameter, part.offset].map((field) =>
    valueOf(field),
  );
  const slash = part.kind === 'crescent' ? 0 : valueOf(part.slash);
  const depth = part.kind === 'crescent' ? minus(1, valueOf(part.floor)) : 1;
  const ratio = over(inner, outer);
  const share = times(depth, square(ratio));
  const holeLevel = times(share, minus(1, over(times(2, slash, offset), outer)));
  const holeSlope = times(share, slash, ratio);
  return { outer, inner, offset, slash, depth, holeLevel, holeSlope, flux: minus(1, holeLevel) };
}

function crescentTransform(part: Crescent, baselines: Plane): Complex {
  const uv = turned(baselines, valueOf(part.angle));
  const { outer, inner, offset, slash, holeLevel, holeSlope, flux } = crescentTerms(part);
  const hole = complexTimes(
    diskTransform(uv, inner, holeLevel, holeSlope),
    shiftTransform(uv, 0, minus(0, offset)),
  );
  return weightedSum([over(1, flux), diskTransform(uv, outer, 1, slash)], [over(-1, flux), hole]);
}

export type ThinRing = Part<'ring' | 'm-ring' | 'polar-m-ring'>;

/** β₁, β₂, … */
export function ringModes(part: ThinRing): Complex[] {
  if (part.kind === 'ring') return [];
  if (part.kind === 'm-ring') {
    const imaginary = valuesOf(part.imaginary);
    return valuesOf(part.real).map((re, mode) => ({ re, im: imaginary[mode] }));
  }
  const phases = valuesOf(part.phases);
  return valuesOf(part.amplitudes).map((amplitude, mode) =>
    weightedSum([amplitude, phasor(minus(0, phases[mode]))]),
  );
}

/** Any length does that keeps the powers of a baseline, and of a diameter, within a double. */
const RING_UNIT = 1e-8;

function ringTransform(part: ThinRing, uv: Plane): Complex {
  const baseline = { re: times(RING_UNIT, uv.north), im: times(RING_UNIT, uv.east) };
  return ringSum(times(Math.PI / RING_UNIT, valueOf(part.diameter)), ringModes(part), baseline);
}

/** 1 / √(1 + sᴺ) */
const butterworthFilter = (order: number): ((squared: Value) => Value) =>
  unary((s, values, derivatives) => {
    for (let at = 0; at < s.length; at++) {
      const lower = s[at] ** (order - 1);
      const value = 1 / Math.sqrt(1 + lower * s[at]);
      values[at] = value;
      derivatives[at] = value === 0 ? 0 : -0.5 * order * (lower * value) * value * value;
    }
  });

export function shapeTransform(part: Shape, uv: Plane): Complex {
  switch (part.kind) {
    case 'zero':
      return real(0);
    case 'point':
      return real(1);
    case 'gaussian':
      return real(gaussianTransform(uv, valueOf(part.fwhm)));
    case 'elliptical-gaussian': {
      const { east, north } = turned(uv, valueOf(part.angle));
      const [across, along] = [times(east, valueOf(part.minor)), times(north, valueOf(part.major))];
      return real(scaledExp(GAUSSIAN_RATE, plus(square(across), square(along))));
    }
    case 'disk':
      return diskTransform(uv, valueOf(part.diameter), 1, 0);
    case 'slashed-disk': {
      const own = turned(uv, valueOf(part.angle));
      return diskTransform(own, valueOf(part.diameter), 1, valueOf(part.slash));
    }
    case 'crescent':
    case 'concordance-crescent':
      return crescentTransform(part, uv);
    case 'ring':
    case 'm-ring':
    case 'polar-m-ring':
      return ringTransform(part, uv);
    case 'parabolic-segment':
      return parabolaTransform(
        times(Math.PI, valueOf(part.span), uv.east),
        times(TURN, valueOf(part.height), uv.north),
      );
    case 'constant': {
      const half = times(Math.PI, valueOf(part.side));
      return real(times(sinc(times(half, uv.east)), sinc(times(half, uv.north))));
    }
    case 'butterworth':
      return real(
        butterworthFilter(part.order)(times(square(valueOf(part.size)), squaredLength(uv))),
      );
    case 'components':
      return componentSum(vectorTerm(part.fluxes), vectorTerm(part.x), vectorTerm(part.y), uv);
  }
}
