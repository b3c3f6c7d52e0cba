import type { FlagLayer } from '../../science/flagging/layers.ts';
import type { Finding } from '../../science/visibilities/check/finding.ts';
import type { Field, GivenParameters } from '../../tasks/framework/parameters.ts';
import type { FileSummary } from '../../tasks/summaries/summary.ts';
import type { Arrival } from '../../tasks/watching/arrivals.ts';
import type { Progress } from '../jobs/runner.ts';

// What passes between the workbench and the renderer. Paths in answers are absolute; a relative
// path in a request starts from the project's folder. Times are ISO 8601, in UTC.

export type { Field, FileSummary, Finding, GivenParameters, Progress };

/** One file, or many that open as one dataset. Its id is never used again. */
export interface ProjectFile {
  id: number;
  name: string;
  paths: string[];
  sizeBytes: number;
  /** `changed`: readable, but no longer what was linked. Relinking accepts it as it is now. */
  state: 'ready' | 'changed' | 'missing';
  /** What `info` gives, or null for a file that it does not read. */
  summary: FileSummary | null;
  /** Warnings from reading it, or why it has no summary. */
  remarks: string[];
  /** What a quick `check` found when it was linked. */
  findings: Finding[];
  /** The run that made it. */
  runId: number | null;
  addedAt: string;
}

export type RunState = 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

export interface Run {
  id: number;
  task: string;
  parameters: GivenParameters;
  /** The command that repeats it. */
  command: string;
  state: RunState;
  /** Null while it waits its turn, and once it has ended. */
  progress: Progress | null;
  /** False for a run of another process, such as a command given `--project`. */
  canCancel: boolean;
  version: string;
  startedAt: string;
  endedAt: string | null;
  error: string | null;
  inputs: string[];
  outputs: string[];
}

export interface LogLine {
  time: string;
  level: 'info' | 'warning' | 'error';
  message: string;
}

export interface RunDetail extends Run {
  /** What `--json` prints. */
  result: object | null;
  log: LogLine[];
}

export interface ProjectSnapshot {
  folder: string;
  name: string;
  /** Oldest first. */
  files: ProjectFile[];
  /** Newest first. */
  runs: Run[];
}

export interface RecentProject {
  folder: string;
  name: string;
  openedAt: string;
}

export interface TaskDescription {
  name: string;
  summary: string;
  example: string;
  fields: Field[];
}

export interface RunRequest {
  task: string;
  parameters: GivenParameters;
  overwrite?: boolean;
}

/** What is wrong with a parameter of a run, or with several together. */
export interface Fault {
  field: string | null;
  message: string;
}

export interface Imported {
  files: ProjectFile[];
  /** Why files were kept apart or left out. */
  remarks: string[];
}

export interface SimulationRequest {
  name: string;
  /** As the view `simulation-files` takes it. */
  setUp: unknown;
  /** Of the data's file, which sets its format. By default `.uvh5`. */
  extension?: '.uvh5' | '.uvfits' | '.uv';
  /** Whether to save the gains that corrupt the data beside them. */
  savesGains?: boolean;
  /** Others of the task `simulate`, such as `precision`. */
  parameters?: GivenParameters;
}

export interface FolderListing {
  path: string;
  parent: string | null;
  /** Folders first, then by name. Hidden entries are left out. */
  entries: { name: string; path: string; kind: 'file' | 'folder' | 'project'; sizeBytes: number }[];
  /** True when the folder holds more than can be listed. */
  isCut: boolean;
}

/** A file as it is now, beside what a run read. */
export interface LineageFile {
  path: string;
  state: 'same' | 'changed' | 'missing';
}

/** Runs of one task, as many runs back from a result as `remove` says. */
export interface Generation {
  task: string;
  remove: number;
  /** `files` are those of its outputs that the result came from. */
  runs: { id: number; isStale: boolean; files: LineageFile[] }[];
}

export interface Lineage {
  /** The result's own run first. */
  generations: Generation[];
  /** What no run of the project made. */
  sources: LineageFile[];
  /** The files that make the result stale. */
  changed: string[];
}

/** A pipeline that is run on each new file. These are also the parameters of its runs. */
export interface Watch {
  pipeline: string;
  on: 'local' | 'slurm' | 'makeflow';
  settleSeconds: number;
  keepIntermediates?: boolean;
}

export interface WatchReport {
  arriving: Arrival[];
  /** A pattern that matches nothing yet. */
  lacks?: string;
  fault?: string;
}

export type WatchStatus = Watch & WatchReport;

