import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import { InputError, type Place } from '../../science/errors.ts';
import { wrapAngle } from '../../science/numerics/vectors.ts';
import type { Component } from '../../science/sky/component.ts';
import type { SkyReader } from '../sky-reader.ts';
import { SKY_VALUES } from '../sky-values.ts';
import { textLines } from '../text/blocks.ts';
import { readField, type Rule } from '../text/fields.ts';
import { inUnits } from '../text/writing.ts';

// OSKAR's fixed columns. Q and U are those at the reference frequency, and widths are in arcseconds.

const { ra, dec, flux, index, rm, width, angle } = SKY_VALUES;
const FREQUENCY: Rule = { expected: 'a frequency', accepts: (hertz) => hertz >= 0 };
const COLUMNS: Rule[] = [
  ra,
  dec,
  flux,
  flux,
  flux,
  flux,
  FREQUENCY,
  index,
  rm,
  width,
  width,
  angle,
];
/** A spreadsheet's error, such as #DIV/0!, is a bad cell and not a comment. */
const COMMENT = /#(?!N\/A|[A-Z/0]+[!?]).*/;
const RM_COLUMN = 8;
const HEADER =
  '# RA (deg), Dec (deg), I, Q, U, V (Jy), reference frequency (Hz), spectral index, ' +
  'RM (rad/m^2), major and minor FWHM (arcsec), position angle (deg)\n';

/** Commas divide cells, unless semicolons or spaces alone give whole numbers with decimal commas. */
function cellsOf(line: string): string[] {
  const text = line
    .replace(COMMENT, '')
    .replaceAll('"', '')
    .replace(/[\s,;|]+$/, '')
    .trim();
  if (text === '') return [];
  if (/[;|]/.test(text)) return text.split(/\s*[;|]\s*/);
  const words = text.split(/\s+/);
  const hasDecimalCommas = words.length >= 3 && !/\.|,\s|\s,/.test(text);
  return hasDecimalCommas || !text.includes(',') ? words : text.split(/\s*,\s*|\s+/);
}

const isNumeric = (cell: string): boolean => /^[+−-]?[.,]?\d[\d.,e+-]*$/i.test(cell);

function readRow(cells: string[], name: string, place: Place): Component {
  if (cells.length < 3 || cells.length === 10 || cells.length > COLUMNS.length) {
    const cause = `expected 3 to 9, 11 or 12 numbers, starting with RA, Dec and I; found ${cells.length}.`;
    throw new InputError(cause, place);
  }
  // Older files have Gaussians but no rotation measure.
  const filled = cells.length === 11 ? cells.toSpliced(RM_COLUMN, 0, '0') : cells;
  const [
    raDeg,
    decDeg,
    i,
    q,
    u,
    v,
    referenceFrequency,
    spectralIndex,
    rotationMeasure,
    major,
    minor,
    angleDeg,
  ] = COLUMNS.map((rule, at) => (at < filled.length ? readField(filled[at], rule, place) : 0));
  // OSKAR leaves a source with no reference frequency as it is.
  const scales = referenceFrequency > 0;
  return {
    name,
    ra: wrapAngle(raDeg * DEGREE),
    dec: decDeg * DEGREE,
    stokes: [i, q, u, v],
    referenceFrequency,
    spectralIndex: scales ? spectralIndex : 0,
    rotationMeasure: scales ? rotationMeasure : 0,
    ellipse: [major * ARCSECOND, minor * ARCSECOND, angleDeg * DEGREE],
  };
}

function* readOskar(file: string): Generator<Component> {
  let count = 0;
  for (const { text, line } of textLines(file)) {
    const cells = cellsOf(text);
    const isTitle = count === 0 && cells.filter(isNumeric).length < 2;
    if (cells.length === 11 && /[,;]\s*$/.test(text)) {
      throw new InputError('expected a position angle after the last separator, found nothing.', {
        file,
        line,
      });
    }
    if (cells.length > 0 && !isTitle) yield readRow(cells, `src${count++}`, { file, line });
  }
}

export const oskarReader: SkyReader = {
  format: 'oskar',
  recognises({ path }, text) {
    const first =
      text
        .split('\n')
        .map(cellsOf)
        .find(({ length }) => length > 0) ?? [];
    return (text !== '' && /\.osm$/i.test(path)) || (first.length >= 3 && first.every(isNumeric));
  },
  read: readOskar,
};

export function* oskarLines(components: Iterable<Component>): Generator<string> {
  yield HEADER;
  for (const component of components) {
    const {
      stokes,
      referenceFrequency,
      spectralIndex,
      rotationMeasure = 0,
      ellipse = [0, 0, 0],
    } = component;
    const shape = `${inUnits(ellipse[0], ARCSECOND)} ${inUnits(ellipse[1], ARCSECOND)} ${inUnits(ellipse[2], DEGREE)}`;
    yield (
      `${inUnits(component.ra, DEGREE)} ${inUnits(component.dec, DEGREE)} ${stokes.join(' ')} ` +
      `${referenceFrequency} ${spectralIndex} ${rotationMeasure} ${shape}\n`
    );
  }
}
