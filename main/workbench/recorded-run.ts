import { join, resolve } from 'node:path';
import { CancelledError, messageOf } from '../science/errors.ts';
import { fieldsOf, inputPathsOf, mapPaths } from '../tasks/framework/parameters.ts';
import type { EndedStep, Task } from '../tasks/framework/task.ts';
import type { GivenParameters, LogLine, Progress } from './api/types.ts';
import type { FinishedJob, JobOptions, Runner } from './jobs/runner.ts';
import { StepRecorder } from './pipelines/step-recorder.ts';
import { explainDatabaseError } from './project/database.ts';
import { identify } from './project/fingerprint.ts';
import { DATABASE_NAME, portablePath } from './project/folder.ts';
import { Project } from './project/project.ts';
import type { RunFiles } from './project/run-records.ts';
import { Surveyor } from './project/surveyor.ts';

/** What a run needs if it is to be recorded. */
export interface Recorder {
  project: Project;
  runner: Runner;
  surveyor: Surveyor;
}

export interface RecordedRun {
  id: number;
  /** Settles once the record is complete. */
  finished: Promise<FinishedJob>;
}

const RENEWAL_MS = 1000;

function plannedFiles(task: Task, parameters: GivenParameters): RunFiles {
  const outputs = fieldsOf(task)
    .filter(({ role }) => role === 'output')
    .flatMap(({ name }) => parameters[name])
    .filter((value) => typeof value === 'string');
  return {
    inputs: inputPathsOf(task, parameters).map((path) => ({ path })),
    outputs: outputs.map((path) => ({ path: resolve(path) })),
  };
}

/** A note that cannot be written, on a full disk say, is no reason to stop the work. */
function ifPossible(note: () => void): void {
  try {
    note();
  } catch {
    // The end of the run reports a project that still cannot be written.
  }
}

/** Ends a run's record, and links its outputs. */
export async function recordResult(
  { project, surveyor }: Recorder,
  id: number,
  task: Pick<Task, 'report' | 'isFailure'>,
  { result, inputs, outputs }: FinishedJob,
): Promise<void> {
  const files: RunFiles = { inputs: [], outputs: [] };
  for (const path of inputs) {
    files.inputs.push({ path, ...(await identify(path).catch(() => undefined)) });
  }
  for (const path of outputs) {
    const survey = await surveyor.survey([path], { isStrict: false }).catch((error: unknown) => {
      project.runs.addToLog(
        id,
        'warning',
        `${path} was written, but not linked: ${messageOf(error)}`,
      );
    });
    if (survey) project.files.link(survey, { runId: id });
    files.outputs.push(survey?.parts[0] ?? { path });
  }
  const report = task.report(result);
  if (task.isFailure?.(result)) {
    project.runs.end(id, { state: 'failed', result, error: report, ...files });
  } else {
    project.runs.addToLog(id, 'info', report);
    project.runs.end(id, { state: 'done', result, ...files });
  }
}

/** Starts a task, keeps its record in the project, and links what it writes. */
export function startRecordedRun(
  recorder: Recorder,
  task: Task,
  parameters: GivenParameters,
  options: JobOptions = {},
): RecordedRun {
  const { runs, folder } = recorder.project;
  const planned = plannedFiles(task, parameters);
  const portable = mapPaths(task, parameters, (path) => portablePath(folder, resolve(path)));
  const { overwrite } = options;
  const id = runs.begin({ task: task.name, parameters: portable, overwrite }, planned);
  const log = (level: LogLine['level'], message: string): void =>
    ifPossible(() => runs.addToLog(id, level, message));
  const stages = new Set<string>();
  let latest: Progress | null = null;

  function onProgress(progress: Progress): void {
    const { stage } = (latest = progress);
    if (stage && !stages.has(stage)) log('info', stage);
    if (stage) stages.add(stage);
    options.onProgress?.(progress);
  }

  function onWarning(message: string): void {
    log('warning', message);
    options.onWarning?.(message);
  }

  async function run(): Promise<FinishedJob> {
    const renewal = setInterval(() => ifPossible(() => runs.renew(id, latest)), RENEWAL_MS);
    try {
      const steps = new StepRecorder(recorder);
      const onStep = (step: EndedStep): void => steps.add(step, options.signal);
      const watched = { ...options, onProgress, onWarning, onStep };
      const job = await recorder.runner
        .run(task.name, parameters, watched)
        .finally(() => steps.finish());
      await recordResult(recorder, id, task, job);
      return job;
    } catch (error) {
      const ending =
        error instanceof CancelledError
          ? ({ state: 'cancelled' } as const)
          : ({ state: 'failed', error: messageOf(error) } as const);
      ifPossible(() => runs.end(id, { ...ending, inputs: planned.inputs, outputs: [] }));
      throw error;
    } finally {
      clearInterval(renewal);
    }
  }

  return { id, finished: run() };
}

/** Opens or creates a project for the length of `work`. */
export async function withRecorder<T>(
  folder: string,
  runner: Runner,
  work: (recorder: Recorder) => Promise<T>,
): Promise<T> {
  const project = Project.openOrCreate(folder);
  const surveyor = new Surveyor();
  try {
    return await work({ project, runner, surveyor });
  } catch (error) {
    throw explainDatabaseError(error, join(project.folder, DATABASE_NAME));
  } finally {
    project.close();
    await surveyor.close();
  }
}
