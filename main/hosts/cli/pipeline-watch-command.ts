import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { CancelledError, InputError } from '../../science/errors.ts';
import { loadTask } from '../../tasks/framework/catalogue.ts';
import type { Watch, WatchReport } from '../../workbench/api/types.ts';
import { type FinishedJob, Runner } from '../../workbench/jobs/runner.ts';
import { DEFAULT_SETTLE_SECONDS, watchPipeline } from '../../workbench/watching/watch.ts';
import { interruption } from './interruption.ts';
import { progressBar } from './progress-bar.ts';
import { addSharedOptions, type SharedOptions } from './shared-options.ts';
import { commandNamed } from './task-command.ts';

type WatchOptions = SharedOptions & Omit<Watch, 'pipeline'>;

function parseSeconds(text: string): number {
  if (/^\d+\.?\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a number of seconds, such as 10.');
}

/** Says each thing once, for as long as it holds. A fault at the first look ends the command. */
function narrator(): (report: WatchReport) => void {
  let said: Set<string> | undefined;
  return ({ arriving, lacks, fault }) => {
    if (fault && !said) throw new InputError(fault);
    const lines = [
      'Watching for files. Ctrl-C stops.',
      ...arriving.map(({ path, reason }) => `Waiting for ${path}: ${reason}`),
      ...(lacks ? [`Waiting: ${lacks}`] : []),
      ...(fault ? [`Warning: ${fault}`] : []),
    ];
    for (const line of lines) if (!said?.has(line)) process.stderr.write(`${line}\n`);
    said = new Set(lines);
  };
}

async function runOnce(
  runner: Runner,
  watch: Watch,
  { project, overwrite, json }: SharedOptions,
  signal: AbortSignal,
): Promise<void> {
  const task = await loadTask('run');
  const bar = progressBar('run');
  const options = { overwrite, signal, onProgress: bar.update, onWarning: bar.warn };
  async function start(): Promise<FinishedJob> {
    if (project === undefined) return runner.run(task.name, { ...watch }, options);
    const { startRecordedRun, withRecorder } = await import('../../workbench/recorded-run.ts');
    return withRecorder(
      project,
      runner,
      (recorder) => startRecordedRun(recorder, task, { ...watch }, options).finished,
    );
  }
  try {
    const { result } = await start().finally(bar.clear);
    process.stdout.write(`${json ? JSON.stringify(result) : task.report(result)}\n`);
  } catch (error) {
    if (error instanceof InputError) bar.warn(error.message);
    else if (!(error instanceof CancelledError)) throw error;
  }
}

async function watchUntilInterrupted(pipeline: string, options: WatchOptions): Promise<void> {
  const { on, settleSeconds, keepIntermediates } = options;
  const runner = new Runner({ threads: options.threads, memoryBytes: options.memory });
  const signal = interruption();
  await watchPipeline(
    { pipeline: resolve(pipeline), on, settleSeconds, keepIntermediates },
    { runner, signal, onLook: narrator(), run: (watch) => runOnce(runner, watch, options, signal) },
  ).finally(() => runner.close());
}

/** No task, since it never ends. */
export function addPipelineWatchCommand(program: Command): void {
  const command = commandNamed(program, 'pipeline watch')
    .description('Run a pipeline on each new file once it is complete, until Ctrl-C')
    .argument('<pipeline>', 'the YAML file; its "files" patterns say where to watch')
    .addOption(
      new Option('--on <value>', 'where the steps run')
        .choices(['local', 'slurm', 'makeflow'])
        .default('local'),
    )
    .option(
      '--settle-seconds <number>',
      'how long a file must be unchanged to count as complete',
      parseSeconds,
      DEFAULT_SETTLE_SECONDS,
    )
    .option('--keep-intermediates', 'keep the outputs of intermediate steps')
    .addHelpText('after', '\nExample:\n  fringeworks pipeline watch pipeline.yaml');
  addSharedOptions(command).action((pipeline: string) =>
    watchUntilInterrupted(pipeline, command.opts()),
  );
}
