// Images from each part's own brightness, and never from its visibilities.

import { TURN } from '../../constants.ts';
import { fillExponentials } from '../../numerics/exponentials.ts';
import type { Part, Shape, Template } from '../model.ts';
import { TEMPLATE_PIXELS } from '../parts/images.ts';
import { FWHM_PER_SIGMA } from '../plane.ts';
import { type Crescent, crescentTerms, ringModes, type ThinRing } from '../shape-transforms.ts';
import { spread, times, total } from '../tape/arithmetic.ts';
import { numberIn, vectorTerm } from '../tape/fields.ts';
import { softStep } from '../tape/functions.ts';
import { fixed, numberOf } from '../tape/term.ts';
import { sampleTemplate, templateBrightness, templateField } from '../templates.ts';
import { paintArea } from './areas.ts';
import { type Canvas, depositor, magnification, rotatedCanvas, stretchedCanvas } from './canvas.ts';
import { blankPlane } from './map.ts';
import { paintPixels } from './paint-pixels.ts';

/** In standard deviations. */
const GAUSSIAN_REACH = 7;
/** In radii, with room for the soft edge. */
const DISK_REACH = 1.1;

function paintGaussian(canvas: Canvas, minor: number, major: number): Float64Array {
  const reach = GAUSSIAN_REACH / FWHM_PER_SIGMA;
  const rate = GAUSSIAN_REACH ** 2 / 2;
  return paintArea(
    {
      detail: 1 / GAUSSIAN_REACH,
      brightness(x, y) {
        const values = new Float64Array(x.length);
        for (let at = 0; at < x.length; at++) values[at] = x[at] * x[at] + y[at] * y[at];
        fillExponentials(values, -rate, values);
        for (let at = 0; at < x.length; at++) values[at] *= rate / Math.PI;
        return values;
      },
    },
    stretchedCanvas(canvas, reach * minor, reach * major),
  );
}

/** Lengths are in the disk's radii. */
interface Hole {
  radius: number;
  offset: number;
  depth: number;
  flux: number;
}

const NO_HOLE: Hole = { radius: 0, offset: 0, depth: 0, flux: 1 };

function paintDisk(canvas: Canvas, diameter: number, slash: number, hole = NO_HOLE): Float64Array {
  const brightness = (x: Float64Array, y: Float64Array, spacing: number): Float64Array => {
    const inside = (radius: number, offset: number): Float64Array => {
      const depths = x.map(
        (east, at) => radius - Math.hypot(east * DISK_REACH, y[at] * DISK_REACH + offset),
      );
      return spread(softStep(times(fixed(depths), 1 / (spacing * DISK_REACH))), x.length).values;
    };
    const [disk, inHole] = [inside(1, 0), inside(hole.radius, hole.offset)];
    const level = DISK_REACH ** 2 / (Math.PI * hole.flux);
    return disk.map(
      (lit, at) => level * (1 + slash * y[at] * DISK_REACH) * (lit - hole.depth * inHole[at]),
    );
  };
  return paintArea(
    { detail: 1 / 48, brightness },
    stretchedCanvas(canvas, (DISK_REACH * diameter) / 2),
  );
}

function paintCrescent(part: Crescent, canvas: Canvas): Float64Array {
  const terms = crescentTerms(part);
  const diameter = numberOf(terms.outer);
  return paintDisk(rotatedCanvas(canvas, numberIn(part.angle)), diameter, numberOf(terms.slash), {
    radius: numberOf(terms.inner) / diameter,
    offset: (2 * numberOf(terms.offset)) / diameter,
    depth: numberOf(terms.depth),
    flux: numberOf(terms.flux),
  });
}

/** @param pointAt gives x, y and a weight whose mean is 1, for t from 0 to 1 */
function paintCurve(
  canvas: Canvas,
  pointAt: (t: number) => [number, number, number],
): Float64Array {
  const plane = blankPlane(canvas.grid);
  const deposit = depositor(canvas, plane);
  const count = Math.min(256 + Math.ceil(32 * magnification(canvas).most), 2 ** 18);
  for (let at = 0; at < count; at++) {
    const [x, y, weight] = pointAt((at + 0.5) / count);
    deposit(x, y, weight / count);
  }
  return plane;
}

function paintRing(part: ThinRing, canvas: Canvas): Float64Array {
  const modes = ringModes(part).map(({ re, im }) => [numberOf(re), numberOf(im)]);
  return paintCurve(stretchedCanvas(canvas, numberIn(part.diameter) / 2), (t) => {
    const weight = modes.reduce((sum, [re, im], index) => {
      const phase = (index + 1) * TURN * t;
      return sum + 2 * (re * Math.cos(phase) - im * Math.sin(phase));
    }, 1);
    return [Math.sin(TURN * t), Math.cos(TURN * t), weight];
  });
}

function paintPoints(canvas: Canvas, part: Omit<Part<'components'>, 'kind'>): Float64Array {
  const plane = blankPlane(canvas.grid);
  const deposit = depositor(canvas, plane);
  const [fluxes, x, y] = [part.fluxes, part.x, part.y].map((field) => vectorTerm(field).values);
  fluxes.forEach((flux, at) => deposit(x[at], y[at], flux));
  return plane;
}

export function paintShape(
  part: Exclude<Shape, Part<'butterworth'>>,
  canvas: Canvas,
): Float64Array {
  switch (part.kind) {
    case 'zero':
      return blankPlane(canvas.grid);
    case 'point':
      return paintPoints(canvas, { fluxes: [1], x: [0], y: [0] });
    case 'components':
      return paintPoints(canvas, part);
    case 'gaussian':
      return paintGaussian(canvas, numberIn(part.fwhm), numberIn(part.fwhm));
    case 'elliptical-gaussian':
      return paintGaussian(
        rotatedCanvas(canvas, numberIn(part.angle)),
        numberIn(part.minor),
        numberIn(part.major),
      );
    case 'disk':
      return paintDisk(canvas, numberIn(part.diameter), 0);
    case 'slashed-disk':
      return paintDisk(
        rotatedCanvas(canvas, numberIn(part.angle)),
        numberIn(part.diameter),
        numberIn(part.slash),
      );
    case 'crescent':
    case 'concordance-crescent':
      return paintCrescent(part, canvas);
    case 'ring':
    case 'm-ring':
    case 'polar-m-ring':
      return paintRing(part, canvas);
    case 'parabolic-segment':
      return paintCurve(
        stretchedCanvas(canvas, numberIn(part.span) / 2, numberIn(part.height)),
        (t) => [2 * t - 1, 4 * t * (1 - t), 1],
      );
    case 'constant':
      return paintPixels(
        Float64Array.of(1),
        { columns: 1, rows: 1, fieldOfView: part.side, pulse: 'square' },
        canvas,
      );
  }
}

export function paintTemplate(part: Template, canvas: Canvas): Float64Array {
  const { samples, pixel } = sampleTemplate(part);
  const half = numberOf(templateField(part)) / 2;
  const level = (half / numberOf(pixel)) ** 2 / numberOf(total(samples));
  const brightness = (x: Float64Array, y: Float64Array): Float64Array => {
    const sky = { east: times(half, fixed(x)), north: times(half, fixed(y)) };
    return spread(times(level, templateBrightness(part, sky, pixel)), x.length).values;
  };
  const detail = 2 / (part.pixels ?? TEMPLATE_PIXELS);
  return paintArea({ detail, brightness }, stretchedCanvas(canvas, half));
}
