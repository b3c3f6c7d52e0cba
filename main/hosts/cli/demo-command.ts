import type { Command } from 'commander';
import { shellWord } from '../../tasks/framework/command-line.ts';
import type { Demo } from '../../workbench/demo/demo.ts';
import type { Runner } from '../../workbench/jobs/runner.ts';
import { addSharedOptions, type SharedOptions } from './shared-options.ts';
import { runInTerminal } from './terminal.ts';

export const DEMO_EXAMPLE = 'fringeworks demo -o my-demo';

function report({ project, files, binned }: Demo): string {
  const made = files.map((file) => `Simulated ${file}`);
  return [
    ...made,
    `Calibrated corrupted nights, and binned them in ${binned}`,
    `Open it with: fringeworks ${shellWord(project)}`,
  ].join('\n');
}

/** The demo holds its own runs. Another project gets one run, with the demo's files as outputs. */
async function recordIn(folder: string, runner: Runner, result: Demo): Promise<void> {
  const { recordResult, withRecorder } = await import('../../workbench/recorded-run.ts');
  const request = { task: 'demo', parameters: { output: result.project } };
  await withRecorder(folder, runner, (recorder) => {
    const id = recorder.project.runs.begin(request, { inputs: [], outputs: [] });
    return recordResult(recorder, id, { report }, { result, inputs: [], outputs: result.files });
  });
}

async function demo(options: SharedOptions & { output: string }): Promise<void> {
  await runInTerminal({ name: 'demo', report }, options, async (runner, jobOptions) => {
    const { buildDemo } = await import('../../workbench/demo/demo.ts');
    const result = await buildDemo(runner, options.output, jobOptions);
    if (options.project !== undefined) await recordIn(options.project, runner, result);
    return result;
  });
}

export function addDemoCommand(program: Command): void {
  const command = program
    .command('demo')
    .description(
      'Build the demo project: the bright sources, simulated for HERA and the MWA, and HERA nights calibrated and binned',
    )
    .requiredOption('-o, --output <folder>', 'the project to make')
    .addHelpText('after', `\nExample:\n  ${DEMO_EXAMPLE}`);
  addSharedOptions(command).action(() => demo(command.opts()));
}
