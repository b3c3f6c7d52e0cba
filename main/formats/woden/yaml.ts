import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import { InputError, type Place } from '../../science/errors.ts';
import { wrapAngle } from '../../science/numerics/vectors.ts';
import { type Component, listedSpectrum, type Spectrum } from '../../science/sky/component.ts';
import type { SkyContext, SkyReader } from '../sky-reader.ts';
import {
  componentName,
  orderWatcher,
  requireDistinctFrequencies,
  SKY_VALUES,
} from '../sky-values.ts';
import { mismatch, readField, type Rule } from '../text/fields.ts';
import { type YamlEvent, yamlEvents } from './yaml-events.ts';

// hyperdrive's source list, which WODEN also reads. Widths are in arcseconds.

interface Node extends YamlEvent {
  file: string;
  children: Node[];
}

const placeOf = ({ file, line, key }: Node): Place => ({
  file,
  line,
  part: key === '-' ? undefined : key,
});

/** A node's children by key. Each must be among `keys`, and be there once. */
function fieldsOf(node: Node, keys: string[]): Partial<Record<string, Node>> {
  const fields: Partial<Record<string, Node>> = {};
  for (const child of node.children) {
    const key = child.key.toLowerCase();
    const { file, line } = child;
    if (!keys.includes(key))
      throw mismatch(`a key among ${keys.join(', ')}`, child.key, { file, line });
    const earlier = fields[key];
    // Some lists give each shapelet term a "coeffs" of its own.
    if (earlier && key === 'coeffs') earlier.children.push(...child.children);
    else if (earlier) throw new InputError('this key is given twice. Keep one.', placeOf(child));
    else fields[key] = child;
  }
  return fields;
}

function required(fields: Partial<Record<string, Node>>, key: string, parent: Node): Node {
  const node = fields[key];
  if (node) return node;
  throw new InputError(`expected a value for "${key}" here, found none.`, placeOf(parent));
}

/** Gives a mapping's numbers. One with a fallback may be left out. */
function numbersOf(
  parent: Node,
  fields: Partial<Record<string, Node>>,
): (key: string, rule: Rule, fallback?: number) => number {
  return (key, rule, fallback) => {
    if (fallback !== undefined && !fields[key]) return fallback;
    const node = required(fields, key, parent);
    return readField(node.text, rule, placeOf(node));
  };
}

function itemsOf(node: Node): Node[] {
  if (node.children.length > 0 && node.children.every(({ key }) => key === '-'))
    return node.children;
  throw mismatch(
    'a list, with "-" before each item',
    node.children.at(0)?.key ?? node.text,
    placeOf(node),
  );
}

function choiceOf(node: Node, keys: string[]): [string, Node] {
  const [[key, chosen] = [], ...others] = Object.entries(fieldsOf(node, keys));
  if (key && chosen && others.length === 0) return [key, chosen];
  throw mismatch(`one of ${keys.join(', ')}`, node.text ?? node.children.at(1)?.key, placeOf(node));
}

/** [ν, I, Q, U, V] */
function readEntry(node: Node): number[] {
  const number = numbersOf(node, fieldsOf(node, ['freq', 'i', 'q', 'u', 'v']));
  const { frequency, flux } = SKY_VALUES;
  return [
    number('freq', frequency),
    number('i', flux),
    number('q', flux, 0),
    number('u', flux, 0),
    number('v', flux, 0),
  ];
}

function readSpectrum(type: Node): Spectrum {
  const [kind, node] = choiceOf(type, ['power_law', 'curved_power_law', 'list']);
  if (kind === 'list') {
    const entries = itemsOf(node).map(readEntry);
    requireDistinctFrequencies(entries, placeOf(node));
    return listedSpectrum('list', entries);
  }
  const isCurved = kind !== 'power_law';
  const fields = fieldsOf(node, isCurved ? ['si', 'fd', 'q'] : ['si', 'fd']);
  const number = numbersOf(node, fields);
  const [referenceFrequency, i, q, u, v] = readEntry(required(fields, 'fd', node));
  return {
    stokes: [i, q, u, v],
    referenceFrequency,
    spectralIndex: number('si', SKY_VALUES.index),
    terms: isCurved ? [number('q', SKY_VALUES.curvature)] : undefined,
  };
}

function readTerm(node: Node): number[] {
  const number = numbersOf(node, fieldsOf(node, ['n1', 'n2', 'value']));
  return [
    number('n1', SKY_VALUES.order),
    number('n2', SKY_VALUES.order),
    number('value', SKY_VALUES.coefficient),
  ];
}

function readShape(type: Node): Pick<Component, 'ellipse' | 'shapelet'> {
  if (type.text?.toLowerCase() === 'point') return {};
  const [kind, node] = choiceOf(type, ['point', 'gaussian', 'shapelet']);
  if (kind === 'point') return {};
  const fields = fieldsOf(node, ['maj', 'min', 'pa', ...(kind === 'shapelet' ? ['coeffs'] : [])]);
  const number = numbersOf(node, fields);
  const { width, angle } = SKY_VALUES;
  return {
    ellipse: [
      number('maj', width) * ARCSECOND,
      number('min', width) * ARCSECOND,
      number('pa', angle) * DEGREE,
    ],
    shapelet:
      kind === 'shapelet' ? itemsOf(required(fields, 'coeffs', node)).flatMap(readTerm) : undefined,
  };
}

function readComponent(node: Node, name: string, source: string): Component {
  const fields = fieldsOf(node, ['ra', 'dec', 'comp_type', 'flux_type']);
  const number = numbersOf(node, fields);
  return {
    name,
    source,
    ra: wrapAngle(number('ra', SKY_VALUES.ra) * DEGREE),
    dec: number('dec', SKY_VALUES.dec) * DEGREE,
    ...readShape(required(fields, 'comp_type', node)),
    ...readSpectrum(required(fields, 'flux_type', node)),
  };
}

/** Each source's node as it starts, and then each of its items once that is whole. */
function* topNodes(file: string): Generator<Node> {
  const open: Node[] = [];
  for (const { depth, key, text, line } of yamlEvents(file)) {
    if (depth <= 1 && open.length > 1) yield open[1];
    const node: Node = { depth, key, text, line, file, children: [] };
    const parent = depth > 0 ? open[depth - 1] : undefined;
    if (parent?.text !== undefined || (depth <= 1 && (key === '-') !== (depth === 1))) {
      const cause =
        'expected a source\'s name, with "- ra: …" below it for each component. Check the indents.';
      throw new InputError(cause, { file, line });
    }
    if (depth > 1) parent?.children.push(node);
    open.length = depth;
    open.push(node);
    if (depth === 0) yield node;
  }
  if (open.length > 1) yield open[1];
}

function* readWodenYaml(file: string, { warn }: SkyContext): Generator<Component> {
  const watchOrders = orderWatcher(warn);
  let [source, count] = ['', 0];
  for (const node of topNodes(file)) {
    if (node.depth === 0) {
      [source, count] = [node.key, 0];
      continue;
    }
    const component = readComponent(node, componentName(source, count++), source);
    watchOrders(component.shapelet, placeOf(node));
    yield component;
  }
}

export const wodenYamlReader: SkyReader = {
  format: 'woden-yaml',
  recognises: (_, text) =>
    /(^ *- +|^ +|[{,]\s*)"?(comp_type|flux_type)"? *:/im.test(text) ||
    /^ *- +ra *:.*\n +dec *:/im.test(text),
  read: readWodenYaml,
};
