import type { Command } from 'commander';
import { UsageError } from '../../science/errors.ts';
import { shellWord } from '../../tasks/framework/command-line.ts';
import { labelled } from '../../tasks/framework/wording.ts';
import type { PipelineFromLineage } from '../../workbench/pipelines/from-lineage.ts';
import { addSharedOptions, type SharedOptions } from './shared-options.ts';
import { commandNamed } from './task-command.ts';
import { runInTerminal } from './terminal.ts';

const EXAMPLE =
  "fringeworks pipeline from flagged.uvh5 --project my-project --files 'raw/*/*.uvh5' -o pipeline.yaml";

function report({ output, steps }: PipelineFromLineage): string {
  const table = labelled(
    steps.map(({ name, per }) => [name, per === 'all' ? 'once' : `per ${per}`]),
  );
  return `${table}\nWrote ${output}. Check it with: fringeworks run ${shellWord(output)} --dry-run`;
}

async function pipelineFrom(
  result: string,
  options: SharedOptions & { output: string; files?: string },
): Promise<void> {
  const { project: folder, output, files, overwrite } = options;
  if (folder === undefined) throw new UsageError('--project is required: it holds the lineage.');
  await runInTerminal({ name: 'pipeline from', report }, options, async () => {
    const { Project } = await import('../../workbench/project/project.ts');
    const { writePipelineFromLineage } = await import('../../workbench/pipelines/from-lineage.ts');
    const project = Project.open(folder);
    return writePipelineFromLineage(project, { result, output, files, overwrite }).finally(() =>
      project.close(),
    );
  });
}

/** No task, since it reads the project. */
export function addPipelineFromCommand(program: Command): void {
  const command = commandNamed(program, 'pipeline from')
    .description("Write the runs that led to one of a project's results as a pipeline")
    .argument('<result>', 'a file that a run in the --project made')
    .option('-o, --output <file>', 'the new pipeline', 'pipeline.yaml')
    .option(
      '--files <pattern>',
      "the raw files to run on, from the pipeline's folder; by default the result's own",
    )
    .addHelpText('after', `\nExample:\n  ${EXAMPLE}`);
  addSharedOptions(command).action((result: string) => pipelineFrom(result, command.opts()));
}
