import { ARCSECOND, DEGREE, HOUR_ANGLE } from '../../science/constants.ts';
import { InputError, type Place } from '../../science/errors.ts';
import { wrapAngle } from '../../science/numerics/vectors.ts';
import {
  type Component,
  entriesOf,
  listedSpectrum,
  shapeOf,
  sourceOf,
  type Spectrum,
} from '../../science/sky/component.ts';
import type { SkyContext, SkyReader } from '../sky-reader.ts';
import {
  componentName,
  orderWatcher,
  requireDistinctFrequencies,
  SKY_VALUES,
} from '../sky-values.ts';
import { textLines } from '../text/blocks.ts';
import { spacedCell } from '../text/cells.ts';
import { mismatch, readField, type Rule } from '../text/fields.ts';
import { inUnits } from '../text/writing.ts';

// Right ascension is in hours and widths are in arcminutes. A lone FREQ line has WODEN's index.

const ARCMINUTE = 60 * ARCSECOND;
const DEFAULT_INDEX = -0.8;
const { hours, dec, frequency, flux, index, angle, width, order, coefficient } = SKY_VALUES;

const FIELDS: Partial<Record<string, Rule[]>> = {
  FREQ: [frequency, flux, flux, flux, flux],
  LINEAR: [frequency, flux, flux, flux, flux, index],
  GPARAMS: [angle, width, width],
  SPARAMS: [angle, width, width],
  SCOEFF: [order, order, coefficient],
};

const KEYWORDS: Partial<Record<string, string[]>> = {
  POINT: ['FREQ', 'LINEAR'],
  GAUSSIAN: ['FREQ', 'LINEAR', 'GPARAMS'],
  SHAPELET: ['FREQ', 'LINEAR', 'SPARAMS', 'SCOEFF'],
};

interface Statement {
  keyword: string;
  words: string[];
  place: Place;
}

