import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import type { Warn } from '../../science/errors.ts';
import { type Component, entriesOf, shapeOf, sourceOf } from '../../science/sky/component.ts';
import { float, inUnits } from '../text/writing.ts';
import { NameRegister } from './name-register.ts';

function formatEntry([frequency, i, q, u, v]: number[], indent: string): string {
  const others = Object.entries({ q, u, v }).filter(([, flux]) => flux !== 0);
  const lines = others.map(([key, flux]) => `${indent}${key}: ${float(flux)}\n`);
  return `freq: ${float(frequency)}\n${indent}i: ${float(i)}\n${lines.join('')}`;
}

function formatSpectrum(component: Component): string {
  const entries = entriesOf(component).map((entry) => formatEntry(entry, ' '.repeat(10)));
  if (component.form === 'list')
    return `list:\n${entries.map((entry) => `        - ${entry}`).join('')}`;
  const law = `power_law:\n        si: ${float(component.spectralIndex)}\n        fd:\n          ${entries[0]}`;
  return component.terms?.length ? `curved_${law}        q: ${float(component.terms[0])}\n` : law;
}

function formatShape(component: Component): string {
  const { ellipse, shapelet = [] } = component;
  const shape = shapeOf(component);
  if (!ellipse || shape === 'point') return ' point\n';
  const lines = [
    `maj: ${float(inUnits(ellipse[0], ARCSECOND))}`,
    `min: ${float(inUnits(ellipse[1], ARCSECOND))}`,
    `pa: ${float(inUnits(ellipse[2], DEGREE))}`,
  ];
  if (shape === 'shapelet') lines.push('coeffs:');
  for (let at = 0; at < shapelet.length; at += 3) {
    lines.push(
      `  - n1: ${shapelet[at]}`,
      `    n2: ${shapelet[at + 1]}`,
      `    value: ${float(shapelet[at + 2])}`,
    );
  }
  return `\n      ${shape}:\n${lines.map((line) => `        ${line}\n`).join('')}`;
}

function formatKey(name: string): string {
  const isPlain =
    /^[a-z][\w+.-]*$/i.test(name) && !/^(y|n|yes|no|on|off|true|false|null)$/i.test(name);
  return isPlain ? name : `'${name.replace(/\p{Cc}/gu, ' ').replaceAll("'", "''")}'`;
}

/** Keys must differ, so a source that comes up again after others is given a new name. */
export function* wodenYamlPieces(components: Iterable<Component>, warn: Warn): Generator<string> {
  const names = new NameRegister();
  let current: string | undefined;
  let [count, renamed] = [0, 0];
  for (const component of components) {
    count++;
    if (sourceOf(component) !== current) {
      current = sourceOf(component);
      let name = current;
      while (!names.add(name)) name += `_${count}`;
      if (name !== current) renamed++;
      yield `${formatKey(name)}:\n`;
    }
    yield (
      `  - ra: ${float(inUnits(component.ra, DEGREE))}\n    dec: ${float(inUnits(component.dec, DEGREE))}\n` +
      `    comp_type:${formatShape(component)}    flux_type:\n      ${formatSpectrum(component)}`
    );
  }
  if (renamed > 0)
    warn(`Names in YAML must differ, so ${renamed} repeated ones were given a number.`);
}
