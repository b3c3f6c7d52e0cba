import type { ProjectFile, Run } from '../../../main/workbench/api/types.ts';
import { absolute, lastName } from '../../state/products.ts';
import { project } from '../../state/project.svelte.ts';

/** Raw data that are calibrated together. */
export interface Night {
  name: string;
  paths: string[];
}

const SOLVERS = ['redcal', 'abscal', 'skycal', 'apply-cal'];
const FOLLOWERS = ['smooth-cal', 'delay-filter', 'fringe-filter', 'flag', 'twin'];

export const holdsGains = ({ summary }: ProjectFile): boolean => summary?.kind === 'gains';

/** The paths that a run was given for one of its parameters. */
export const pathsOf = (run: Run | undefined, name: string): string[] =>
  ([run?.parameters[name] ?? []].flat() as string[]).map(absolute);

const isWithin = (path: string, folder: string): boolean =>
  path.startsWith(folder) && /^([\\/]|$)/.test(path.slice(folder.length));

const overlap = (some: string[], others: string[]): boolean =>
  some.some((one) => others.some((other) => isWithin(one, other) || isWithin(other, one)));

/** What has been calibrated, and then the datasets that calibration neither read nor made. */
export function findNights(): Night[] {
  const solves = project.runs.filter(({ task }) => SOLVERS.includes(task)).reverse();
  const given = solves.map((run) => pathsOf(run, 'inputs')).filter((paths) => paths.length > 0);
  const calibrated = [...new Map(given.map((paths) => [paths[0], paths])).values()].map(
    (paths) => ({
      name: lastName(paths[0]) + (paths.length > 1 ? ` and ${paths.length - 1} more` : ''),
      paths,
    }),
  );
  const products = [...SOLVERS, 'delay-filter', 'fringe-filter', 'twin', 'lstbin'];
  const made = new Set(
    project.runs.filter(({ task }) => products.includes(task)).map(({ id }) => id),
  );
  const read = given.flat();
  const others = project.datasets.filter(
    ({ paths, runId }) => !overlap(paths, read) && !(runId !== null && made.has(runId)),
  );
  return [...calibrated.sort((a, b) => a.name.localeCompare(b.name)), ...others.reverse()];
}

/** The runs on a night's data or on what those runs made, newest first. */
export function runsOn({ paths }: Night): Run[] {
  const [reached, runs]: [string[], Run[]] = [[...paths], []];
  for (const run of project.runs.toReversed()) {
    if (![...SOLVERS, ...FOLLOWERS].includes(run.task)) continue;
    if (!overlap(pathsOf(run, 'inputs'), reached)) continue;
    runs.unshift(run);
    if (run.state === 'done' && run.task !== 'twin') reached.push(...run.outputs);
  }
  return runs;
}

/** The run that made gains, and the runs that made the gains that it started from. */
export function ancestry(path: string | undefined, before = Infinity): Run[] {
  const run = project.runs.find(
    ({ id, state, outputs }) => id < before && state === 'done' && outputs.includes(path ?? ''),
  );
  if (!run) return [];
  const source = pathsOf(run, run.task === 'abscal' ? 'gains' : 'inputs').at(0);
  return [run, ...(['redcal', 'skycal'].includes(run.task) ? [] : ancestry(source, run.id))];
}
