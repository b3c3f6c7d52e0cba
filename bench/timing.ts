import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installedPath } from '../native/installation.ts';
import { PEER_SCRIPTS, peerPython, peerVariables } from './peer-environment.ts';
import type { Timing } from './scenario.ts';

// Each side runs in a process of its own, so that the peak memory is that side's alone.

function reportOf(
  program: string,
  words: string[],
  runs: number,
  variables: NodeJS.ProcessEnv = {},
): Timing {
  const folder = mkdtempSync(join(tmpdir(), 'fringeworks-bench-'));
  const report = join(folder, 'report.json');
  try {
    const env = { ...process.env, ...variables, BENCH_RUNS: String(runs), BENCH_REPORT: report };
    const child = spawnSync(program, words, {
      env,
      encoding: 'utf8',
      maxBuffer: 1e8,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    if (child.status !== 0)
      throw new Error(`${words.join(' ')} failed.\n${child.error?.message ?? child.stderr}`);
    return JSON.parse(readFileSync(report, 'utf8')) as Timing;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs a script in `peers/` that calls `timing.measure`. Start-up is left out. */
export function timePeer(script: string, words: string[], runs: number, apart?: string): Timing {
  return reportOf(peerPython(apart), [join(PEER_SCRIPTS, script), ...words], runs, peerVariables());
}

/** Runs a script of ours, named from `bench/`, that calls `measure`. Start-up is left out. */
export function timeScript(script: string, words: string[], runs: number): Timing {
  return reportOf(process.execPath, [join(import.meta.dirname, script), ...words], runs);
}

/** Runs a task on a warm pool, from reading its inputs to syncing its outputs. */
export function timeTask(task: string, parameters: Record<string, unknown>, runs: number): Timing {
  return timeScript('probes/task.ts', [task, JSON.stringify(parameters)], runs);
}

/** Times whole processes, start-up and all. `start` runs one, such as by `timePeer(…, 1)`. */
export function timeProcesses(start: () => Timing, runs: number): Timing {
  const timings = Array.from({ length: runs }, () => {
    const began = performance.now();
    const { peakBytes } = start();
    return { seconds: (performance.now() - began) / 1000, peakBytes };
  });
  return {
    seconds: timings.map(({ seconds }) => seconds),
    peakBytes: Math.max(...timings.map(({ peakBytes }) => peakBytes)),
  };
}

/** Runs the built command line as a whole process. */
export function timeCommand(words: string[], runs: number): Timing {
  const probe = pathToFileURL(join(import.meta.dirname, 'probes', 'peak-memory.js')).href;
  const command = ['--import', probe, installedPath('bin', 'fringeworks.js'), ...words];
  return timeProcesses(() => reportOf(process.execPath, command, 1), runs);
}
