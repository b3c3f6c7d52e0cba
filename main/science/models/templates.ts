// Parts that have a formula for their image alone. Each is sampled on a square that follows its
// size, is given unit flux there, and is summed as pixels.

import { TURN } from '../constants.ts';
import type { Part, Template, Vector } from './model.ts';
import { TEMPLATE_PIXELS } from './parts/images.ts';
import { FWHM_PER_SIGMA, type Plane, squaredLength, turned } from './plane.ts';
import { pixelSum } from './rasters/pixel-sum.ts';
import {
  type Complex,
  complexTimes,
  minus,
  plus,
  type Product,
  real,
  square,
  sumOfProducts,
  times,
  total,
  weightedSum,
} from './tape/arithmetic.ts';
import { valueOf, valuesOf } from './tape/fields.ts';
import {
  asinh,
  exp,
  log,
  over,
  phasor,
  positionAngle,
  positivePart,
  reciprocal,
  softplus,
  softStep,
  sqrt,
} from './tape/functions.ts';
import { fixed, type Value } from './tape/term.ts';

type Ring = Exclude<Template, Part<'gaussian-disk' | 'log-spiral'>>;

/** Keeps the centre's direction and logarithm finite. */
const TINY_SQUARED = 1e-60;
/** Five of them hold five standard deviations of the longest arc. */
const WINDINGS = [-2, -1, 0, 1, 2];

/** A Gaussian that peaks at 1. */
const bell = (distance: Value, fwhm: Value): Value =>
  exp(times(-0.5, square(times(distance, over(FWHM_PER_SIGMA, fwhm)))));

const distanceOf = (sky: Plane): Value => sqrt(plus(squaredLength(sky), TINY_SQUARED));
const magnitude = (value: Value): Value => plus(positivePart(value), positivePart(minus(0, value)));
const radiusOf = (part: Ring | Part<'gaussian-disk'>): Value => times(0.5, valueOf(part.diameter));

/** Σ aₙ cos(nφ − ξₙ), from exp(iφ). */
function cosineSeries(direction: Complex, amplitudes?: Vector, phases?: Vector): Value {
  const angles = valuesOf(phases);
  let power = real(1);
  const products = valuesOf(amplitudes).flatMap((amplitude, index): Product[] => {
    power = complexTimes(power, direction);
    const { re, im } = weightedSum([amplitude, phasor(angles[index])]);
    return [
      [re, power.re],
      [im, power.im],
    ];
  });
  return sumOfProducts(...products);
}

/** The major axis over the diameter. */
const elongation = (part: Ring): Value => reciprocal(sqrt(minus(1, valueOf(part.ellipticity))));

function madeRound(part: Ring, sky: Plane): Plane {
  if (!part.ellipticity) return sky;
  const [angle, factor] = [valueOf(part.angle), elongation(part)];
  const { east, north } = turned(sky, angle);
  return turned({ east: times(east, factor), north: over(north, factor) }, minus(0, angle));
}

function radialProfile(part: Ring, r: Value, direction: Complex, pixel: Value): Value {
  const radius = radiusOf(part);
  const beyond = minus(r, radius);
  switch (part.kind) {
    case 'gaussian-ring':
      return bell(beyond, valueOf(part.width));
    case 'cosine-ring':
      return bell(
        beyond,
        plus(valueOf(part.width), cosineSeries(direction, part.widths, part.widthPhases)),
      );
    case 'power-law-ring': {
      const [inner, logRadii] = [valueOf(part.inner), log(over(r, radius))];
      const both = plus(inner, valueOf(part.outer), 1);
      return exp(minus(times(inner, logRadii), softplus(times(both, logRadii))));
    }
    case 'exponential-ring': {
      const fromEdge = minus(positivePart(plus(beyond, pixel)), pixel);
      const falling = exp(times(fromEdge, over(-1, valueOf(part.scaleLength))));
      return times(softStep(over(beyond, pixel)), falling);
    }
    case 'johnson-ring': {
      const t = over(beyond, valueOf(part.scaleLength));
      const normal = exp(times(-0.5, square(plus(valueOf(part.skew), asinh(t)))));
      return over(normal, sqrt(plus(1, square(t))));
    }
    case 'extended-ring': {
      // r^−(α + 2) exp(−(α + 1) / r), with r in radii, over its value at r = 1.
      const [shape, inverse] = [valueOf(part.shape), over(radius, r)];
      return exp(
        sumOfProducts([plus(shape, 2), log(inverse)], [plus(shape, 1), minus(1, inverse)]),
      );
    }
  }
}

const softDisk = (r: Value, radius: Value, width: Value): Value =>
  bell(positivePart(minus(r, radius)), width);

