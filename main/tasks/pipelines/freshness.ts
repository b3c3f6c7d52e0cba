import { isAbsolute } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { glanceAt, hashOf } from '../../formats/pipeline/file-state.ts';
import type { FileState, StepRecord } from '../../formats/pipeline/step-record.ts';
import { spelt } from '../../formats/text/spelling.ts';

type Glance = ReturnType<typeof glanceAt>;

/** What a run knows of its files. Each is looked at once, and read only if its stamp is new. */
export class KnownFiles {
  readonly #folder: string;
  readonly #checkpoint: () => void;
  readonly #glances = new Map<string, Glance>();
  readonly #states = new Map<string, FileState>();
  /** Intermediates that are gone, but could be made again as they were. */
  readonly deleted = new Map<string, FileState>();

  constructor(folder: string, checkpoint: () => void) {
    this.#folder = folder;
    this.#checkpoint = checkpoint;
  }

  locate(path: string): string {
    return isAbsolute(path) ? path : `${this.#folder}/${path}`;
  }

  /** The state of a file as it is now, given one that it has had. */
  now(recorded: FileState): FileState | undefined {
    const { path } = recorded;
    const known = this.known(path);
    if (known) return known;
    try {
      const glance = this.#glances.get(path) ?? glanceAt(this.locate(path));
      this.#glances.set(path, glance);
      if (!glance) return undefined;
      const isUntouched = glance.stamp === recorded.stamp;
      if (!isUntouched && glance.sizeBytes !== recorded.sizeBytes)
        return { path, ...glance, hash: '' };
      const state = isUntouched
        ? recorded
        : { path, ...glance, hash: hashOf(this.locate(path), this.#checkpoint) };
      this.#states.set(path, state);
      return state;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code) return undefined;
      throw error;
    }
  }

  known(path: string): FileState | undefined {
    return this.#states.get(path) ?? this.deleted.get(path);
  }

  learn(state: FileState): void {
    this.#states.set(state.path, state);
    this.deleted.delete(state.path);
  }

  noteDeleted(state: FileState): void {
    this.#states.delete(state.path);
    this.deleted.set(state.path, state);
  }
}

export interface Wanted {
  task: string;
  parameters: Record<string, unknown>;
  /** Leaving a parameter out is the same as giving its default. */
  defaults: Record<string, unknown>;
  mayLackOutputs: boolean;
}

function changedParameter(
  recorded: StepRecord['parameters'],
  { parameters, defaults }: Wanted,
): string | undefined {
  if (JSON.stringify(recorded) === JSON.stringify(parameters)) return undefined;
  return Object.keys({ ...recorded, ...parameters }).find(
    (name) =>
      !isDeepStrictEqual(recorded[name] ?? defaults[name], parameters[name] ?? defaults[name]),
  );
}

const UNFINISHED = {
  running: 'it was interrupted',
  failed: 'it failed',
  blocked: 'it lacked an input',
};

/** Why a step has to run, or nothing if what it wrote still holds. */
export function reasonToRun(
  record: StepRecord | undefined,
  wanted: Wanted,
  files: KnownFiles,
): string | undefined {
  if (!record) return 'it has not run';
  if (record.state !== 'done') return UNFINISHED[record.state];
  if (record.task !== wanted.task) return 'its task changed';
  const parameter = changedParameter(record.parameters, wanted);
  if (parameter) return `${spelt(parameter, '_')} changed`;
  for (const input of record.inputs) {
    const now = files.now(input);
    if (now?.hash !== input.hash) return `${input.path} ${now ? 'changed' : 'is missing'}`;
  }
  for (const output of record.outputs) {
    const now = files.now(output);
    if (now ? now.hash !== output.hash : !wanted.mayLackOutputs) {
      return `${output.path} ${now ? 'was altered' : 'is missing'}`;
    }
  }
  return undefined;
}

/** The record with today's stamps, if files were copied or touched, so that they are not read again. */
export function restamped(record: StepRecord, files: KnownFiles): StepRecord | undefined {
  const now = (state: FileState): FileState => files.known(state.path) ?? state;
  const isNew = (state: FileState): boolean => now(state).stamp !== state.stamp;
  if (!record.inputs.some(isNew) && !record.outputs.some(isNew)) return undefined;
  return { ...record, inputs: record.inputs.map(now), outputs: record.outputs.map(now) };
}
