import { writeFileSync } from 'node:fs';
import { basename, dirname, extname, parse, resolve } from 'node:path';
import { stringify } from 'yaml';
import { refuseToReplaceInputs, writeAtomically } from '../../formats/files/staging.ts';
import { literally, pathFrom, pathsMatching, piecesOf } from '../../formats/pipeline/pattern.ts';
import { quoted } from '../../formats/text/decode.ts';
import { spelt } from '../../formats/text/spelling.ts';
import { InputError } from '../../science/errors.ts';
import { relativePath } from '../project/folder.ts';
import type { Project } from '../project/project.ts';
import {
  type LineageStage,
  literalStages,
  outputNameOf,
  rawFilesOf,
  repeatedStages,
} from './lineage-stages.ts';
import { type Ancestor, type AncestorInput, ancestorsOf } from './lineage.ts';

export interface LineageRequest {
  /** A product of the project. */
  result: string;
  /** The pipeline to write. */
  output: string;
  /** A pattern, from the pipeline's folder, of the files to run on instead of those the result came from. */
  files?: string;
  overwrite?: boolean;
}

export interface PipelineFromLineage {
  output: string;
  steps: { name: string; task: string; per: string }[];
}

type NamedStage = LineageStage & { name: string };

function named(stages: LineageStage[]): NamedStage[] {
  const counts = new Map<string, number>();
  return stages.map((stage) => {
    const name = stage.runs[0].task.replaceAll(' ', '-');
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return { ...stage, name: count === 1 ? name : `${name}-${count}` };
  });
}

function outputOf({ name, per, runs }: NamedStage, parameter: string, path: string): string {
  if (per === 'all') {
    const twins = [...runs[0].outputs.values()].filter(
      (other) => basename(other) === basename(path),
    );
    return `$products/${name}/${twins.length > 1 ? `${parameter}-` : ''}${literally(basename(path))}`;
  }
  const ending =
    (parameter === 'output' ? name : `${name}.${spelt(parameter, '-')}`) + literally(extname(path));
  return `$products/$night/${per === 'file' ? '$file.' : ''}${ending}`;
}

const escaped = (value: unknown): unknown =>
  Array.isArray(value) ? value.map(escaped) : typeof value === 'string' ? literally(value) : value;

function stepsOf(stages: NamedStage[], raw: string[], folder: string): Record<string, object> {
  const stageOf = new Map<Ancestor | undefined, NamedStage>(
    stages.flatMap((stage) => stage.runs.map((run) => [run, stage])),
  );
  const entries = stages.map((stage): [string, object] => {
    const [{ task, inputs, outputs, settings }] = stage.runs;
    const after = new Set<string>();
    function spell(input: AncestorInput, parameter: string): string {
      const [made, output] = [stageOf.get(input.maker), outputNameOf(input)];
      if (!made) {
        const isRaw = stage.rawParameters.includes(parameter) && raw.includes(input.path);
        return isRaw ? '$raw' : literally(pathFrom(folder, input.path));
      }
      if (output) return `$${made.name}${output === 'output' ? '' : `.${spelt(output, '_')}`}`;
      // A file that its maker named itself, beside the output that it was given or inside it.
      after.add(made.name);
      const [given = input.path] = made.runs[0].outputs.values();
      return `$products/${made.name}/${literally(relativePath(dirname(given), input.path))}`;
    }
    const parameters = [
      ...[...inputs].map(([name, list]) => {
        const spellings = [...new Set(list.map((input) => spell(input, name)))];
        return [name, spellings.length === 1 ? spellings[0] : spellings] as const;
      }),
      ...[...settings].map(([name, value]) => [name, escaped(value)] as const),
      ...[...outputs].map(([name, path]) => [name, outputOf(stage, name, path)] as const),
    ];
    const given = Object.fromEntries(parameters.map(([name, value]) => [spelt(name, '_'), value]));
    return [
      stage.name,
      { task, per: stage.per, after: after.size > 0 ? [...after] : undefined, with: given },
    ];
  });
  return Object.fromEntries(entries);
}

/**
 * Writes the runs that led to a result as a pipeline, whose products go in a new folder beside it.
 * Where the raw files were all treated alike, its steps are per file or per night, and so suit any others.
 */
export async function writePipelineFromLineage(
  project: Project,
  request: LineageRequest,
): Promise<PipelineFromLineage> {
  const [result, output] = [resolve(request.result), resolve(request.output)];
  const { dir: folder, name: stem } = parse(output);
  const matches = request.files === undefined ? [] : pathsMatching(folder, piecesOf(request.files));
  if (request.files !== undefined && matches.length === 0) {
    throw new InputError(`No file matches ${quoted(request.files)}. Paths start from ${folder}.`);
  }
  const sources = new Set(matches.map((path) => resolve(folder, path)));
  const ancestors = await ancestorsOf(project, result, (path) => sources.has(path));
  if (ancestors.length === 0) {
    const cause = `no run in the project ${project.name} made this. Choose a product, or make it again with --project.`;
    throw new InputError(cause, { file: result });
  }
  const raw = rawFilesOf(ancestors);
  const repeated = raw.length > 0 ? repeatedStages(ancestors, raw) : undefined;
  if (!repeated && request.files !== undefined) {
    const why =
      raw.length > 0
        ? 'its files were not all treated alike'
        : 'it does not start from files that the pattern could replace';
    throw new InputError(
      `${why}, so its steps suit no others. Leave out the pattern, and edit the pipeline.`,
      { file: result },
    );
  }
  const stages = named(repeated ?? literalStages(ancestors));
  const paths = raw.map((path) => literally(pathFrom(folder, path)));
  const text = stringify(
    {
      description: `The steps that made ${basename(result)}`,
      files: repeated && (request.files ?? (paths.length === 1 ? paths[0] : paths)),
      variables: { products: literally(`${stem}-products`) },
      steps: stepsOf(stages, raw, folder),
    },
    { lineWidth: 0 },
  );
  const read = ancestors.flatMap(({ inputs }) =>
    [...inputs.values()].flat().map(({ path }) => path),
  );
  refuseToReplaceInputs(output, [result, ...read]);
  await writeAtomically(output, request.overwrite ?? false, (path) => writeFileSync(path, text));
  return {
    output,
    steps: stages.map(({ name, per, runs }) => ({ name, task: runs[0].task, per })),
  };
}
