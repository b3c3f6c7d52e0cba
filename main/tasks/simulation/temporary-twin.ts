import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { z } from 'zod';
import type { Job } from '../framework/task.ts';
import twin from '../twin.task.ts';

/**
 * Simulates a twin into a file that lasts for one action. The task that calls this lists
 * `simulatePiece` among its blocks.
 */
export async function withTemporaryTwin<Result>(
  given: Omit<z.input<typeof twin.parameters>, 'output'>,
  job: Job,
  action: (path: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'fringeworks-twin-'));
  try {
    const output = join(folder, 'twin.uvh5');
    await twin.run(twin.parameters.parse({ ...given, output }), { ...job, output: (path) => path });
    return await action(output);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
