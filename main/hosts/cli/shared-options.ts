import { type Command, InvalidArgumentError } from 'commander';
import { parseBytes } from '../../formats/text/numbers.ts';

export interface SharedOptions {
  json?: boolean;
  threads?: number;
  /** Bytes. */
  memory?: number;
  overwrite?: boolean;
  project?: string;
}

const MOST_THREADS = 1024;

function parseThreads(text: string): number {
  const threads = Number(text);
  if (Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS) return threads;
  throw new InvalidArgumentError(`Expected a whole number from 1 to ${MOST_THREADS}.`);
}

export function parseMemory(text: string): number {
  const bytes = parseBytes(text);
  if (bytes !== undefined) return bytes;
  throw new InvalidArgumentError('Expected a size with its unit, such as 500MB or 2GB.');
}

/** The options that every command takes. */
export function addSharedOptions(command: Command): Command {
  return command
    .option('--json', 'print the result as one JSON document')
    .option('--threads <count>', 'worker threads (default: every core)', parseThreads)
    .option(
      '--memory <size>',
      'memory budget, such as 2GB (default: a quarter of RAM)',
      parseMemory,
    )
    .option('--overwrite', 'replace outputs that already exist')
    .option('--project <folder>', 'record the run in this project');
}
