// season.ts PIPELINE run|loop: a run on every core, or its tasks called one after another.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { ignoreWarnings } from '../../main/science/errors.ts';
import { loadPipeline } from '../../main/tasks/pipelines/load.ts';
import type { RunSummary } from '../../main/tasks/pipelines/summary.ts';
import { runInline } from '../../main/tasks/pipelines/testing/season.ts';
import { Runner } from '../../main/workbench/jobs/runner.ts';
import type { Timing } from '../scenario.ts';

const [pipeline, how] = process.argv.slice(2);
const workerPeaks = new Map<string, number>();

/** Only Linux tells of them. */
function noteWorkerPeaks(): void {
  for (const thread of existsSync('/proc/self/task') ? readdirSync('/proc/self/task') : []) {
    try {
      const children = readFileSync(`/proc/self/task/${thread}/children`, 'utf8').match(/\d+/g);
      for (const child of children ?? []) {
        const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child}/status`, 'utf8'));
        if (peak) workerPeaks.set(child, 1024 * Number(peak[1]));
      }
    } catch {
      // It has just ended.
    }
  }
}

async function run(): Promise<number> {
  const start = performance.now();
  const runner = new Runner();
  const watch = setInterval(noteWorkerPeaks, 250);
  const { steps, failures } = (await runner.run('run', { pipeline })).result as RunSummary;
  clearInterval(watch);
  await runner.close();
  if (steps.failed > 0) throw new Error(JSON.stringify(failures[0]));
  return performance.now() - start;
}

async function loop(): Promise<number> {
  const { steps, folder } = await loadPipeline(pipeline, ignoreWarnings);
  process.chdir(folder);
  const start = performance.now();
  for (const { task, parameters } of steps) await runInline(task, parameters);
  return performance.now() - start;
}

const seconds = [(await (how === 'run' ? run() : loop())) / 1000];
const ownPeak = 1024 * process.resourceUsage().maxRSS;
const peakBytes = [...workerPeaks.values()].reduce((sum, peak) => sum + peak, ownPeak);
writeFileSync(
  process.env.BENCH_REPORT ?? '',
  JSON.stringify({ seconds, peakBytes } satisfies Timing),
);
