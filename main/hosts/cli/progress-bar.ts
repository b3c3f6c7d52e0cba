import { formatDuration } from '../../tasks/framework/wording.ts';
import type { Progress } from '../../workbench/jobs/runner.ts';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** A quick job shows nothing; a log gets a line now and then instead of a bar. */
const TERMINAL_DELAY_MS = 300;
const LOG_INTERVAL_MS = 5000;

export interface ProgressBar {
  update(progress: Progress): void;
  warn(message: string): void;
  clear(): void;
}

export function progressBar(
  name: string,
  stream: NodeJS.WriteStream = process.stderr,
): ProgressBar {
  let quietUntil = performance.now() + (stream.isTTY ? TERMINAL_DELAY_MS : LOG_INTERVAL_MS);
  const clear = (): void => {
    if (stream.isTTY) stream.write(CLEAR_LINE);
  };
  return {
    update({ fraction, stage = name, secondsLeft }) {
      if (performance.now() < quietUntil) return;
      const left =
        secondsLeft === undefined ? '' : `, ${formatDuration(Math.ceil(secondsLeft))} left`;
      const status = `${Math.floor(100 * fraction)} %${left}`;
      if (stream.isTTY) {
        const bar = '█'
          .repeat(Math.max(0, Math.round(fraction * BAR_WIDTH)))
          .padEnd(BAR_WIDTH, '░');
        stream.write(`${CLEAR_LINE}${stage} ${bar} ${status}`);
      } else {
        quietUntil = performance.now() + LOG_INTERVAL_MS;
        stream.write(`${stage}: ${status}\n`);
      }
    },
    warn(message) {
      clear();
      stream.write(`Warning: ${message}\n`);
    },
    clear,
  };
}
