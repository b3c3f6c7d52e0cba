import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../../science/errors.ts';
import { interruption } from './interruption.ts';
import { serveUntilInterrupted } from './serve-command.ts';
import { addSharedOptions, type SharedOptions } from './shared-options.ts';

/** A word that names nothing and does not look like a path is taken for a mistyped command. */
const isPath = (word: string): boolean => existsSync(word) || /[/\\]/.test(word);

/** @param words a command line that does not start with a command */
export function meansOpen(words: string[]): boolean {
  if (words.some((word) => ['-h', '--help'].includes(word))) return false;
  return words.length === 0 || words[0].startsWith('-') || isPath(words[0]);
}

async function open(project: string | undefined, options: SharedOptions): Promise<void> {
  if (project !== undefined && !isPath(project)) {
    throw new UsageError(
      `Expected a project, found "${project}". A command goes before its options.`,
    );
  }
  const { showWindow } = await import('../electron/launcher.ts');
  const given = project ?? options.project;
  const paths = given === undefined ? [] : [resolve(given)];
  const request = { paths, threads: options.threads, memoryBytes: options.memory };
  const obstacle = await showWindow(request, interruption());
  if (!obstacle) return;
  await serveUntilInterrupted(given, options, `${obstacle}, so open this address in a browser:`);
}

/** `fringeworks [PROJECT]`, with no command. */
export function addOpenAction(program: Command): void {
  addSharedOptions(program.argument('[project]')).action((project: string | undefined) =>
    open(project, program.opts()),
  );
}
