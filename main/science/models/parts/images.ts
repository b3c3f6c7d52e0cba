import { DEGREE, TURN } from '../../constants.ts';
import { ALGORITHMS, PULSES, type Raster, type Template } from '../model.ts';
import {
  angle,
  describer,
  flux,
  fraction,
  MICROARCSECOND,
  number,
  offset,
  open,
  optional,
  type ParameterDescription,
  type PartDescription,
  type SettingDescription,
  size,
  vector,
} from './description.ts';

export const TEMPLATE_PIXELS = 64;
export const DEFAULT_PULSE = 'cubic';
export const DEFAULT_SHARPNESS = -0.5;
export const DEFAULT_ROLLOFF = 0.5;
export const MOST_PIXELS_ACROSS = 4096;

const POSITIVE = [0, Infinity] as const;

const count = (name: string, summary: string, initial: number, least = 1): SettingDescription => ({
  name,
  summary,
  type: 'count',
  domain: [least, MOST_PIXELS_ACROSS],
  initial,
});

const algorithm: SettingDescription = {
  name: 'algorithm',
  summary: 'How pixels become visibilities; by default the exact sum',
  type: 'choice',
  choices: ALGORITHMS,
  initial: 'dft',
  isOptional: true,
};

function template(title: string, summary: string, own: ParameterDescription[]): PartDescription {
  const field = size('fieldOfView', 'Side of the sampled square; by default it fits the part', 150);
  const pixels = count('pixels', 'Samples along each side', TEMPLATE_PIXELS, 8);
  const settings = [{ ...pixels, isOptional: true }, algorithm];
  return describer('template')(title, summary, [...own, optional(open(field))], settings);
}

const diameter = open(size('diameter', 'Diameter', 42));
const width = open(size('width', 'Full width at half maximum', 12));
const scaleLength = open(size('scaleLength', 'The length σ', 5));

const ring = (title: string, summary: string, own: ParameterDescription[]): PartDescription =>
  template(title, summary, [
    diameter,
    ...own,
    optional(vector(number('slashes', 'sₙ in 1 + Σ sₙ cos(nφ − ξₙ)', 0.5, [0, 1]))),
    optional(vector(angle('phases', 'ξₙ; ξ₁ is the position angle of the bright side'), 'slashes')),
    optional(number('ellipticity', '1 − minor / major', 0, [0, 0.6], [0, 0.999])),
    optional(angle('angle', 'Position angle of the major axis')),
  ]);

export const TEMPLATES: Record<Template['kind'], PartDescription> = {
  'gaussian-ring': ring('Gaussian ring', 'A ring with a Gaussian profile', [width]),
  'power-law-ring': ring('Power-law ring', 'A ring of profile rᵃ / (1 + rᵃ⁺ᵇ⁺¹), r in radii', [
    number('inner', 'The index a', 4, [1, 10], POSITIVE),
    number('outer', 'The index b', 5, [2, 10], POSITIVE),
  ]),
  'exponential-ring': ring('Exponential ring', 'Dark inside, and exp(−(r − R) / σ) outside', [
    scaleLength,
  ]),
  'johnson-ring': ring('Johnson ring', "A ring with the profile of Johnson's SU distribution", [
    scaleLength,
    number('skew', 'γ; below zero the tail points outwards', -0.5, [-2, 2]),
  ]),
  'extended-ring': ring('Extended ring', 'A ring with an inverse gamma profile', [
    open(number('shape', 'α; the larger, the thinner', 10, [3, 40], POSITIVE)),
  ]),
  'cosine-ring': ring('Cosine ring', 'A Gaussian ring whose width varies, over a floor', [
    width,
    optional(
      vector({
        ...offset('widths', 'wₙ in width + Σ wₙ cos(nφ − χₙ)', 3),
        range: [0, 10 * MICROARCSECOND],
      }),
    ),
    optional(vector(angle('widthPhases', 'χₙ'), 'widths')),
    optional(fraction('diskFloor', "Brightness of a disk that fills the ring, over the ring's", 0)),
    optional(fraction('gaussianFloor', "Peak of a central Gaussian, over the ring's", 0)),
    optional(open(size('floorFwhm', 'Width of that Gaussian; by default the diameter', 42))),
  ]),
  'gaussian-disk': template('Gaussian disk', 'A flat disk with a Gaussian edge', [diameter, width]),
  'log-spiral': template('Log spiral', 'A piece of the arm r = radius · exp(ψ tan(pitch))', [
    open(size('radius', 'Distance of the brightest point', 20)),
    open({
      ...angle('pitch', 'Above zero the arm opens from north through east'),
      domain: [-TURN / 4, TURN / 4],
      initial: 12 * DEGREE,
      range: [-30 * DEGREE, 30 * DEGREE],
    }),
    width,
    {
      ...angle('arc', 'Twice the standard deviation of the brightness along ψ'),
      domain: [DEGREE, TURN],
      initial: TURN / 4,
      range: [10 * DEGREE, TURN / 2],
    },
    optional(angle('angle', 'Position angle of the brightest point')),
  ]),
};

const perPixel = (parameter: ParameterDescription, numbers = 1): ParameterDescription => ({
  ...parameter,
  shape: 'pixels',
  perPixel: numbers,
});

const raster = (title: string, summary: string, own: ParameterDescription[]): PartDescription =>
  describer('raster')(
    title,
    summary,
    [
      ...own,
      open(size('fieldOfView', 'East to west, from edge to edge', 120)),
      optional(open(size('fieldHeight', 'South to north; by default pixels are square', 120))),
      optional(
        number('sharpness', "The bicubic pulse's a; by default −½", DEFAULT_SHARPNESS, [-1, 0]),
      ),
      optional(fraction('rolloff', 'Of the raised-cosine pulse; by default ½', DEFAULT_ROLLOFF)),
    ],
    [
      count('columns', 'Pixels from east to west', 32),
      count('rows', 'Pixels from south to north', 32),
      {
        name: 'pulse',
        summary: "Each pixel's shape; by default a cubic B-spline",
        type: 'choice',
        choices: PULSES,
        initial: DEFAULT_PULSE,
        isOptional: true,
      },
      algorithm,
    ],
  );

const fluxes = perPixel(flux('fluxes', 'Flux of each pixel', 1 / 1024));

export const RASTERS: Record<Raster['kind'], PartDescription> = {
  raster: raster('Raster', 'A continuous image: a pulse at each pixel', [fluxes]),
  'poincare-raster': raster('Poincaré raster', '(Q, U, V) = flux · fraction · direction', [
    fluxes,
    perPixel(fraction('fractions', 'Polarized fraction of each pixel', 0.2)),
    perPixel(number('directions', "Each pixel's point on the Poincaré sphere", 0.5, [-1, 1]), 3),
  ]),
  'exponential-raster': raster(
    'Exponential raster',
    'I = eᵃ cosh p and (Q, U, V) = eᵃ (b, c, d) sinh p / p, with p = |(b, c, d)|',
    [
      perPixel(number('a', 'Sets the log of the flux', -7, [-12, -2])),
      perPixel(number('b', 'Sets Q', 0, [-1, 1])),
      perPixel(number('c', 'Sets U', 0, [-1, 1])),
      perPixel(number('d', 'Sets V', 0, [-1, 1])),
    ],
  ),
};
