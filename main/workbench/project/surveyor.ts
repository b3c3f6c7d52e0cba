import { newCancelFlag } from '../jobs/messages.ts';
import { Threads } from '../jobs/threads.ts';
import type { Survey, SurveyRequest } from './survey.worker.ts';

/** Files come in bursts, and between them the thread's memory is better spent on views. */
const IDLE_MS = 300;

/** Summarises and fingerprints files on a thread of its own, so that no run holds it up. */
export class Surveyor {
  readonly #thread = new Threads('workbench/project/survey.worker', 1, { idleMs: IDLE_MS });
  readonly #closing = new AbortController();

  async survey(paths: string[], { isStrict }: { isStrict: boolean }): Promise<Survey> {
    const request: SurveyRequest = { paths, isStrict, cancelFlag: newCancelFlag() };
    const signal = AbortSignal.any([this.#closing.signal]);
    return (await this.#thread.run(request, { priority: 'interactive', signal })) as Survey;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#thread.close();
  }
}
