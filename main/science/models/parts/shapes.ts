import type { Shape } from '../model.ts';
import {
  angle,
  describer,
  flux,
  fraction,
  number,
  offset,
  open,
  optional,
  type ParameterDescription,
  type PartDescription,
  size,
  vector,
} from './description.ts';

const HIGHEST_MODE = 32;

const shape = describer('shape');
const diameter = size('diameter', 'Diameter', 42);
const slash = fraction('slash', 'Brightness goes from 1 − slash to 1 + slash across the disk', 0.5);
const brightSide = optional(angle('angle', 'Position angle of the bright side'));
const crescent = [
  open(size('diameter', 'Outer diameter', 55)),
  size('innerDiameter', 'Diameter of the hole', 30),
  offset('offset', 'How far the hole lies from the centre, away from the bright side', 5),
];

const modes = (parameter: ParameterDescription, sameLengthAs?: string): ParameterDescription => ({
  ...vector(parameter, sameLengthAs),
  longest: HIGHEST_MODE,
});

export const SHAPES: Record<Shape['kind'], PartDescription> = {
  zero: shape('Nothing', 'No emission'),
  point: shape('Point', 'An unresolved source'),
  gaussian: shape('Gaussian', 'A circular Gaussian', [
    size('fwhm', 'Full width at half maximum', 40),
  ]),
  'elliptical-gaussian': shape('Elliptical Gaussian', 'A Gaussian with two widths', [
    size('major', 'Full width at half maximum along the position angle', 50),
    size('minor', 'Full width at half maximum across it', 25),
    optional(angle('angle', 'Position angle of the major axis')),
  ]),
  disk: shape('Disk', 'An evenly lit disk', [diameter]),
  'slashed-disk': shape('Slashed disk', 'A disk with a linear gradient', [
    diameter,
    slash,
    brightSide,
  ]),
  crescent: shape('Crescent', 'A disk with a hole off its centre', [
    ...crescent,
    brightSide,
    optional(fraction('floor', "The hole's brightness over the disk's", 0)),
  ]),
  'concordance-crescent': shape('Concordance crescent', 'A slashed disk with a hole', [
    ...crescent,
    slash,
    brightSide,
  ]),
  ring: shape('Ring', 'An infinitely thin ring', [diameter]),
  'm-ring': shape('m-ring', 'A thin ring of brightness 1 + 2 Σ Re(βₘ exp(imφ))', [
    diameter,
    modes(number('real', 'Real parts of β₁, β₂, …', -0.2, [-0.5, 0.5])),
    modes(number('imaginary', 'Imaginary parts of β₁, β₂, …', 0, [-0.5, 0.5]), 'real'),
  ]),
  'polar-m-ring': shape('Polar m-ring', 'A thin ring of brightness 1 + 2 Σ aₘ cos(mφ − ξₘ)', [
    diameter,
    modes(number('amplitudes', 'a₁, a₂, …', 0.2, [0, 0.5])),
    modes(angle('phases', 'ξ₁, ξ₂, …; ξ₁ is the position angle of the bright side'), 'amplitudes'),
  ]),
  'parabolic-segment': shape('Parabolic segment', 'A thin arch, evenly lit along x', [
    size('span', 'Distance between its ends, which lie east and west', 40),
    offset('height', 'How far north its top lies', 20),
  ]),
  constant: shape('Constant', 'An evenly lit square', [size('side', 'Side', 150)]),
  butterworth: shape(
    'Butterworth',
    'A low-pass filter, V = 1 / √(1 + (size · |u|)²ᴺ), to convolve with',
    [size('size', 'One over the baseline at which the power halves', 25)],
    [{ name: 'order', summary: 'N', type: 'count', domain: [1, 32], initial: 2 }],
  ),
  components: shape('Components', 'Many points, such as a CLEAN model', [
    vector(flux('fluxes', 'Flux of each', 0.5)),
    vector(offset('x', 'Offset of each to the east'), 'fluxes'),
    vector(offset('y', 'Offset of each to the north'), 'fluxes'),
  ]),
};
