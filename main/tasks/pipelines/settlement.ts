// Decides what becomes of each step. What "running" one means is left to the caller, so that a real
// run, a dry run, a node and the status of a pipeline cannot disagree.
import { type FileState, readRecord, type StepRecord } from '../../formats/pipeline/step-record.ts';
import { loadTask } from '../framework/catalogue.ts';
import { fieldsOf } from '../framework/parameters.ts';
import { KnownFiles, reasonToRun, type Wanted } from './freshness.ts';
import type { PipelineGraph, Step, StepInput } from './graph.ts';
import { type Ending, hasSucceeded, resolveInputs, type StepRequest } from './step-request.ts';

export interface Work {
  step: Step;
  request: StepRequest;
  reason: string;
  /** From before this run. */
  record?: StepRecord;
  /** It is only making again what was deleted. */
  isRemake: boolean;
}

export type Performance = Pick<StepRecord, 'state' | 'outputs' | 'error'> &
  Partial<Pick<StepRecord, 'inputs'>>;

export interface Policy {
  perform(work: Work): Performance | Promise<Performance>;
  checkpoint: () => void;
  /** Makes deleted intermediates again. */
  wantsIntermediates?: boolean;
  /** For a step that is not ours to run, and is taken as its record has it. */
  isForeign?(step: Step): boolean;
  onEnding?(step: Step, ending: Ending, record: StepRecord | undefined): void;
  /** Nothing that is left to run reads this step's outputs. Returns whether they were deleted. */
  onUsedUp?(step: Step, outputs: FileState[]): boolean;
}

const MOST_NAMED = 10;

function listed(names: string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.slice(0, MOST_NAMED).join(', ') + more;
}

export class Settlement {
  readonly endings = new Map<string, Ending>();
  readonly files: KnownFiles;
  readonly #graph: PipelineGraph;
  readonly #policy: Policy;
  readonly #steps: Map<string, Step>;
  readonly #defaults = new Map<string, Wanted['defaults']>();
  readonly #settling = new Map<string, Promise<void>>();
  readonly #remaking = new Map<string, Promise<void>>();
  readonly #intermediates: Set<string>;
  /** For each intermediate that any step reads, how many have yet to finish with it. */
  readonly #readers = new Map<string, number>();

