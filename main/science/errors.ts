/** Where in a user's file a fault lies. */
export interface Place {
  file: string;
  line?: number;
  /** Such as `column "E"`, `HDU 2` or `Header/time_array`. */
  part?: string;
}

export function describePlace({ file, line, part }: Place): string {
  const lineText = line === undefined ? undefined : `line ${line}`;
  return [file, lineText, part].filter(Boolean).join(', ');
}

/**
 * A fault that the user can mend. It is shown as its message alone, so the message says what was
 * expected, what was found and what to do.
 */
export class InputError extends Error {
  override name = 'InputError';

  constructor(cause: string, place?: Place) {
    super(place ? `${describePlace(place)}: ${cause}` : cause);
  }
}

/** A parameter that is missing or malformed, whatever the files hold. */
export class UsageError extends InputError {
  override name = 'UsageError';
}

export class CancelledError extends Error {
  override name = 'CancelledError';

  constructor() {
    super('Cancelled.');
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Told of something doubtful that does not stop the work. */
export type Warn = (message: string) => void;

export const ignoreWarnings: Warn = () => undefined;
