import { writeFileSync } from 'node:fs';
import type { Timing } from '../scenario.ts';

/** Does `work` once to warm up, then times it as often as the harness asks. */
export async function measure(work: () => unknown): Promise<void> {
  await work();
  const seconds: number[] = [];
  while (seconds.length < Number(process.env.BENCH_RUNS)) {
    const start = performance.now();
    await work();
    seconds.push((performance.now() - start) / 1000);
  }
  const report: Timing = { seconds, peakBytes: 1024 * process.resourceUsage().maxRSS };
  writeFileSync(process.env.BENCH_REPORT ?? '', JSON.stringify(report));
}
