// Steps run in processes, not threads: HDF5 takes one call at a time in a process, and a step that
// crashes takes only its own worker with it.
import { type ChildProcess, fork } from 'node:child_process';
import { hostname } from 'node:os';
import { madeBy, readRecord, replaceRecord } from '../../formats/pipeline/step-record.ts';
import { entryPoint } from '../framework/modules.ts';
import type { Job } from '../framework/task.ts';
import { branchOf, type PipelineGraph, type Step } from './graph.ts';
import type { Performance } from './settlement.ts';
import type { StepRequest } from './step-request.ts';

export interface StepOrder extends StepRequest {
  stateFolder: string;
  threads: number;
  memoryBytes: number;
  overwrite: boolean;
}

/** `computed` frees the worker for its next step, while this one's outputs go to the disk. */
export type WorkerMessage =
  { type: 'computed' } | { type: 'ended'; id: string; performance: Performance };

interface Assignment {
  step: Step;
  request: StepRequest;
  rank: number;
  crashes: number;
  settle: (performance: Performance) => void;
}

interface Worker {
  process: ChildProcess;
  computing?: { assignment: Assignment; threads: number };
  unfinished: Map<string, Assignment>;
  lastWords: string;
}

/** Every core is busy, so helper threads gain nothing, and V8's default keeps 100 MB for new objects. */
const ENGINE_FLAGS = ['--single-threaded-gc', '--max-semi-space-size=8'];

/** A worker may die of something other than its step. */
const MOST_CRASHES = 2;
const MOST_PASSED_OVER = 16;

/** Records an ending that no worker could. */
export function recordFailure(
  { stateFolder }: PipelineGraph,
  { id, task, parameters }: Step,
  state: 'failed' | 'blocked',
  error: string,
): void {
  const now = new Date().toISOString();
  const earlier = madeBy(readRecord(stateFolder, id));
  const who = { startedAt: now, endedAt: now, host: hostname(), processId: process.pid };
  replaceRecord(stateFolder, {
    id,
    state,
    task,
    parameters,
    ...who,
    inputs: [],
    outputs: [],
    earlier,
    warnings: [],
    error,
  });
}

/** Gives each step a core while there are many, and shares the spare cores when there are few. */
export class StepWorkers {
  readonly #graph: PipelineGraph;
  readonly #job: Job;
  readonly #workers = new Set<Worker>();
  /** The next to run is last. */
  readonly #waiting: Assignment[] = [];
  readonly #workerOfFile = new Map<string | undefined, Worker>();
  #isDispatchDue = false;
  #isClosed = false;

  constructor(graph: PipelineGraph, job: Job) {
    this.#graph = graph;
    this.#job = job;
  }

  /** Night by night, and late stages first, so that intermediates are used up soon after they are made. */
  #rankOf({ night, stage }: Step): number {
    const { nights, stages } = this.#graph;
    const position = night === undefined ? nights.length : nights.indexOf(night);
    return position * stages.length - stages.findIndex(({ name }) => name === stage);
  }

  perform(step: Step, request: StepRequest): Promise<Performance> {
    return new Promise((settle) =>
      this.#enqueue({ step, request, rank: this.#rankOf(step), crashes: 0, settle }),
    );
  }

  #enqueue(assignment: Assignment): void {
    let [low, high] = [0, this.#waiting.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#waiting[middle].rank > assignment.rank) low = middle + 1;
      else high = middle;
    }
    this.#waiting.splice(low, 0, assignment);
    if (this.#isDispatchDue) return;
    // Steps that become ready together must be counted together, or the first would take every core.
    this.#isDispatchDue = true;
    setImmediate(() => {
      this.#isDispatchDue = false;
      this.#dispatch();
    });
  }

  /** A worker keeps to the files that it has begun, whose headers it remembers, while that delays little. */
  #takeFor(worker: Worker): Assignment {
    const first = Math.max(0, this.#waiting.length - MOST_PASSED_OVER);
    const suits = ({ step }: Assignment): boolean =>
      step.file === undefined || (this.#workerOfFile.get(branchOf(step)) ?? worker) === worker;
    const found = this.#waiting.slice(first).findLastIndex(suits);
    const [assignment] = this.#waiting.splice(found < 0 ? -1 : first + found, 1);
    this.#workerOfFile.set(branchOf(assignment.step), worker);
    return assignment;
  }

  #dispatch(): void {
    const { threads: cores, memoryBytes, overwrite = false } = this.#job;
    while (!this.#isClosed) {
      const workers = [...this.#workers];
      const free = workers.reduce((left, { computing }) => left - (computing?.threads ?? 0), cores);
      if (free <= 0 || this.#waiting.length === 0) return;
      const worker = workers.find(({ computing }) => !computing) ?? this.#start();
      const assignment = this.#takeFor(worker);
      const { resources } =
        this.#graph.stages.find(({ name }) => name === assignment.step.stage) ?? {};
      const threads = Math.max(1, Math.floor(free / (this.#waiting.length + 1)));
      worker.computing = { assignment, threads };
      worker.unfinished.set(assignment.step.id, assignment);
      const share = Math.min(
        resources?.memoryBytes ?? Infinity,
        Math.floor((memoryBytes * threads) / cores),
      );
      const { stateFolder } = this.#graph;
      const order: StepOrder = {
        ...assignment.request,
        stateFolder,
        threads,
        memoryBytes: share,
        overwrite,
      };
      worker.process.send(order, () => undefined);
    }
  }

  #start(): Worker {
    const child = fork(entryPoint('workbench/pipelines/step.worker'), {
      cwd: this.#graph.folder,
      execArgv: ENGINE_FLAGS,
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    const worker: Worker = { process: child, unfinished: new Map(), lastWords: '' };
    child.stderr?.on(
      'data',
      (text: Buffer) => (worker.lastWords = (worker.lastWords + String(text)).slice(-2000)),
    );
    child.on('message', (message: WorkerMessage) => {
      if (message.type === 'computed') {
        worker.computing = undefined;
        return this.#dispatch();
      }
      worker.unfinished.get(message.id)?.settle(message.performance);
      worker.unfinished.delete(message.id);
    });
    child.on('error', (error) => this.#bury(worker, error.message));
    child.on('exit', (code, signal) => this.#bury(worker, signal ?? `exit code ${code}`));
    this.#workers.add(worker);
    return worker;
  }

  #bury(worker: Worker, cause: string): void {
    if (!this.#workers.delete(worker) || this.#isClosed) return;
    for (const assignment of worker.unfinished.values()) {
      if (assignment === worker.computing?.assignment || !worker.computing) assignment.crashes++;
      if (assignment.crashes <= MOST_CRASHES) {
        this.#enqueue(assignment);
        continue;
      }
      const hint =
        /^.*(error|panicked).*$/im.exec(worker.lastWords)?.[0] ?? 'It may have run out of memory.';
      const error = `Its process died ${assignment.crashes} times (${cause}). ${hint}`;
      try {
        recordFailure(this.#graph, assignment.step, 'failed', error);
      } finally {
        assignment.settle({ state: 'failed', outputs: [], error });
      }
    }
    this.#dispatch();
  }

  /** Whatever a worker was writing has no name yet, and is cleared away when it dies. */
  async close(): Promise<void> {
    this.#isClosed = true;
    const ends = [...this.#workers].map(
      ({ process: child }) =>
        new Promise((ended) =>
          child.once('exit', ended).kill('SIGKILL') ? undefined : ended(null),
        ),
    );
    await Promise.all(ends);
  }
}
