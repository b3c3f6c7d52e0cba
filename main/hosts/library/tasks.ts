import type { Warn } from '../../science/errors.ts';
import type { Progress, Resources } from '../../workbench/jobs/runner.ts';

export interface TaskOptions extends Resources {
  overwrite?: boolean;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  warn?: Warn;
}

/**
 * Runs any command on the worker pool, and returns what its `--json` prints. Parameters are the
 * command's arguments and flags, in camel case.
 */
export async function runTask(
  name: string,
  parameters: Record<string, unknown>,
  options: TaskOptions = {},
): Promise<Record<string, unknown>> {
  const { Runner } = await import('../../workbench/jobs/runner.ts');
  const runner = new Runner(options);
  try {
    const { overwrite, signal, onProgress, warn: onWarning } = options;
    const { result } = await runner.run(name, parameters, {
      overwrite,
      signal,
      onProgress,
      onWarning,
    });
    return { ...result };
  } finally {
    await runner.close();
  }
}
