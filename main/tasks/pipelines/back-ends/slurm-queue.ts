// Every job of a pipeline has one name, so Slurm's own queue is the record of what was submitted,
// and there is no moment at which a killed runner could lose track of a job.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { InputError } from '../../../science/errors.ts';
import type { Job } from '../../framework/task.ts';
import type { PipelineGraph } from '../graph.ts';
import { ask, pause } from './programs.ts';

export interface QueuedJob {
  /** `array_index`. */
  id: string;
  state: string;
  reason: string;
}

const END_STATES =
  /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)$/;
/** Reasons for waiting that time alone will not remove. */
const OBSTACLES = /held|^Partition|^Invalid|^BadConstraints|PerJob|NeverSatisfied/i;

/** The queue is read less often as a run goes on, but well before Slurm forgets a job (300 s). */
const POLL = { leastMs: 250, mostMs: 30_000, shareOfWait: 0.05 };
const LONGEST_OUTAGE_MS = 15 * 60_000;

const isLive = ({ state }: QueuedJob): boolean => !END_STATES.test(state);

export class SlurmQueue {
  readonly jobName: string;
  /** As last seen, by id. */
  readonly seen = new Map<string, QueuedJob>();
  /** The ids of arrays that are not known to have ended. */
  liveArrays = new Set<string>();
  readonly #job: Job;
  readonly #obstacles = new Set<string>();
  readonly #startedAt = Date.now();

  constructor({ stateFolder }: PipelineGraph, job: Job) {
    const hash = createHash('sha256').update(realpathSync(stateFolder)).digest('hex');
    this.jobName = `fringeworks-${hash.slice(0, 12)}`;
    this.#job = job;
  }

  get #filters(): string[] {
    return [`--user=${process.getuid?.()}`, `--name=${this.jobName}`];
  }

  pause(): Promise<void> {
    const share = POLL.shareOfWait * (Date.now() - this.#startedAt);
    return pause(Math.min(POLL.mostMs, Math.max(POLL.leastMs, share)), this.#job);
  }

  /** A controller that is restarting has not lost its jobs, so silence is waited out. */
  async #listing(): Promise<string> {
    const options = ['--noheader', '--all', '--array', '--states=all', '--format=%F_%K|%T|%r'];
    for (const since = Date.now(); ; await this.pause()) {
      const answer = await ask(['squeue', ...this.#filters, ...options], { job: this.#job });
      if (answer.succeeded) return answer.output;
      if (Date.now() - since < LONGEST_OUTAGE_MS) this.#warnOnce(answer.complaint);
      else
        throw new InputError(`Slurm does not answer (${answer.complaint}). Run this again later.`);
    }
  }

  #warnOnce(obstacle: string): void {
    if (!this.#obstacles.has(obstacle)) this.#job.warn(`Waiting for Slurm: ${obstacle}.`);
    this.#obstacles.add(obstacle);
  }

  async liveJobs(): Promise<QueuedJob[]> {
    const lines = (await this.#listing()).split('\n').filter((line) => line.includes('|'));
    const jobs = lines.map((line) => {
      const [id, state, reason] = line.trim().split('|');
      return { id, state, reason };
    });
    for (const queued of jobs) this.seen.set(queued.id, queued);
    const live = jobs.filter(isLive);
    this.liveArrays = new Set(live.map(({ id }) => id.split('_')[0]));
    for (const { reason } of live) {
      if (OBSTACLES.test(reason))
        this.#warnOnce(`jobs named ${this.jobName} are stuck (${reason})`);
    }
    return live;
  }

  async drain(): Promise<void> {
    while ((await this.liveJobs()).length > 0) await this.pause();
  }

  /** If `work` fails or is cancelled, so are the jobs. */
  async cancellingOnFailure<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      // Those that wait go first, or the end of the others would start them.
      const script = 'scancel --state=PENDING "$@"; scancel "$@"';
      spawnSync('sh', ['-c', script, 'sh', ...this.#filters], { stdio: 'ignore' });
      throw error;
    }
  }
}
