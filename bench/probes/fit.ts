// Times the chains of `fit` on a warm pool. The search for the peak is left out, as the peer is
// given it, and so are the summary and the images.

import { writeFileSync } from 'node:fs';
import type { ParameterSummary } from '../../main/science/inference/summary.ts';
import type { FitSummary } from '../../main/tasks/sampling/summary.ts';
import { Runner } from '../../main/workbench/jobs/runner.ts';
import type { Timing } from '../scenario.ts';

const [json, output] = process.argv.slice(2);
const runner = new Runner();

interface Run {
  parameters: ParameterSummary[];
  secondsPerThousand: number;
}

async function fit(settings: object): Promise<Run> {
  const began = new Map<string | undefined, number>();
  const { result } = await runner.run(
    'fit',
    { ...(JSON.parse(json) as object), ...settings },
    {
      overwrite: true,
      onProgress: ({ stage }) => began.set(stage, began.get(stage) ?? performance.now()),
    },
  );
  const parameters = Object.values((result as FitSummary).parameters);
  const milliseconds = (began.get('Summarising') ?? NaN) - (began.get('Sampling') ?? NaN);
  const leastEss = Math.min(...parameters.map(({ ess }) => ess));
  return { parameters, secondsPerThousand: milliseconds / leastEss };
}

// A short run has the code compiled, as the peer's is.
await fit({ warmup: 150, draws: 4 });
const runs: Run[] = [];
for (let seed = 1; seed <= Number(process.env.BENCH_RUNS); seed++) runs.push(await fit({ seed }));
await runner.close();

const pooled = runs[0].parameters.map((_, index) => {
  const average = (of: (one: ParameterSummary) => number): number =>
    runs.reduce((sum, { parameters }) => sum + of(parameters[index]), 0) / runs.length;
  const mean = average((one) => one.mean);
  return { mean, sd: Math.sqrt(average((one) => one.sd ** 2 + (one.mean - mean) ** 2)) };
});
writeFileSync(output, JSON.stringify(pooled));
const report: Timing = {
  seconds: runs.map(({ secondsPerThousand }) => secondsPerThousand),
  peakBytes: 1024 * process.resourceUsage().maxRSS,
};
writeFileSync(process.env.BENCH_REPORT ?? '', JSON.stringify(report));
