import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { messageOf } from '../../science/errors.ts';
import type { PipelineGraph, Step } from '../pipelines/graph.ts';

/** A file that may still be being written. */
export interface Arrival {
  path: string;
  reason: string;
}

/** A file that is this old and still does not open is damaged, and is left to fail its steps. */
const PATIENCE_MS = 600_000;

/** By path, the time of change at which a file was seen to open. */
const opened = new Map<string, number>();

/**
 * When a file, or anything in a folder, last changed; nothing if it is not there. A copy can set
 * back the time of modification, but not this.
 */
export function lastChangeOf(path: string): number | undefined {
  try {
    const stats = statSync(path);
    const members = stats.isDirectory() ? readdirSync(path) : [];
    return members
      .filter((name) => name !== 'table.lock')
      .reduce((last, name) => Math.max(last, lastChangeOf(join(path, name)) ?? 0), stats.ctimeMs);
  } catch {
    return undefined;
  }
}

/** A copy that has stalled is quiet too, but is shorter than its header says. */
async function faultIn(path: string, changedAt: number): Promise<string | undefined> {
  if (opened.get(path) === changedAt) return undefined;
  const { summariseFile } = await import('../summaries/summary.ts');
  try {
    summariseFile(path);
    opened.set(path, changedAt);
    return undefined;
  } catch (error) {
    return `it does not open yet: ${messageOf(error).replace(`${path}: `, '')}`;
  }
}

/** The inputs that no step makes. */
export function sourcesOf({ steps }: PipelineGraph): Set<string> {
  const sources = new Set<string>();
  for (const { inputs } of steps) {
    for (const { path, step } of inputs) if (step === undefined) sources.add(path);
  }
  return sources;
}

/** Inputs that changed in the last `settleSeconds`, and new raw files that do not open. */
export async function arrivalsOf(
  graph: PipelineGraph,
  settleSeconds: number,
  now = Date.now(),
): Promise<Arrival[]> {
  const raw = new Set(graph.files.map(({ path }) => path));
  const arrivals: Arrival[] = [];
  for (const path of new Set([...raw, ...sourcesOf(graph)])) {
    const location = resolve(graph.folder, path);
    const changedAt = lastChangeOf(location) ?? 0;
    const age = now - changedAt;
    let reason = age < 1000 * settleSeconds ? 'it has only just changed' : undefined;
    if (raw.has(path) && age < PATIENCE_MS) reason ??= await faultIn(location, changedAt);
    if (reason) arrivals.push({ path, reason });
  }
  return arrivals;
}

/** Those of `steps` that depend on none of the arrivals, however remotely. */
export function stepsClearOf(graph: PipelineGraph, steps: Step[], arrivals: Arrival[]): Step[] {
  const paths = new Set(arrivals.map(({ path }) => path));
  const held = new Set<string>();
  for (const { id, inputs, needs } of graph.steps) {
    if (inputs.some(({ path }) => paths.has(path)) || needs.some((need) => held.has(need))) {
      held.add(id);
    }
  }
  return steps.filter(({ id }) => !held.has(id));
}

/** Leaves out the steps that would read a file which is still arriving. */
export async function settledSteps(
  graph: PipelineGraph,
  steps: Step[],
  settleSeconds: number | undefined,
): Promise<Step[]> {
  if (settleSeconds === undefined) return steps;
  return stepsClearOf(graph, steps, await arrivalsOf(graph, settleSeconds));
}
