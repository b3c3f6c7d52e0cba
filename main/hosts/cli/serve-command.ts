import { type Command, InvalidArgumentError } from 'commander';
import { interruption } from './interruption.ts';
import { progressBar } from './progress-bar.ts';
import { addSharedOptions, type SharedOptions } from './shared-options.ts';

export const SERVE_EXAMPLE = 'fringeworks serve my-project --port 8080';

const HIGHEST_PORT = 65_535;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 0 to ${HIGHEST_PORT}.`);
}

/** The address is the first line of standard output. */
export async function serveUntilInterrupted(
  project: string | undefined,
  options: SharedOptions & { port?: number },
  preface?: string,
): Promise<void> {
  const signal = interruption();
  const { serveProject } = await import('../serve/serve-project.ts');
  const warnings: string[] = [];
  await serveProject({
    project: project ?? options.project,
    port: options.port,
    threads: options.threads,
    memoryBytes: options.memory,
    signal,
    onWarning: (message) => warnings.push(message),
    onReady(serving) {
      if (preface) process.stderr.write(`${preface}\n`);
      process.stdout.write(`${options.json ? JSON.stringify(serving) : serving.url}\n`);
      warnings.forEach(progressBar('serve').warn);
      if (process.stderr.isTTY) process.stderr.write(`Serving ${serving.project}. Ctrl-C stops.\n`);
    },
  });
}

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('Serve the application to a browser on this machine, or through an SSH tunnel')
    .argument('[project]', 'a project, or a new folder for one (default: the last, or the demo)')
    .option('--port <number>', 'the port on 127.0.0.1; 0 takes a free one', parsePort)
    .addHelpText('after', `\nExample:\n  ${SERVE_EXAMPLE}`);
  addSharedOptions(command).action((project: string | undefined) =>
    serveUntilInterrupted(project, command.opts()),
  );
}