/** Each route's JSON body and answer. A failure is a status of 400 or more and an `ApiFailure`. */
export interface Routes {
  'GET /api/project': { answer: ProjectSnapshot };
  'POST /api/project/create': { body: { folder: string }; answer: ProjectSnapshot };
  'POST /api/project/open': { body: { folder: string }; answer: ProjectSnapshot };
  /** Opens the demo, building it first if need be. */
  'POST /api/project/demo': { answer: ProjectSnapshot };
  'GET /api/recent': { answer: RecentProject[] };
  /** Makes one entry of all the paths. What is in the project already is returned as it is. */
  'POST /api/files': { body: { paths: string[]; name?: string }; answer: ProjectFile };
  /** Makes one entry of the paths if they join, and otherwise as many as they need. */
  'POST /api/imports': { body: { paths: string[] }; answer: Imported };
  /** Begins to copy files and folders into the project. */
  'POST /api/uploads': { answer: { id: string } };
  /** `?path=night/first.uvh5`, with the file's bytes as the body. A failure ends the upload. */
  'PUT /api/uploads/:id': { answer: null };
  /** Imports all that was sent. If none of it can be, none is kept. */
  'POST /api/uploads/:id/finish': { answer: Imported };
  'DELETE /api/uploads/:id': { answer: null };
  /** The new paths, or the one folder that now holds them all. */
  'POST /api/files/:id/relink': { body: { paths: string[] }; answer: ProjectFile };
  /** Removes the entry, and nothing from the disk. */
  'DELETE /api/files/:id': { answer: null };
  /** By the id of their dataset. */
  'GET /api/flag-layers': { answer: Record<number, FlagLayer[]> };
  'PUT /api/flag-layers/:id': { body: FlagLayer[]; answer: null };
  /** Writes layers under `products/`, for a task's `flags`. */
  'POST /api/flag-layers/file': { body: FlagLayer[]; answer: { path: string } };
  'GET /api/tasks': { answer: TaskDescription[] };
  'POST /api/faults': { body: RunRequest; answer: Fault[] };
  /** The command for a run, without starting it. */
  'POST /api/command': { body: RunRequest; answer: { command: string } };
  /** Answers at once. The outputs join the project's files before the run is `done`. */
  'POST /api/runs': { body: RunRequest; answer: Run };
  'GET /api/runs/:id': { answer: RunDetail };
  /** Answers when the run has ended. */
  'POST /api/runs/:id/cancel': { answer: Run };
  /** Writes a set-up to a new folder under `products/`, and runs `simulate` on it. */
  'POST /api/simulations': { body: SimulationRequest; answer: Run };
  /** Writes the set-up likewise, unless it is there already, and gives the command to run it. */
  'POST /api/simulations/command': { body: SimulationRequest; answer: { command: string } };
  'GET /api/runs/:id/lineage': { answer: Lineage };
  /** By the id of each stale file, a changed file that it came from. */
  'GET /api/stale': { answer: Record<number, string> };
  /** Writes the runs that led to a result as a pipeline, which joins the project's files. */
  'POST /api/pipelines': {
    body: { result: string; output: string; files?: string };
    answer: ProjectFile;
  };
  'GET /api/watches': { answer: WatchStatus[] };
  /** Starts or changes a watch, which the project remembers. */
  'POST /api/watches': { body: Pick<Watch, 'pipeline'> & Partial<Watch>; answer: WatchStatus[] };
  'POST /api/watches/stop': { body: { pipeline: string }; answer: WatchStatus[] };
  'GET /api/state': { answer: Record<string, unknown> };
  /** Any JSON; null forgets the key. */
  'PUT /api/state/:key': { body: unknown; answer: null };
  /** `?path=`, by default the folder that holds the project. */
  'GET /api/folders': { answer: FolderListing };
}

export interface ApiFailure {
  error: string;
}

/** The data of each server-sent event of `GET /api/events`. The first is the project. */
export type WorkbenchEvent =
  | { type: 'project'; project: ProjectSnapshot }
  | { type: 'progress'; runId: number; progress: Progress };

/**
 * `POST /api/views/:name` takes the view's parameters as JSON. Its answer is a little-endian uint32
 * n, then n bytes of JSON, then the typed arrays. In the JSON, these stand for what it cannot hold.
 */
export type Placeholder =
  /** `offset` is in bytes from 4 + n, and both are multiples of 8. `length` is in elements. */
  | { $array: TypedArrayName; offset: number; length: number }
  | { $number: 'NaN' | 'Infinity' | '-Infinity' };

export type TypedArrayName =
  `${'Int' | 'Uint'}${8 | 16 | 32}Array` | `Float${32 | 64}Array` | 'Uint8ClampedArray';

/** `window.desktop`, which only the Electron host provides. */
export interface DesktopBridge {
  /** Where a dropped file is, so that it can be linked instead of copied. */
  pathOf(file: Blob): string;
  /** A native dialog; no paths if it is dismissed. `save` asks for a name that may be new. */
  choose(kind: 'files' | 'folder' | 'save', suggestion?: string): Promise<string[]>;
}
