import { existsSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import {
  expressionOf,
  inNaturalOrder,
  pathFrom,
  pathsMatching,
  type Piece,
  spellingOf,
} from '../../formats/pipeline/pattern.ts';
import { keyed } from '../../formats/pipeline/read.ts';
import { quoted } from '../../formats/text/decode.ts';
import { plainName } from '../../formats/text/spelling.ts';
import type { YamlValue } from '../../formats/text/yaml.ts';
import { branchOf, type RawFile, type Step, type StepInput } from './graph.ts';
import type { BoundStage } from './stage-parameters.ts';
import type { Bindings, Variables } from './variables.ts';

/** A pipeline whose steps have their outputs, but not yet their inputs. */
export interface Expansion {
  folder: string;
  variables: Variables;
  files: RawFile[];
  stages: Map<string, BoundStage & { steps: Step[] }>;
  /** By the path of each output. */
  makers: Map<string, Step>;
}

export type InputFinder = (step: Step, bindings: Bindings) => StepInput[];

/** A raw file, or the output of a step. */
type Source = Pick<Step, 'night' | 'file' | 'part'> & { path: string; step?: string };

function gatheredFor(user: Step, source: Source): StepInput {
  const isOwn =
    source.night === undefined ||
    (source.night === user.night && (source.file === undefined || source.file === user.file));
  return { path: source.path, step: source.step, branch: isOwn ? undefined : branchOf(source) };
}

function groupedBy(
  sources: Source[],
  keyOf: (source: Source) => string | undefined,
): Map<string | undefined, Source[]> {
  const groups = new Map<string | undefined, Source[]>();
  for (const source of sources) {
    const group = groups.get(keyOf(source));
    if (group) group.push(source);
    else groups.set(keyOf(source), [source]);
  }
  return groups;
}

/** Gives a step the sources of its own file, night or season, and of so many files on each side. */
function amongSources(sources: Source[], neighbours: number, isPartByPart: boolean): InputFinder {
  const [byNight, byBranch] = [
    groupedBy(sources, ({ night }) => night),
    groupedBy(sources, branchOf),
  ];
  const branches = [...byBranch.values()];
  const positions = new Map([...byBranch.keys()].map((branch, index) => [branch, index]));
  function nearest(step: Step): Source[] {
    const position = positions.get(branchOf(step));
    if (step.night === undefined) return sources;
    if (position === undefined) return byNight.get(step.night) ?? byNight.get(undefined) ?? [];
    if (neighbours === 0) return branches[position];
    const around = branches.slice(Math.max(0, position - neighbours), position + neighbours + 1);
    return around.flat().filter(({ night }) => night === step.night);
  }
  return (step) =>
    nearest(step)
      .filter(({ part }) => !isPartByPart || part === step.part)
      .map((source) => gatheredFor(step, source));
}

/** @param output the name of an output, or none to wait for the steps alone */
export function stageFinder(
  made: BoundStage & { steps: Step[] },
  user: BoundStage,
  output?: string,
  neighbours = 0,
): InputFinder {
  const sources = made.steps.flatMap(({ id, night, file, part, parameters }) => {
    const paths = output === undefined ? [''] : ([parameters[output] ?? []].flat() as string[]);
    return paths.map((path) => ({ night, file, part, path, step: id }));
  });
  const { parts } = made.definition;
  return amongSources(sources, neighbours, parts !== undefined && parts === user.definition.parts);
}

function referenceFinder(
  source: YamlValue,
  neighbours: number,
  user: BoundStage,
  expansion: Expansion,
): InputFinder | undefined {
  const match = /^\$\{?([\w-]+)(?:\.([\w-]+))?\}?$/.exec(
    source.text('a path, or $ and the name of a step'),
  );
  const [, name = '', key] = (match ?? []) as (string | undefined)[];
  if (name === 'raw' && key === undefined) {
    if (expansion.files.length === 0)
      throw source.fault('$raw needs a "files" pattern at the top.');
    return amongSources(expansion.files, neighbours, false);
  }
  const alias = key === undefined ? expansion.variables.aliasOf(name) : undefined;
  if (alias) return referenceFinder(alias, neighbours, user, expansion);
  const made = expansion.stages.get(name);
  if (!made) return undefined;
  const outputs = made.settings.filter(({ field }) => field.role === 'output');
  const output = outputs.find(({ field }) => plainName(field.name) === plainName(key ?? 'output'));
  if (!output) {
    const names = outputs.map(({ field }) => `$${name}.${field.name}`).join(', ') || 'none';
    throw source.fault(
      `the step ${name} has no output "${key ?? 'output'}". Its outputs: ${names}.`,
    );
  }
  if (neighbours > 0 && made.definition.per !== 'file') {
    throw source.fault(`the step ${name} has no neighbours, since it lacks "per: file".`);
  }
  return stageFinder(made, user, output.field.name, neighbours);
}

/** The step that writes a path, or a folder that holds it. */
export function makerOf(path: string, makers: Map<string, Step>): Step | undefined {
  const parent = posix.dirname(path);
  return makers.get(path) ?? (parent === path ? undefined : makerOf(parent, makers));
}

/** What is there now, and what other stages are going to write. */
function matchesOf(pieces: Piece[], stage: string, { folder, makers }: Expansion): Source[] {
  const expression = expressionOf(pieces);
  const coming = [...makers.keys()].filter((path) =>
    [path, `./${path}`, `${folder}/${path}`].some((spelling) => expression.test(spelling)),
  );
  const present = pathsMatching(folder, pieces).map((path) => pathFrom(folder, path));
  return inNaturalOrder([...new Set([...present, ...coming])], (path) => path).flatMap((path) => {
    const maker = makerOf(path, makers);
    if (maker?.stage === stage) return [];
    return { path, step: maker?.id, night: maker?.night, file: maker?.file };
  });
}

/** A path that only some steps lack fails those steps. One that they all lack is a mistake. */
function pathFinder(
  source: YamlValue,
  isOptional: boolean,
  user: BoundStage,
  expansion: Expansion,
): InputFinder {
  const { folder, variables, makers, stages } = expansion;
  const last = stages.get(user.definition.name)?.steps.at(-1);
  const known = new Map<string, Source[]>();
  let isEverFound = false;
  function sourcesOf(pieces: Piece[]): Source[] {
    if (pieces.some((piece) => 'wildcard' in piece))
      return matchesOf(pieces, user.definition.name, expansion);
    const path = pathFrom(folder, spellingOf(pieces));
    const step = makerOf(path, makers)?.id;
    return step !== undefined || existsSync(resolve(folder, path)) ? [{ path, step }] : [];
  }
  return (step, bindings) =>
    variables.fill(source, bindings).flatMap((pieces) => {
      const spelling = spellingOf(pieces);
      if (!spelling) return [];
      const found = known.get(spelling) ?? sourcesOf(pieces);
      known.set(spelling, found);
      isEverFound ||= found.length > 0;
      if (found.length > 0 || isOptional) return found.map((one) => gatheredFor(step, one));
      const isShared = !/\$\{?(night|file|part)/.test(source.text()) && step.file === undefined;
      // A step that is waited for may write files that its parameters do not name.
      if (user.definition.after.length > 0) return [{ path: pathFrom(folder, spelling) }];
      if (isShared || (step === last && !isEverFound)) {
        throw source.fault(
          `no file matches ${quoted(spelling)}, and no step makes one. Paths start from ${folder}.`,
        );
      }
      return [{ path: pathFrom(folder, spelling) }];
    });
}

/** For one item of an input: a step's name, `$raw`, a path or a pattern, alone or under `of`. */
export function inputFinder(item: YamlValue, user: BoundStage, expansion: Expansion): InputFinder {
  if (item.kind === 'empty') return () => [];
  const given =
    item.kind === 'mapping' ? keyed(item, ['of', 'neighbours', 'optional']) : { of: item };
  const source = given.of ?? item.require('of');
  const neighbours = given.neighbours?.wholeNumber('a number of files on each side') ?? 0;
  const finder = referenceFinder(source, neighbours, user, expansion);
  if (given.neighbours && (!finder || user.definition.per !== 'file')) {
    throw given.neighbours.fault(
      'neighbours are for a step with "per: file", and of $raw or another such step.',
    );
  }
  return finder ?? pathFinder(source, given.optional?.boolean() ?? false, user, expansion);
}
