import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { findTask } from '../../tasks/framework/catalogue.ts';
import { mapPaths } from '../../tasks/framework/parameters.ts';
import type { EndedStep } from '../../tasks/framework/task.ts';
import { identify } from '../project/fingerprint.ts';
import { portablePath } from '../project/folder.ts';
import type { Project } from '../project/project.ts';
import type { RunFiles } from '../project/run-records.ts';
import type { Survey } from '../project/survey.worker.ts';
import type { Surveyor } from '../project/surveyor.ts';

/**
 * Enters a pipeline's steps in a project as runs, behind the work and never in its way. A step that
 * ran before, unrecorded, is entered when it is next skipped.
 */
export class StepRecorder {
  readonly #project: Project;
  readonly #surveyor: Surveyor;
  #entered?: Set<string>;
  #queue = Promise.resolve();
  #fault?: Error;

  constructor({ project, surveyor }: { project: Project; surveyor: Surveyor }) {
    this.#project = project;
    this.#surveyor = surveyor;
  }

  add(step: EndedStep, signal?: AbortSignal): void {
    this.#queue = this.#queue
      .then(() => (signal?.aborted || this.#fault ? undefined : this.#enter(step)))
      .catch((error: unknown) => void (this.#fault = error as Error));
  }

  async finish(): Promise<void> {
    await this.#queue;
    if (this.#fault) throw this.#fault;
  }

  async #enter({ folder, ...step }: EndedStep): Promise<void> {
    const { runs, files: linked, folder: home } = this.#project;
    const task = await findTask(step.task);
    if (!task) return;
    const parameters = mapPaths(task, step.parameters, (path) =>
      portablePath(home, resolve(folder, path)),
    );
    this.#entered ??= runs.startsAndParameters();
    if (this.#entered.has(step.startedAt + JSON.stringify(parameters))) return;
    const files: RunFiles = { inputs: [], outputs: [] };
    for (const input of step.inputs) {
      const path = resolve(folder, input.path);
      files.inputs.push({ path, ...(await identify(path).catch(() => undefined)) });
    }
    const surveys: Survey[] = [];
    for (const output of step.outputs) {
      const path = resolve(folder, output.path);
      const isLasting = !step.isIntermediate && existsSync(path);
      const survey = isLasting
        ? await this.#surveyor.survey([path], { isStrict: false }).catch(() => undefined)
        : undefined;
      if (survey) surveys.push(survey);
      files.outputs.push(survey?.parts[0] ?? { path });
    }
    const state = step.state === 'done' ? 'done' : 'failed';
    runs.enterEnded(
      { task: step.task, parameters },
      step,
      { state, error: step.error, ...files },
      (id) => {
        for (const survey of surveys) linked.link(survey, { runId: id });
        for (const warning of step.warnings) runs.addToLog(id, 'warning', warning);
        if (step.report && state === 'done') runs.addToLog(id, 'info', step.report);
      },
    );
  }
}
