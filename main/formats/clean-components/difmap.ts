// A Difmap (Caltech) model: flux, radius, θ, and then perhaps major axis, axial ratio, φ, type,
// frequency and spectral index. A "v" after a number marks it as free. Lengths are in mas.

import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import { InputError, type Place } from '../../science/errors.ts';
import type { CleanComponent } from '../../science/models/clean-model.ts';
import { textLines } from '../text/blocks.ts';
import { mismatch, readField, type Rule } from '../text/fields.ts';

const MILLIARCSECOND = ARCSECOND / 1000;
const SHAPES = new Map<number, CleanComponent['shape']>([
  [0, 'point'],
  [1, 'gaussian'],
  [2, 'disk'],
  [4, 'ring'],
]);

const COLUMNS: Rule[] = [
  { expected: 'a flux in Jy' },
  { expected: 'a radius in mas' },
  { expected: 'a position angle in degrees' },
  { expected: 'a major axis in mas', accepts: (value) => value >= 0 },
  { expected: 'an axial ratio', accepts: (value) => value >= 0 },
  { expected: "the major axis's position angle in degrees" },
  {
    expected: 'type 0 (point), 1 (Gaussian), 2 (disk) or 4 (ring)',
    accepts: (value) => SHAPES.has(value),
  },
  { expected: 'a frequency in Hz', accepts: (value) => value >= 0 },
  { expected: 'a spectral index' },
];

function componentOf(words: string[], place: Place, frequency?: number): CleanComponent {
  if (words.length > COLUMNS.length)
    throw mismatch(`at most ${COLUMNS.length} numbers`, words.join(' '), place);
  const numbers = COLUMNS.slice(0, Math.max(words.length, 3)).map((rule, index) =>
    readField(words.at(index)?.replace(/(?<=[\d.])v$/i, ''), rule, {
      ...place,
      part: `column ${index + 1}`,
    }),
  );
  const [flux, radius, theta, major = 0, ratio = 1, phi = 0, type = 1, reference = 0, index = 0] =
    numbers;
  return {
    shape: (major > 0 && SHAPES.get(type)) || 'point',
    flux: frequency && reference ? flux * (frequency / reference) ** index : flux,
    x: radius * MILLIARCSECOND * Math.sin(theta * DEGREE),
    y: radius * MILLIARCSECOND * Math.cos(theta * DEGREE),
    major: major * MILLIARCSECOND,
    minor: major * ratio * MILLIARCSECOND,
    angle: phi * DEGREE,
  };
}

/** @param frequency scales each flux by its spectral index */
export function readDifmapModel(file: string, frequency?: number): CleanComponent[] {
  const components: CleanComponent[] = [];
  let words: string[] = [];
  let place: Place = { file };
  for (const { text, line } of textLines(file)) {
    const content = text.replace(/[!#].*/s, '').trim();
    if (content === '') continue;
    if (words.length === 0) place = { file, line };
    words = words.concat(content.match(/[^\s\\]+/g) ?? []);
    if (content.endsWith('\\') && words.length <= COLUMNS.length) continue;
    components.push(componentOf(words, place, frequency));
    words = [];
  }
  if (words.length > 0) components.push(componentOf(words, place, frequency));
  if (components.length > 0) return components;
  throw new InputError('expected lines of flux, radius and position angle, found none.', { file });
}
