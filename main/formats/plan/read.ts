import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { ignoreWarnings, InputError, type Warn } from '../../science/errors.ts';
import { isTimeZone } from '../../science/planning/clock.ts';
import { type Plan, planSchema, type Scan, type Target } from '../../science/planning/plan.ts';
import { observatoryPresets } from '../presets/observatory.ts';
import { SKY_PRESETS } from '../presets/presets.ts';
import { plainName } from '../text/spelling.ts';
import { readYaml, type YamlValue } from '../text/yaml.ts';
import {
  CONSTRAINT_KEYS,
  entriesOf,
  type Keys,
  PLAN_KEYS,
  SITE_KEYS,
  typedOf,
  WEATHER_KEYS,
} from './keys.ts';
import { knownSources } from './known-sources.ts';
import { readInstant } from './quantities.ts';
import { readTargetList } from './target-list.ts';
import { parseTarget, TARGET_KEYS, type TargetFields, targetOf } from './target.ts';

const OTHER_KEYS = [
  'telescope',
  'site',
  'start',
  'end',
  'refraction',
  'targets',
  'target_list',
  'scans',
];

const keysOf = <Settings>(keys: Keys<Settings>): string[] =>
  entriesOf(keys).map(([, { key }]) => key);

/** Remembers where each part of the plan was typed, so that the schema's faults can name the line. */
class PlanReader {
  readonly inputs: string[] = [];
  readonly #root: YamlValue;
  readonly #warn: Warn;
  /** By the path in the plan, such as `targets.2.name`. */
  readonly #origins = new Map<string, YamlValue>();

  constructor(root: YamlValue, warn: Warn) {
    this.#root = root;
    this.#warn = warn;
  }

  #noted(path: string, value: YamlValue): YamlValue {
    this.#origins.set(path, value);
    return value;
  }

  #settings<Settings>(section: YamlValue, keys: Keys<Settings>, prefix: string): Partial<Settings> {
    const entries = entriesOf(keys).flatMap(([name, codec]) => {
      const value = section.get(codec.key);
      return value ? [[name, codec.read(this.#noted(prefix + name, value))]] : [];
    });
    return Object.fromEntries(entries) as Partial<Settings>;
  }

  #section<Settings>(key: string, keys: Keys<Settings>): Partial<Settings> | undefined {
    const section = this.#root.get(key);
    if (!section) return undefined;
    if (key === 'refraction' && section.kind === 'scalar')
      return section.boolean() ? {} : undefined;
    this.#noted(key, section).warnOfOtherKeys(keysOf(keys), this.#warn);
    if (key === 'site') for (const part of ['latitude', 'longitude']) section.require(part);
    return this.#settings(section, keys, `${key}.`);
  }

  /** A preset's name as it is, or a file's path from the plan's folder. */
  #linked(value: YamlValue, presets: readonly string[]): string {
    const preset = presets.find((name) => plainName(name) === plainName(value.text()));
    if (preset) return preset;
    const path = resolve(dirname(value.place.file), value.text().replaceAll('\\', '/'));
    if (!existsSync(path)) {
      throw value.mismatch(
        presets.length > 0 ? `a file or one of ${presets.join(', ')}` : 'the path of a file',
      );
    }
    this.inputs.push(path);
    return path;
  }

  #target(entry: YamlValue, at: number): Target {
    this.#noted(`targets.${at}`, entry);
    if (entry.kind !== 'mapping') return parseTarget(entry.text('a target'), entry.place);
    entry.warnOfOtherKeys([...TARGET_KEYS, ...keysOf(CONSTRAINT_KEYS)], this.#warn);
    const fields: TargetFields = {};
    for (const key of TARGET_KEYS) {
      const value = entry.get(key);
      if (value) fields[key] = typedOf(this.#noted(`targets.${at}.${key}`, value));
    }
    const constraints = this.#settings(entry, CONSTRAINT_KEYS, `targets.${at}.constraints.`);
    const target = targetOf(fields, entry.place);
    return Object.keys(constraints).length > 0 ? { ...target, constraints } : target;
  }

  /** With the calibrators that are named but not listed. */
  #targets(): Target[] {
    const root = this.#root;
    const [list, calibrator] = [root.get('target_list'), root.get('calibrator')];
    const typed = list ? root.get('targets') : root.require('targets');
    const targets = typed?.items().map((entry, at) => this.#target(entry, at)) ?? [];
    if (list)
      targets.push(...readTargetList(this.#linked(this.#noted('targets', list), []), this.#warn));
    if (targets.length === 0) throw root.require('targets').fault('expected at least one target.');
    const wanted = [calibrator?.text(), ...targets.map((target) => target.calibrator)];
    wanted.forEach((name, at) => {
      if (!name || targets.some((target) => target.name === name)) return;
      const { place } = this.#originOf(
        at === 0 ? ['calibrator'] : ['targets', at - 1, 'calibrator'],
      );
      targets.push({ name, place: knownSources().lookUp(name, place), priority: 1 });
    });
    return targets;
  }

  #times(section: YamlValue, prefix: string): { start: string; end: string } {
    const zone = this.#root.get('time_zone');
    if (zone && !isTimeZone(zone.text()))
      throw zone.mismatch('a time zone such as Africa/Johannesburg');
    const [start, end] = ['start', 'end'].map((key) =>
      readInstant(typedOf(this.#noted(prefix + key, section.require(key))), zone?.text() ?? 'UTC'),
    );
    return { start, end };
  }

  #scan(entry: YamlValue, at: number): Scan {
    const target = this.#noted(`scans.${at}.target`, entry.require('target')).text();
    return { target, ...this.#times(entry, `scans.${at}.`) };
  }

  #originOf(path: PropertyKey[]): YamlValue {
    if (path.length === 0) return this.#root;
    return this.#origins.get(path.join('.')) ?? this.#originOf(path.slice(0, -1));
  }

  plan(): Plan {
    const root = this.#root;
    const presets = observatoryPresets().map(({ name }) => name);
    const telescope = this.#linked(root.require('telescope'), presets);
    root.warnOfOtherKeys(
      [...OTHER_KEYS, ...keysOf(PLAN_KEYS), ...keysOf(CONSTRAINT_KEYS)],
      this.#warn,
    );
    const sky = root.get('sky');
    const parsed = planSchema.safeParse({
      ...this.#settings(root, PLAN_KEYS, ''),
      ...this.#times(root, ''),
      telescope,
      site: this.#section('site', SITE_KEYS),
      sky: sky && this.#linked(sky, SKY_PRESETS),
      constraints: this.#settings(root, CONSTRAINT_KEYS, 'constraints.'),
      refraction: this.#section('refraction', WEATHER_KEYS),
      targets: this.#targets(),
      scans: root
        .get('scans')
        ?.items()
        .map((entry, at) => this.#scan(entry, at)),
    });
    if (parsed.success) return parsed.data;
    const [{ path, message }] = parsed.error.issues;
    const origin = this.#originOf(path);
    const found = origin.kind === 'scalar' ? `, found "${origin.text()}"` : '';
    throw new InputError(`${message}${found}.`, origin.place);
  }
}

/** A plan, in which paths are absolute, and the other files that it names. */
export function readPlan(
  file: string,
  warn: Warn = ignoreWarnings,
): { plan: Plan; inputs: string[] } {
  const reader = new PlanReader(readYaml(file), warn);
  return { plan: reader.plan(), inputs: reader.inputs };
}
