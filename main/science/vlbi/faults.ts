import { InputError } from '../errors.ts';

/** The keys and list positions that lead to a part of a model. */
export type KeyPath = (string | number)[];

/** A fault in one part of a model, which a model file can turn into a line number. */
export class ModelFault extends InputError {
  readonly path: KeyPath;
  readonly reason: string;

  constructor(path: KeyPath, reason: string) {
    super(`${path.join('.')}: ${reason}`);
    this.path = path;
    this.reason = reason;
  }
}

/** Runs `action`, and lays any fault of the input at `path`. */
export function blamingKey<T>(path: KeyPath, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof ModelFault || !(error instanceof InputError)) throw error;
    throw new ModelFault(
      path,
      error.message.replace(/^[A-Z](?=[a-z ])/, (c) => c.toLowerCase()),
    );
  }
}
