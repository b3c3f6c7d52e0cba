import { type JobOptions, Runner } from '../../workbench/jobs/runner.ts';
import { interruption } from './interruption.ts';
import { progressBar } from './progress-bar.ts';
import type { SharedOptions } from './shared-options.ts';

/** Gives `work` the workers, a progress bar and Ctrl-C, and prints its result. */
export async function runInTerminal<Result extends object>(
  { name, report }: { name: string; report: (result: Result) => string },
  options: SharedOptions,
  work: (runner: Runner, jobOptions: JobOptions) => Promise<Result>,
): Promise<Result> {
  const runner = new Runner({ threads: options.threads, memoryBytes: options.memory });
  const bar = progressBar(name);
  try {
    const result = await work(runner, {
      overwrite: options.overwrite,
      signal: interruption(),
      onProgress: bar.update,
      onWarning: bar.warn,
    }).finally(bar.clear);
    process.stdout.write(`${options.json ? JSON.stringify(result, null, 2) : report(result)}\n`);
    return result;
  } finally {
    await runner.close();
  }
}
