import type { Warn } from '../../science/errors.ts';
import { quoted } from '../text/decode.ts';
import { parseBytes } from '../text/numbers.ts';
import { plainName } from '../text/spelling.ts';
import { readYaml, type YamlValue } from '../text/yaml.ts';

export const SCOPES = ['file', 'night', 'all'] as const;

/** Whether a stage has a step for each file, one for each night, or one over all nights. */
export type Scope = (typeof SCOPES)[number];

export interface StepResources {
  threads?: number;
  memoryBytes?: number;
  seconds?: number;
  partition?: string;
  account?: string;
  /** How many of a stage's steps share one job on a cluster. */
  batch?: number;
}

/** An entry under `steps`, before it is repeated for each file or night. */
export interface StageDefinition {
  name: string;
  source: YamlValue;
  task: YamlValue;
  per: Scope;
  parts?: number;
  parameters: Map<string, YamlValue>;
  after: YamlValue[];
  isIntermediate: boolean;
  resources: StepResources;
}

export interface PipelineDefinition {
  files: YamlValue[];
  nights: YamlValue[];
  variables: Map<string, YamlValue>;
  stages: StageDefinition[];
}

/** The names that every pipeline has. */
export const BUILT_IN_NAMES = ['raw', 'night', 'file', 'part', 'parts'];

const MOST_PARTS = 100_000;

/** A mapping's values by their proper keys. A misspelt key would change the products, so it is refused. */
export function keyed<Key extends string>(
  mapping: YamlValue,
  keys: readonly Key[],
): Partial<Record<Key, YamlValue>> {
  const values: Partial<Record<Key, YamlValue>> = {};
  for (const [typed, value] of mapping.entries()) {
    const key = keys.find((known) => plainName(known) === plainName(typed));
    if (!key)
      throw value.fault(`expected one of the keys ${keys.join(', ')}; found ${quoted(typed)}.`);
    if (values[key]) throw value.fault('this key is given twice. Remove one.');
    if (value.kind !== 'empty') values[key] = value;
  }
  return values;
}

function bytesIn(value: YamlValue): number {
  const expected = 'a size with its unit, such as 500MB or 2GB';
  const bytes = parseBytes(value.text(expected));
  if (bytes === undefined) throw value.mismatch(expected);
  return bytes;
}

const SECONDS_IN: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };

function secondsIn(value: YamlValue): number {
  const expected = 'a time with its unit, such as 90s, 30min or 2h';
  const match = /^(\d+\.?\d*)\s*(s|min|m|h|d)$/i.exec(value.text(expected));
  if (!match || Number(match[1]) === 0) throw value.mismatch(expected);
  return Math.ceil(Number(match[1]) * SECONDS_IN[match[2][0].toLowerCase()]);
}

function wordIn(value: YamlValue): string {
  if (!/^[\w.,@-]+$/.test(value.text())) throw value.mismatch('a name of letters and digits');
  return value.text();
}

function resourcesIn(mapping: YamlValue | undefined, base: StepResources = {}): StepResources {
  if (!mapping) return base;
  const given = keyed(mapping, ['threads', 'memory', 'time', 'partition', 'account', 'batch']);
  return {
    threads: given.threads?.wholeNumber('a whole number above zero', 1) ?? base.threads,
    memoryBytes: given.memory ? bytesIn(given.memory) : base.memoryBytes,
    seconds: given.time ? secondsIn(given.time) : base.seconds,
    partition: given.partition ? wordIn(given.partition) : base.partition,
    account: given.account ? wordIn(given.account) : base.account,
    batch: given.batch?.wholeNumber('a whole number above zero', 1) ?? base.batch,
  };
}

const STAGE_KEYS = ['task', 'per', 'parts', 'with', 'after', 'intermediate', 'resources'] as const;

function stageIn(name: string, source: YamlValue, resources: StepResources): StageDefinition {
  if (!/^[A-Za-z][\w-]*$/.test(name)) {
    throw source.fault("a step's name is a letter, then letters, digits, - or _. Rename it.");
  }
  const given = keyed(source, STAGE_KEYS);
  const isCount = (count: number): boolean =>
    Number.isInteger(count) && count >= 1 && count <= MOST_PARTS;
  return {
    name,
    source,
    task: given.task ?? source.require('task'),
    per: given.per?.choice(SCOPES) ?? 'all',
    parts: given.parts?.number(`a whole number from 1 to ${MOST_PARTS}`, isCount),
    parameters: given.with?.entries() ?? new Map<string, YamlValue>(),
    after: given.after?.items() ?? [],
    isIntermediate: given.intermediate?.boolean() ?? false,
    resources: resourcesIn(given.resources, resources),
  };
}

/** Steps, variables and the built-in names all follow a `$`, and steps also name folders. */
function refuseClashes(named: [string, YamlValue][]): void {
  const taken = new Set(BUILT_IN_NAMES);
  for (const [name, source] of named) {
    if (taken.has(name.toLowerCase())) {
      throw source.fault(`$${name} means something else already. Choose another name.`);
    }
    taken.add(name.toLowerCase());
  }
}

export function readPipeline(file: string, warn: Warn): PipelineDefinition {
  const root = readYaml(file);
  const steps = root.require('steps');
  const given = keyed(root, ['description', 'files', 'nights', 'variables', 'resources', 'steps']);
  const variables = given.variables?.entries() ?? new Map<string, YamlValue>();
  for (const [name, value] of variables) {
    if (!/^[A-Za-z]\w*$/.test(name)) warn(value.remark(`write this variable as \${${name}}.`));
  }
  if (steps.entries().size === 0) throw steps.fault('expected at least one step, found none.');
  refuseClashes([...variables, ...steps.entries()]);
  const resources = resourcesIn(given.resources);
  return {
    files: given.files?.items() ?? [],
    nights: given.nights?.items() ?? [],
    variables,
    stages: [...steps.entries()].map(([name, source]) => stageIn(name, source, resources)),
  };
}
