import { type Command, InvalidArgumentError } from 'commander';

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
  const match = /^(\d+\.?\d*|\.\d+)\s*([kmgt])(i?)b?$/i.exec(text.trim());
  if (!match || Number(match[1]) === 0) {
    throw new InvalidArgumentError('Expected a size with its unit, such as 500MB or 2GB.');
  }
  const power = 'kmgt'.indexOf(match[2].toLowerCase()) + 1;
  return Math.round(Number(match[1]) * (match[3] ? 1024 : 1000) ** power);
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
