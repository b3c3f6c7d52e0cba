// The simulate task from its inputs in memory to its output file, as its own profile times it.
import { writeFileSync } from 'node:fs';
import type { Profile } from '../../main/tasks/simulation/profile.ts';
import { Runner } from '../../main/workbench/jobs/runner.ts';
import type { Timing } from '../scenario.ts';

const parameters = { ...(JSON.parse(process.argv[2]) as object), profile: true };
const runner = new Runner();
const seconds: number[] = [];
while (seconds.length <= Number(process.env.BENCH_RUNS)) {
  const { result } = await runner.run('simulate', parameters, { overwrite: true });
  seconds.push((result as { profile: Profile }).profile.seconds.simulating);
}
await runner.close();
const peakBytes = 1024 * process.resourceUsage().maxRSS;
const report: Timing = { seconds: seconds.slice(1), peakBytes };
writeFileSync(process.env.BENCH_REPORT ?? '', JSON.stringify(report));