  constructor(graph: PipelineGraph, policy: Policy) {
    this.#graph = graph;
    this.#policy = policy;
    this.files = new KnownFiles(graph.folder, policy.checkpoint);
    this.#steps = new Map(graph.steps.map((step) => [step.id, step]));
    const stages = new Set(
      graph.stages.flatMap(({ name, isIntermediate }) => (isIntermediate ? name : [])),
    );
    this.#intermediates = new Set(
      graph.steps.flatMap(({ id, stage }) => (stages.has(stage) ? id : [])),
    );
    for (const { needs } of graph.steps) this.#hold(needs, 1);
  }

  /** Settles these steps, and all that they need. */
  async settle(steps: Step[]): Promise<void> {
    for (const { task } of this.#graph.stages) {
      const fields = this.#defaults.has(task) ? [] : fieldsOf(await loadTask(task));
      if (fields.length > 0)
        this.#defaults.set(
          task,
          Object.fromEntries(fields.map((field) => [field.name, field.default])),
        );
    }
    await Promise.all(steps.map((step) => this.#settled(step)));
  }

  #hold(ids: string[], change: 1 | -1): void {
    for (const id of ids) {
      if (!this.#intermediates.has(id)) continue;
      const count = (this.#readers.get(id) ?? 0) + change;
      this.#readers.set(id, count);
      const [step, ending] = [this.#steps.get(id), this.endings.get(id)];
      if (count > 0 || !step || !ending || !hasSucceeded(ending)) continue;
      const present = ending.outputs.filter(({ path }) => !this.files.deleted.has(path));
      if (present.length > 0 && this.#policy.onUsedUp?.(step, present)) {
        for (const output of present) this.files.noteDeleted(output);
      }
    }
  }

  #settled(step: Step): Promise<void> {
    let settling = this.#settling.get(step.id);
    if (!settling) this.#settling.set(step.id, (settling = this.#settle(step)));
    return settling;
  }

  #end(step: Step, ending: Ending, record?: StepRecord): void {
    this.endings.set(step.id, ending);
    this.#policy.onEnding?.(step, ending, record);
  }

  async #settle(step: Step): Promise<void> {
    if (this.#policy.isForeign?.(step)) return this.#adopt(step);
    const awaited = step.needs.flatMap((id) =>
      this.endings.has(id) ? [] : (this.#steps.get(id) ?? []),
    );
    if (awaited.length > 0) await Promise.all(awaited.map((need) => this.#settled(need)));
    this.#policy.checkpoint();
    const attempt = this.#attempt(step, false);
    if (attempt) await attempt;
    if (hasSucceeded(this.#upstream(step.id).ending)) this.#hold(step.needs, -1);
  }

  #adopt(step: Step): void {
    const record = readRecord(this.#graph.stateFolder, step.id);
    const outputs = record?.state === 'done' ? record.outputs : [];
    for (const output of this.#intermediates.has(step.id) ? outputs : []) {
      if (!this.files.now(output)) this.files.noteDeleted(output);
    }
    for (const output of outputs) this.files.now(output);
    this.endings.set(step.id, { state: record?.state === 'done' ? 'skipped' : 'failed', outputs });
  }

  readonly #upstream = (id: string): { step: Step | undefined; ending: Ending } => ({
    step: this.#steps.get(id),
    ending: this.endings.get(id) ?? { state: 'failed', outputs: [] },
  });

  /** Ends a step at once if it needs no work, and otherwise promises to. */
  #attempt(
    step: Step,
    isRemake: boolean,
    record = readRecord(this.#graph.stateFolder, step.id),
    unreadable = record?.unreadable?.filter((file) => this.files.now(file)?.hash === file.hash) ??
      [],
  ): Promise<void> | undefined {
    const resolved = resolveInputs(
      step,
      this.#upstream,
      unreadable.map(({ path }) => path),
    );
    if ('lacks' in resolved) {
      const own = unreadable.find(({ path }) => path === resolved.lacks);
      const reason = own?.error ?? `It needs ${resolved.lacks}, which did not succeed.`;
      this.#end(step, { state: own ? 'failed' : 'blocked', reason, outputs: [] }, record);
      return undefined;
    }
    const { parameters, inputs, leftOut } = resolved;
    const mayLackOutputs = this.#readers.has(step.id) && !this.#policy.wantsIntermediates;
    const wanted = {
      task: step.task,
      parameters,
      defaults: this.#defaults.get(step.task) ?? {},
      mayLackOutputs,
    };
    const reason = isRemake
      ? 'it was deleted, and is needed again'
      : reasonToRun(record, wanted, this.files);
    if (reason === undefined) {
      const outputs = record?.outputs ?? [];
      for (const output of outputs)
        if (!this.files.known(output.path)) this.files.noteDeleted(output);
      this.#end(step, { state: 'skipped', outputs, leftOut, unreadable }, record);
      return undefined;
    }
    const warnings = leftOut.length > 0 ? [`Went on without ${listed(leftOut)}.`] : [];
    const request = { id: step.id, task: step.task, parameters, known: [], warnings, unreadable };
    return this.#perform({ step, request, reason, record, isRemake }, inputs, leftOut);
  }

  /** Makes again those of a step's inputs that were deleted, and theirs in turn. */
  async #remake(inputs: StepInput[]): Promise<boolean> {
    const ids = new Set(inputs.flatMap(({ step }) => step ?? []));
    const remakes = [...ids].flatMap((id) => {
      const { step, ending } = this.#upstream(id);
      if (!step || !ending.outputs.some(({ path }) => this.files.deleted.has(path))) return [];
      const remaking =
        this.#remaking.get(id) ?? this.#remakeStep(step).finally(() => this.#remaking.delete(id));
      this.#remaking.set(id, remaking);
      return remaking;
    });
    await Promise.all(remakes);
    return [...ids].every((id) => hasSucceeded(this.#upstream(id).ending));
  }

  async #remakeStep(step: Step): Promise<void> {
    this.#hold(step.needs, 1);
    await Promise.all(
      step.needs.flatMap((id) => this.#steps.get(id) ?? []).map((need) => this.#settled(need)),
    );
    await this.#attempt(step, true);
    this.#hold(step.needs, -1);
  }

  async #perform(work: Work, inputs: StepInput[], leftOut: string[]): Promise<void> {
    const { step, request, record, isRemake } = work;
    if (!(await this.#remake(inputs)))
      return this.#attempt(step, isRemake, record, request.unreadable);
    request.known = inputs.flatMap(({ path }) => this.files.known(path) ?? []);
    const { state, outputs, error = '', inputs: read = [] } = await this.#policy.perform(work);
    const { unreadable = [] } = request;
    if (state === 'done') {
      for (const file of read) if (!this.files.known(file.path)) this.files.learn(file);
      for (const file of outputs) this.files.learn(file);
      return this.#end(step, { state: 'run', reason: work.reason, outputs, leftOut, unreadable });
    }
    const culprit = read.find(
      ({ path }) =>
        blames(error, path, this.files) &&
        inputs.some(
          (input) => input.path === path && input.branch !== undefined && input.step === undefined,
        ),
    );
    if (culprit)
      return this.#attempt(step, isRemake, record, [...unreadable, { ...culprit, error }]);
    this.#end(step, { state: 'failed', reason: error, outputs: [] });
  }
}

/** An `InputError` starts with the file that is at fault. */
function blames(error: string, path: string, files: KnownFiles): boolean {
  return [path, files.locate(path)].some(
    (name) => error.startsWith(name) && /[:,/]/.test(error.charAt(name.length)),
  );
}
