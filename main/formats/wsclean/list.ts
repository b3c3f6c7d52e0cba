import { ARCSECOND, DEGREE, HOUR_ANGLE } from '../../science/constants.ts';
import { describePlace, InputError, type Place } from '../../science/errors.ts';
import { wrapAngle } from '../../science/numerics/vectors.ts';
import { type Component, shapeOf, type Spectrum } from '../../science/sky/component.ts';
import { fromSpectralIndices, type SpectralBase } from '../../science/sky/spectral-forms.ts';
import type { SkyContext, SkyReader } from '../sky-reader.ts';
import { SKY_VALUES } from '../sky-values.ts';
import { textLines } from '../text/blocks.ts';
import { spacedCell } from '../text/cells.ts';
import {
  formatSexagesimal,
  mismatch,
  parseSexagesimal,
  readField,
  type Rule,
} from '../text/fields.ts';
import { parseNumber } from '../text/numbers.ts';
import { inUnits } from '../text/writing.ts';

// WSClean's component list, and the LOFAR sky models that it is a case of. A logarithmic spectrum
// multiplies I by an exponential, so a negative flux keeps its sign.

const HEADER = /^[#\s"]*format\s*=\s*(.+)$|^#\s*\((.+)\)\s*=\s*format/im;
const CELL = /\s*("[^"]*"|(?:\[[^\]]*\]|'[^']*'|[^,;\t])*)[ ]*(?:[,;\t]|$)/gy;
const KNOWN =
  /^(name|type|patch|ra|dec|[iquv]|spectralindex|logarithmicsi|referencefrequency|m(aj|in)oraxis|orientation|rotationmeasure|polarizationangle|polarizedfraction|category|)$/;

function cellsOf(text: string): string[] {
  const cells = Array.from(text.matchAll(CELL), ([, cell]) =>
    cell.trim().replace(/^(["'])(.*)\1$/, '$2'),
  );
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** Where each column is, and what an empty cell of it means. */
type Format = Map<string, { index: number; fallback: string }>;

function readFormat(text: string): Format {
  const titles = cellsOf(text);
  return new Map(
    (titles.length > 1 ? titles : text.split(/\s+/)).map((title, index) => {
      const [name, fallback = ''] = title.split(/\s*=\s*/);
      return [name.toLowerCase(), { index, fallback: fallback.replaceAll("'", '') }];
    }),
  );
}

class Row {
  readonly #cells: string[];
  readonly #format: Format;
  readonly #place: Place;

  constructor(cells: string[], format: Format, place: Place) {
    if (cells.length > format.size) {
      throw new InputError(
        `expected ${format.size} values, as the format has, found ${cells.length}.`,
        place,
      );
    }
    this.#cells = cells;
    this.#format = format;
    this.#place = place;
  }

  placeOf(column: string): Place {
    return { file: this.#place.file, line: this.#place.line, part: column };
  }

  text(column: string): string {
    const found = this.#format.get(column.toLowerCase());
    return found ? this.#cells.at(found.index) || found.fallback : '';
  }

  number(column: string, rule: Rule, fallback?: number): number {
    const text = this.text(column);
    return text === '' && fallback !== undefined
      ? fallback
      : readField(text, rule, this.placeOf(column));
  }

  /** Colons mean hours in a right ascension, and points mean degrees. A bare number is in radians. */
  angle(column: 'Ra' | 'Dec'): number {
    const text = this.text(column);
    const parts = parseSexagesimal(text);
    const unit = column === 'Ra' && /[:h]/i.test(text) ? HOUR_ANGLE : DEGREE;
    const decimal = (): number =>
      (parseNumber(text.replace(/\s*(deg|rad)$/i, '')) ?? NaN) * (/deg$/i.test(text) ? DEGREE : 1);
    const angle = parts === undefined ? decimal() : parts * unit;
    if (SKY_VALUES[column === 'Ra' ? 'ra' : 'dec'].accepts(angle / DEGREE)) return angle;
    const example = column === 'Ra' ? '08:28:05.152 or 127.02deg' : '-39.35.08.511 or -39.59deg';
    throw mismatch(`an angle such as ${example}`, text, this.placeOf(column));
  }
}

function readSpectrum(row: Row, base: SpectralBase): Spectrum {
  const { flux, index, frequency, rm } = SKY_VALUES;
  const listed = row.text('SpectralIndex').match(/[^\s[\],;]+/g) ?? [];
  const indices = listed.map((text) => readField(text, index, row.placeOf('SpectralIndex')));
  const isLogarithmic = row.text('LogarithmicSI').toLowerCase() || 'true';
  if (isLogarithmic !== 'true' && isLogarithmic !== 'false') {
    throw mismatch('true or false', isLogarithmic, row.placeOf('LogarithmicSI'));
  }
  const isFlat = indices.every((term) => term === 0);
  const spectrum: Spectrum = {
    stokes: [
      row.number('I', flux),
      row.number('Q', flux, 0),
      row.number('U', flux, 0),
      row.number('V', flux, 0),
    ],
    referenceFrequency: isFlat
      ? row.number('ReferenceFrequency', { expected: 'a frequency' }, 0)
      : row.number('ReferenceFrequency', frequency),
    spectralIndex: 0,
  };
  if (
    row.number('RotationMeasure', rm, 0) !== 0 ||
    row.number('PolarizedFraction', flux, 0) !== 0
  ) {
    const cause =
      'polarized fractions and rotation measures are not read from this format. Give Q and U.';
    throw new InputError(cause, row.placeOf('RotationMeasure'));
  }
  if (isFlat) return spectrum;
  if (isLogarithmic === 'true') return Object.assign(spectrum, fromSpectralIndices(base, indices));
  return Object.assign(spectrum, { form: 'polynomial', terms: indices });
}

function readComponent(row: Row, base: SpectralBase): Component {
  const type = row.text('Type').toUpperCase() || 'POINT';
  if (type !== 'POINT' && type !== 'GAUSSIAN')
    throw mismatch('POINT or GAUSSIAN', type, row.placeOf('Type'));
  const width = (column: string): number => row.number(column, SKY_VALUES.width) * ARCSECOND;
  return {
    name: row.text('Name'),
    source: row.text('Patch') || undefined,
    ra: wrapAngle(row.angle('Ra')),
    dec: row.angle('Dec'),
    ellipse:
      type === 'POINT'
        ? undefined
        : [
            width('MajorAxis'),
            width('MinorAxis'),
            row.number('Orientation', SKY_VALUES.angle, 0) * DEGREE,
          ],
    ...readSpectrum(row, base),
  };
}

function* readWsclean(file: string, { warn, spectralBase }: SkyContext): Generator<Component> {
  let format: Format | undefined;
  let isBaseKnown = spectralBase !== undefined;
  for (const { text, line } of textLines(file)) {
    if (!format) {
      const header = HEADER.exec(text);
      if (header) format = readFormat(header[1] || header[2]);
      const unused = [...(format?.keys() ?? [])].filter((name) => !KNOWN.test(name));
      if (unused.length > 0)
        warn(`${describePlace({ file, line })}: these columns are not used: ${unused.join(', ')}.`);
      continue;
    }
    if (/^\s*#|^[\s,;]*$/.test(text)) continue;
    const row = new Row(cellsOf(text), format, { file, line });
    const declaresPatch = row.text('Name') === '' && row.text('Patch') !== '';
    if (declaresPatch) continue;
    const component = readComponent(row, spectralBase ?? 'log');
    if (!isBaseKnown && component.terms && !component.form) {
      isBaseKnown = true;
      warn(
        `${describePlace({ file, line })}: higher spectral terms are read with natural logarithms, as ` +
          'codex-africanus reads them. If the list means base ten, set the spectral base to log10.',
      );
    }
    yield component;
  }
}

export const wscleanReader: SkyReader = {
  format: 'wsclean',
  recognises: (_, text) => /\bra\b/i.test(HEADER.exec(text)?.[0] ?? ''),
  read: readWsclean,
};

export function* wscleanLines(components: Iterable<Component>): Generator<string> {
  yield 'Format = Name, Type, Ra, Dec, I, SpectralIndex, LogarithmicSI, ReferenceFrequency, MajorAxis, MinorAxis, Orientation\n';
  for (const component of components) {
    const {
      name,
      ra,
      dec,
      stokes,
      spectralIndex,
      terms = [],
      referenceFrequency,
      ellipse,
    } = component;
    const isLogarithmic = component.form !== 'polynomial';
    const isPoint = !ellipse || shapeOf(component) === 'point';
    const cells = [
      spacedCell(name.replace(/[[\]']/g, '_')),
      isPoint ? 'POINT' : 'GAUSSIAN',
      formatSexagesimal(ra / HOUR_ANGLE, ':', 8),
      formatSexagesimal(dec / DEGREE, '.', 7),
      stokes[0],
      `[${(isLogarithmic ? [spectralIndex, ...terms] : terms).join(',')}]`,
      isLogarithmic,
      referenceFrequency,
      isPoint
        ? ',,'
        : `${inUnits(ellipse[0], ARCSECOND)},${inUnits(ellipse[1], ARCSECOND)},${inUnits(ellipse[2], DEGREE)}`,
    ];
    yield `${cells.join(',')}\n`;
  }
}
