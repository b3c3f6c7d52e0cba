import { resolve } from 'node:path';
import { findTask } from '../../tasks/framework/catalogue.ts';
import { fieldsOf } from '../../tasks/framework/parameters.ts';
import { isInside } from '../project/folder.ts';
import type { Project } from '../project/project.ts';
import type { RunRecord } from '../project/run-records.ts';

export interface AncestorInput {
  /** Absolute. */
  path: string;
  maker?: Ancestor;
}

/** A run that a result came from, with its parameters sorted by their roles. */
export interface Ancestor {
  id: number;
  task: string;
  inputs: Map<string, AncestorInput[]>;
  outputs: Map<string, string>;
  /** Those that differ from their defaults. */
  settings: Map<string, unknown>;
}

/**
 * The runs behind a file, each after those that it needs. None if the project did not make the file.
 *
 * @param isSource says where to stop, although the project may know more
 */
export async function ancestorsOf(
  project: Project,
  result: string,
  isSource: (path: string) => boolean,
): Promise<Ancestor[]> {
  const makers = new Map<string, RunRecord[]>();
  for (const run of project.runs.list()) {
    for (const path of run.state === 'done' ? run.outputs : [])
      makers.set(path, [...(makers.get(path) ?? []), run]);
  }
  const found = new Map<number, Ancestor>();

  /** A name may have been used again since, so the maker is the last run before the reader. */
  function makerOf(path: string, reader?: RunRecord): RunRecord | undefined {
    const runs = makers.get(path) ?? makers.get(resolve(path, '..')) ?? [];
    return runs.find(({ id }) => !reader || id < reader.id);
  }

  /** A folder stands for the files that the run read in it. */
  function filesRead(path: string, run: RunRecord): string[] {
    const within = run.inputs.filter((input) => input !== path && isInside(path, input));
    return within.length > 0 && !makers.has(path) ? within : [path];
  }

  async function visit(run: RunRecord | undefined): Promise<Ancestor | undefined> {
    const task = run && (await findTask(run.task));
    if (!run || !task || found.has(run.id)) return run && found.get(run.id);
    const ancestor: Ancestor = {
      id: run.id,
      task: run.task,
      inputs: new Map(),
      outputs: new Map(),
      settings: new Map(),
    };
    for (const { name, role, default: usual } of fieldsOf(task)) {
      const value = run.parameters[name];
      if (value === undefined || value === usual) continue;
      const paths = role
        ? ([value].flat() as string[]).map((path) => resolve(project.folder, path))
        : [];
      if (role === 'output') ancestor.outputs.set(name, paths[0]);
      else if (role === 'input') {
        const inputs: AncestorInput[] = [];
        for (const path of paths.flatMap((given) => filesRead(given, run))) {
          inputs.push({
            path,
            maker: isSource(path) ? undefined : await visit(makerOf(path, run)),
          });
        }
        ancestor.inputs.set(name, inputs);
      } else ancestor.settings.set(name, value);
    }
    found.set(run.id, ancestor);
    return ancestor;
  }

  await visit(makerOf(result));
  return [...found.values()];
}
