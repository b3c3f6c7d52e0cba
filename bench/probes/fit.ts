// Times the chains of `fit` on a warm pool. The search for the peak is left out, as the peer is
// given it, and so are the summary and the images.

import { writeFileSync } from 'node:fs';
import type { FitSummary } from '../../main/tasks/sampling/summary.ts';
import { Runner } from '../../main/workbench/jobs/runner.ts';
import type { Timing } from '../scenario.ts';

const [json, output] = process.argv.slice(2);
const runner = new Runner();

async function secondsPerThousand(seed: number): Promise<number> {
  const began = new Map<string | undefined, number>();
  const { result } = await runner.run(
    'fit',
    { ...(JSON.parse(json) as object), seed },
    {
      overwrite: true,
      onProgress: ({ stage }) => began.set(stage, began.get(stage) ?? performance.now()),
    },
  );
  const parameters = Object.values((result as FitSummary).parameters);
  writeFileSync(output, JSON.stringify(parameters));
  const milliseconds = (began.get('Summarising') ?? NaN) - (began.get('Sampling') ?? NaN);
  return milliseconds / Math.min(...parameters.map(({ ess }) => ess));
}

await secondsPerThousand(0);
const seconds: number[] = [];
for (let seed = 1; seed <= Number(process.env.BENCH_RUNS); seed++)
  seconds.push(await secondsPerThousand(seed));
await runner.close();
const report: Timing = { seconds, peakBytes: 1024 * process.resourceUsage().maxRSS };
writeFileSync(process.env.BENCH_REPORT ?? '', JSON.stringify(report));
