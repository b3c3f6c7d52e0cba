import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { interruption } from './interruption.ts';
import { serveUntilInterrupted } from './serve-command.ts';
import { addSharedOptions, type SharedOptions } from './shared-options.ts';

/** A word that names nothing and does not look like a path is taken for a mistyped command. */
export function meansOpen([first]: string[]): boolean {
  if (first === undefined) return true;
  if (first.startsWith('-')) return !/^(-h|--help|-V|--version)$/.test(first);
  return existsSync(first) || /[/\\]/.test(first);
}

async function open(project: string | undefined, options: SharedOptions): Promise<void> {
  const { showWindow } = await import('../electron/launcher.ts');
  const given = project ?? options.project;
  const paths = given === undefined ? [] : [resolve(given)];
  const request = { paths, threads: options.threads, memoryBytes: options.memory };
  const obstacle = await showWindow(request, interruption());
  if (!obstacle) return;
  process.stderr.write(`${obstacle}, so open this address in a browser:\n`);
  await serveUntilInterrupted(given, options);
}

/** `fringeworks [PROJECT]`, with no command. */
export function addOpenAction(program: Command): void {
  addSharedOptions(program.argument('[project]')).action((project: string | undefined) =>
    open(project, program.opts()),
  );
}
