// Steps are dealt into batches, each of which is one job. The batches of one stage and night share
// a script. Only a script holds users' text, all of it quoted; the scripts' own names hold none.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { shellWord } from '../../framework/command-line.ts';
import type { Submission } from '../back-end.ts';
import type { Stage, Step } from '../graph.ts';

export interface Batch {
  script: JobScript;
  /** What the script takes as its argument, or as its index in a job array. */
  index: number;
  steps: Step[];
  needs: Batch[];
}

export interface JobScript {
  /** Of its file, and those of its logs, without an extension. */
  name: string;
  folder: string;
  stage: Stage;
  batches: Batch[];
}

export interface Allocation {
  threads: number;
  /** The tasks' budget. */
  budgetBytes: number;
  /** What to ask of the cluster. */
  mebibytes: number;
}

const DEFAULT_BUDGET_BYTES = 2e9;
/** For the process that watches over the steps. */
const SUPERVISOR_BYTES = 150e6;

/** They can change a result, and a Work Queue worker has an environment of its own. */
const VARIABLES = ['FRINGEWORKS_HOME', 'MWA_BEAM_FILE'];

export function allocationOf({ resources }: Stage): Allocation {
  const { threads = 1, memoryBytes: budgetBytes = DEFAULT_BUDGET_BYTES } = resources;
  return { threads, budgetBytes, mebibytes: Math.ceil((budgetBytes + SUPERVISOR_BYTES) / 2 ** 20) };
}

export const scriptPathOf = ({ folder, name }: JobScript): string => join(folder, `${name}.sh`);

const stemOf = ({ script, index }: Batch): string => join(script.folder, `${script.name}-${index}`);

export const logPathOf = (batch: Batch): string => `${stemOf(batch)}.log`;

/** Whether its command gave a verdict, good or bad, and was not killed or missing. */
export function hasEnded(batch: Batch): boolean {
  const path = `${stemOf(batch)}.status`;
  return existsSync(path) && /^[012]$/.test(readFileSync(path, 'utf8').trim());
}

function textOf({ name, folder, stage, batches }: JobScript, command: string[]): string {
  const { threads, budgetBytes } = allocationOf(stage);
  const limits = ['--threads', String(threads), '--memory', `${Math.ceil(budgetBytes / 1e3)}kB`];
  const words = [...command.slice(0, -1), ...limits, ...command.slice(-1)];
  return [
    '#!/bin/sh',
    'index=${1:-$SLURM_ARRAY_TASK_ID}',
    'case $index in',
    ...batches.map(
      ({ index, steps }) => `${index}) set -- ${steps.map(({ id }) => shellWord(id)).join(' ')} ;;`,
    ),
    'esac',
    ...VARIABLES.flatMap((variable) => {
      const path = process.env[variable];
      return path ? `export ${variable}=${shellWord(resolve(path))}` : [];
    }),
    `cd ${shellWord(folder)} || exit`,
    `${words.map(shellWord).join(' ')} "$@" >>"${name}-$index.log" 2>&1`,
    'status=$?',
    `echo $status >"${name}-$index.status"`,
    'exit $status',
    '',
  ].join('\n');
}

/** Each script comes after all that it needs. */
export function writeJobScripts(
  { graph, steps, command }: Submission,
  folder: string,
  mostBatches = Infinity,
): JobScript[] {
  const scripts: JobScript[] = [];
  const batchOf = new Map<string, Batch>();
  for (const stage of graph.stages) {
    const own = steps.filter((step) => step.stage === stage.name);
    const size = stage.resources.batch ?? 1;
    let script: JobScript | undefined;
    for (let start = 0; start < own.length; start += size) {
      const isSameNight = script?.batches[0].steps[0].night === own[start].night;
      if (!script || !isSameNight || script.batches.length === mostBatches) {
        script = { name: `${scripts.length + 1}-${stage.name}`, folder, stage, batches: [] };
        scripts.push(script);
      }
      const members = own.slice(start, start + size);
      const needs = members.flatMap((step) => step.needs.flatMap((id) => batchOf.get(id) ?? []));
      const index = script.batches.length;
      const batch = { script, index, steps: members, needs: [...new Set(needs)] };
      script.batches.push(batch);
      for (const { id } of members) batchOf.set(id, batch);
    }
  }
  for (const script of scripts) writeFileSync(scriptPathOf(script), textOf(script, command));
  return scripts;
}
