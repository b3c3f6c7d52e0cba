import type { z } from 'zod';
import type { Job } from '../framework/task.ts';
import twin from '../twin.task.ts';

/**
 * Simulates a twin into a scratch file, which the caller sees to. The task that calls this lists
 * the twin's blocks among its own.
 */
export async function writeTemporaryTwin(
  given: Omit<z.input<typeof twin.parameters>, 'output'>,
  path: string,
  job: Job,
): Promise<void> {
  const parameters = twin.parameters.parse({ ...given, output: 'twin.uvh5' });
  await twin.run(parameters, { ...job, output: () => path });
}
