#!/usr/bin/env node
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { handOver, isNodeRecent, NO_RECENT_NODE, recentNode } from './runtime.js';

const commandLine = new URL('../dist/main/hosts/cli/main.js', import.meta.url);

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

if (!existsSync(commandLine)) {
  const root = fileURLToPath(new URL('..', import.meta.url));
  fail(`Fringeworks is not built yet: run "npm run build" in ${root}.`);
} else if (isNodeRecent) {
  // Worker threads learn of the cache from the environment.
  const { directory } = module.enableCompileCache();
  if (directory) process.env.NODE_COMPILE_CACHE ??= directory;
  await import(commandLine.href);
} else {
  const node = recentNode();
  if (node) handOver(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)]);
  else fail(NO_RECENT_NODE);
}