function ringBrightness(part: Ring, sky: Plane, pixel: Value): Value {
  const round = madeRound(part, sky);
  const r = distanceOf(round);
  const direction = weightedSum([reciprocal(r), { re: round.north, im: round.east }]);
  const around = plus(1, cosineSeries(direction, part.slashes, part.phases));
  const ring = times(radialProfile(part, r, direction, pixel), around);
  if (part.kind !== 'cosine-ring') return ring;
  return sumOfProducts(
    [ring, 1],
    [valueOf(part.diskFloor), softDisk(r, radiusOf(part), valueOf(part.width))],
    [valueOf(part.gaussianFloor), bell(r, valueOf(part.floorFwhm ?? part.diameter))],
  );
}

function tangent(angle: Value): Value {
  const { re, im } = phasor(angle);
  return over(im, re);
}

function spiralBrightness(part: Part<'log-spiral'>, sky: Plane): Value {
  const own = turned(sky, valueOf(part.angle));
  const [r, azimuth] = [distanceOf(own), positionAngle(own.east, own.north)];
  const [growth, arc] = [tangent(valueOf(part.pitch)), valueOf(part.arc)];
  return sumOfProducts(
    ...WINDINGS.map((winding): Product => {
      const along = plus(azimuth, winding * TURN);
      const arm = times(valueOf(part.radius), exp(times(growth, along)));
      return [
        bell(minus(r, arm), valueOf(part.width)),
        bell(along, times(arc, FWHM_PER_SIGMA / 2)),
      ];
    }),
  );
}

/** Not normalised. A sharp edge is spread over a `pixel` to either side. */
export function templateBrightness(part: Template, sky: Plane, pixel: Value): Value {
  if (part.kind === 'log-spiral') return spiralBrightness(part, sky);
  if (part.kind !== 'gaussian-disk') return ringBrightness(part, sky, pixel);
  return softDisk(distanceOf(sky), radiusOf(part), valueOf(part.width));
}

/** How far from the centre a round template is worth sampling. */
function reachOf(part: Exclude<Template, Part<'log-spiral'>>): Value {
  const radius = radiusOf(part);
  const beyond = (...lengths: Product[]): Value => sumOfProducts([radius, 1], ...lengths);
  switch (part.kind) {
    case 'gaussian-ring':
    case 'gaussian-disk':
      return beyond([2, valueOf(part.width)]);
    case 'cosine-ring': {
      const widest = plus(valueOf(part.width), ...valuesOf(part.widths).map(magnitude));
      const ring = beyond([2, widest]);
      if (!part.gaussianFloor) return ring;
      const floor = times(1.6, valueOf(part.floorFwhm ?? part.diameter));
      return sqrt(plus(square(ring), square(floor)));
    }
    case 'power-law-ring':
      return beyond([radius, over(20, plus(valueOf(part.outer), 2))]);
    case 'exponential-ring':
      return beyond([8, valueOf(part.scaleLength)]);
    case 'johnson-ring':
      return beyond([
        valueOf(part.scaleLength),
        times(14, softplus(minus(0.5, valueOf(part.skew)))),
      ]);
    case 'extended-ring':
      return beyond([radius, over(9, sqrt(plus(valueOf(part.shape), 1)))]);
  }
}

export function templateField(part: Template): Value {
  if (part.fieldOfView !== undefined) return valueOf(part.fieldOfView);
  if (part.kind === 'log-spiral') {
    const growth = times(1.5, magnitude(tangent(valueOf(part.pitch))), valueOf(part.arc));
    return sumOfProducts([times(2, valueOf(part.radius)), exp(growth)], [4, valueOf(part.width)]);
  }
  return times(2, reachOf(part), part.kind === 'gaussian-disk' ? 1 : elongation(part));
}

/** The brightness at each pixel of the template's own square, and a pixel's side. */
export function sampleTemplate(part: Template): { samples: Value; pixel: Value } {
  const { pixels = TEMPLATE_PIXELS } = part;
  const pixel = times(templateField(part), 1 / pixels);
  const middle = (pixels - 1) / 2;
  const axis = (placeOf: (at: number) => number): Value =>
    times(pixel, fixed(new Float64Array(pixels * pixels).map((_, at) => placeOf(at))));
  const sky = {
    east: axis((at) => middle - (at % pixels)),
    north: axis((at) => Math.floor(at / pixels) - middle),
  };
  return { samples: templateBrightness(part, sky, pixel), pixel };
}

export function templateTransform(part: Template, uv: Plane): Complex {
  const { pixels = TEMPLATE_PIXELS, algorithm } = part;
  const { samples, pixel } = sampleTemplate(part);
  const layout = { columns: pixels, rows: pixels, algorithm };
  const sum = pixelSum(samples, layout, times(-TURN, pixel, uv.east), times(TURN, pixel, uv.north));
  return weightedSum([reciprocal(total(samples)), sum]);
}