function* statementsOf(file: string): Generator<Statement> {
  for (const { text, line } of textLines(file)) {
    const words = text.replace(/(^|\s)#.*/, '').match(/[^\s;]+/g);
    if (words)
      yield { keyword: words[0].toUpperCase(), words: words.slice(1), place: { file, line } };
  }
}

function numbersOf({ keyword, place }: Statement, words: string[], rules: Rule[]): number[] {
  if (words.length === rules.length)
    return rules.map((rule, at) => readField(words[at], rule, place));
  throw new InputError(
    `expected ${rules.length} numbers after ${keyword}, found ${words.length}.`,
    place,
  );
}

function spectrumOf(fluxes: number[][], place: Place): Spectrum {
  if (fluxes.length === 1) {
    const [referenceFrequency, i, q, u, v, spectralIndex = DEFAULT_INDEX] = fluxes[0];
    return { stokes: [i, q, u, v], referenceFrequency, spectralIndex };
  }
  if (fluxes.length === 0 || fluxes.some(({ length }) => length > 5)) {
    throw new InputError('expected one LINEAR line, or else FREQ lines, in this component.', place);
  }
  requireDistinctFrequencies(fluxes, place);
  return listedSpectrum('list', fluxes);
}

/** Reads as far as ENDCOMPONENT. */
function readComponent(
  start: Statement,
  statements: Iterator<Statement>,
  name: string,
  source: string,
): Component {
  const [type = '', ...position] = start.words;
  const keywords = KEYWORDS[type.toUpperCase()];
  if (!keywords) throw mismatch('POINT, GAUSSIAN or SHAPELET', type, start.place);
  const [raHours, decDeg] = numbersOf(start, position, [hours, dec]);
  const fluxes: number[][] = [];
  const shapelet: number[] = [];
  let ellipse: Component['ellipse'];
  for (;;) {
    const next = statements.next();
    if (next.done) throw new InputError('the file ends before ENDCOMPONENT.', start.place);
    const { keyword, words, place } = next.value;
    if (keyword === 'ENDCOMPONENT') break;
    const rules = keywords.includes(keyword) ? FIELDS[keyword] : undefined;
    if (!rules) throw mismatch(`${keywords.join(', ')} or ENDCOMPONENT`, keyword, place);
    const numbers = numbersOf(next.value, words, rules);
    if (keyword === 'SCOEFF') shapelet.push(...numbers);
    else if (numbers.length > 3) fluxes.push(numbers);
    else ellipse = [numbers[1] * ARCMINUTE, numbers[2] * ARCMINUTE, numbers[0] * DEGREE];
  }
  const missing = keywords
    .slice(2)
    .find((keyword) => (keyword === 'SCOEFF' ? shapelet.length === 0 : !ellipse));
  if (missing)
    throw new InputError(`expected a ${missing} line in this component, found none.`, start.place);
  const [ra, spectrum] = [wrapAngle(raHours * HOUR_ANGLE), spectrumOf(fluxes, start.place)];
  return { name, source, ra, dec: decDeg * DEGREE, ellipse, shapelet, ...spectrum };
}

function* readWodenText(file: string, { warn }: SkyContext): Generator<Component> {
  const statements = statementsOf(file);
  const watchOrders = orderWatcher(warn);
  let source: { name: string; count: number; place: Place } | undefined;
  let hasBegun = false;
  for (const statement of statements) {
    const { keyword, words, place } = statement;
    if (!source && keyword === 'SOURCE') {
      if (words.length === 0) throw mismatch("the source's name", '', place);
      source = { name: words[0], count: 0, place };
      hasBegun = true;
    } else if (source && keyword === 'COMPONENT') {
      const name = componentName(source.name, source.count++);
      const component = readComponent(statement, statements, name, source.name);
      watchOrders(component.shapelet, place);
      yield component;
    } else if (source && keyword === 'ENDSOURCE') source = undefined;
    else if (hasBegun || keyword === 'COMPONENT') {
      throw mismatch(source ? 'COMPONENT or ENDSOURCE' : 'SOURCE', keyword, place);
    }
  }
  if (source) throw new InputError('the file ends before ENDSOURCE.', source.place);
}

export const wodenTextReader: SkyReader = {
  format: 'woden-text',
  recognises: (_, text) => /^\s*SOURCE\s/im.test(text) && /^\s*COMPONENT\s/im.test(text),
  read: readWodenText,
};

function formatComponent(component: Component): string {
  const { ra, dec, form, spectralIndex, ellipse = [0, 0, 0], shapelet = [] } = component;
  const shape = shapeOf(component).toUpperCase();
  const lines = [`COMPONENT ${shape} ${inUnits(ra, HOUR_ANGLE)} ${inUnits(dec, DEGREE)}`];
  const entries = entriesOf(component);
  if (form === 'list' && entries.length > 1)
    lines.push(...entries.map((entry) => `FREQ ${entry.join(' ')}`));
  else lines.push(`LINEAR ${entries[0].join(' ')} ${spectralIndex}`);
  if (shape !== 'POINT') {
    const widths = `${inUnits(ellipse[0], ARCMINUTE)} ${inUnits(ellipse[1], ARCMINUTE)}`;
    lines.push(`${shape[0]}PARAMS ${inUnits(ellipse[2], DEGREE)} ${widths}`);
  }
  for (let at = 0; at < shapelet.length; at += 3)
    lines.push(`SCOEFF ${shapelet.slice(at, at + 3).join(' ')}`);
  return `${lines.join('\n')}\nENDCOMPONENT\n`;
}

function formatSource(components: Component[]): string {
  const count = (shape: string): number =>
    components.filter((component) => shapeOf(component) === shape).length;
  const terms = components.reduce((sum, { shapelet }) => sum + (shapelet?.length ?? 0) / 3, 0);
  const counts = `P ${count('point')} G ${count('gaussian')} S ${count('shapelet')} ${terms}`;
  return `SOURCE ${spacedCell(sourceOf(components[0]))} ${counts}\n${components.map(formatComponent).join('')}ENDSOURCE\n`;
}

/** A header counts what follows it, so a source longer than this is written in parts of one name. */
const LONGEST_SOURCE = 1e5;

export function* wodenTextPieces(components: Iterable<Component>): Generator<string> {
  let held: Component[] = [];
  for (const component of components) {
    if (
      held.length === LONGEST_SOURCE ||
      (held.length > 0 && sourceOf(held[0]) !== sourceOf(component))
    ) {
      yield formatSource(held);
      held = [];
    }
    held.push(component);
  }
  if (held.length > 0) yield formatSource(held);
}
