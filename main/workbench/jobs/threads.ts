import type { MessagePort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { CancelledError } from '../../science/errors.ts';
import { entryPoint } from '../../tasks/framework/modules.ts';
import { type CancelFlag, type Outcome, raise, unwrap } from './messages.ts';

const PRIORITIES = ['view', 'interactive', 'batch'] as const;

/** Most urgent first. Work of one priority runs in the order it came. */
export type Priority = (typeof PRIORITIES)[number];

/** How long cancelled work has to reach a checkpoint before its thread is ended. */
const GRACE_MS = 500;
const IDLE_MS = 120_000;

/** V8's default lets each thread keep some hundred megabytes for short-lived objects alone. */
const YOUNG_GENERATION_MB = 12;

interface Ticket {
  priority: Priority;
  signal: AbortSignal;
  transfer?: MessagePort[];
}

/** Worker threads running one script, with priorities and cancellation. They start on first use. */
export class Threads {
  readonly #script: string;
  readonly #count: number;
  readonly #startTogether: boolean;
  readonly #idleMs: number;
  readonly #waiting: Record<Priority, Set<() => void>> = {
    view: new Set(),
    interactive: new Set(),
    batch: new Set(),
  };
  #busy = 0;
  #piscina?: Piscina;

  /** @param script an entry point, by its path under `main/` */
  constructor(script: string, count: number, { startTogether = false, idleMs = IDLE_MS } = {}) {
    this.#script = script;
    this.#count = count;
    this.#startTogether = startTogether;
    this.#idleMs = idleMs;
  }

  #takeSlot({ priority, signal }: Ticket): Promise<void> {
    if (signal.aborted) return Promise.reject(new CancelledError());
    if (this.#busy < this.#count) {
      this.#busy++;
      return Promise.resolve();
    }
    return new Promise((resolve, reject) => {
      const admit = (): void => {
        signal.removeEventListener('abort', leave);
        resolve();
      };
      const leave = (): void => {
        this.#waiting[priority].delete(admit);
        reject(new CancelledError());
      };
      this.#waiting[priority].add(admit);
      signal.addEventListener('abort', leave, { once: true });
    });
  }

  #passSlotOn(): void {
    for (const priority of PRIORITIES) {
      for (const admit of this.#waiting[priority]) {
        this.#waiting[priority].delete(admit);
        return admit();
      }
    }
    this.#busy--;
  }

  #pool(): Piscina {
    this.#piscina ??= new Piscina({
      filename: entryPoint(this.#script),
      minThreads: this.#startTogether ? this.#count : 0,
      maxThreads: this.#count,
      idleTimeout: this.#idleMs,
      atomics: 'disabled',
      recordTiming: false,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    }).on('error', () => {
      // A worker that dies while idle is replaced; one that dies at work fails its own request.
    });
    return this.#piscina;
  }

  async run(request: { cancelFlag: CancelFlag }, ticket: Ticket): Promise<unknown> {
    await this.#takeSlot(ticket);
    const { signal, transfer: transferList } = ticket;
    const termination = new AbortController();
    let grace: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      raise(request.cancelFlag);
      grace = setTimeout(() => termination.abort(), GRACE_MS);
    };
    signal.addEventListener('abort', cancel, { once: true });
    try {
      if (signal.aborted) throw new CancelledError();
      return unwrap(
        (await this.#pool().run(request, { signal: termination.signal, transferList })) as Outcome,
      );
    } catch (error) {
      throw signal.aborted ? new CancelledError() : error;
    } finally {
      signal.removeEventListener('abort', cancel);
      clearTimeout(grace);
      this.#passSlotOn();
    }
  }

  async close(): Promise<void> {
    await this.#piscina?.destroy();
  }
}
