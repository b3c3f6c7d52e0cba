import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { NO_RECENT_NODE, recentNode } from '../../bin/runtime.js';

// The scripts run on Node 20 with nothing installed, and start every tool under Node 24.

const OLDEST_NODE = 20;

export const ROOT = dirname(dirname(dirname(fileURLToPath(import.meta.url))));

export const inRoot = (...parts) => join(ROOT, ...parts);

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Shown as its message alone. */
export class ScriptError extends Error {}

/** Progress goes to standard error, so that a command's own output stays clean. */
export const say = (message) => console.error(message);

export async function script(main) {
  try {
    if (parseInt(process.versions.node) < OLDEST_NODE) {
      throw new ScriptError(
        `Node ${process.versions.node} is too old: install Node ${OLDEST_NODE} or later from https://nodejs.org.`,
      );
    }
    await main(process.argv.slice(2));
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    say(error.message);
    process.exitCode = 1;
  }
}

export function toolNode() {
  const node = recentNode();
  if (!node) throw new ScriptError(NO_RECENT_NODE);
  return node;
}

/** rustup's folder is searched too, for a shell that was opened before Rust was installed. */
function spawnInRoot(command, words, { env, ...options }) {
  const cargoFolder = join(process.env.CARGO_HOME ?? join(homedir(), '.cargo'), 'bin');
  const pathName = Object.keys(process.env).find((name) => /^path$/i.test(name)) ?? 'PATH';
  const path = [process.env[pathName], cargoFolder].join(delimiter);
  const environment = { ...process.env, [pathName]: path, ...env };
  return spawnSync(command, words, { cwd: ROOT, encoding: 'utf8', env: environment, ...options });
}

/** What a command prints, or undefined if it is absent or fails. */
export function outputOf(command, words, options = {}) {
  const { status, stdout } = spawnInRoot(command, words, options);
  return status === 0 ? stdout : undefined;
}

/** Runs a command in view of the user, and tells whether it succeeded. */
export function succeeds(command, words, options = {}) {
  const { status, signal, error } = spawnInRoot(command, words, { stdio: 'inherit', ...options });
  if (signal === 'SIGINT') throw new ScriptError('Cancelled.');
  if (error?.code === 'ENOENT') say(`${command} is missing.`);
  return status === 0;
}

/** For steps of the set-up, whose output must not mix with that of the command that follows. */
export const TO_STANDARD_ERROR = { stdio: ['ignore', 2, 2] };

/** Runs the executable of an installed package, such as `tsc` of `typescript`. */
export function packageTool(name, words, options) {
  const folder = inRoot('node_modules', name);
  const { bin } = readJson(join(folder, 'package.json'));
  const file = typeof bin === 'string' ? bin : Object.values(bin)[0];
  return succeeds(toolNode(), [join(folder, file), ...words], options);
}

/** The npm that started us, where one did. On Windows the plain command needs a shell. */
export function npm(words, options) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith('npm-cli.js') && existsSync(cli)) {
    return succeeds(process.execPath, [cli, ...words], options);
  }
  return succeeds('npm', words, { shell: process.platform === 'win32', ...options });
}

/** Runs every check, even after one has failed, and then names those that did. */
export async function runChecks(checks, chosen = []) {
  const stranger = chosen.find((name) => !(name in checks));
  if (stranger) {
    throw new ScriptError(
      `Expected any of ${Object.keys(checks).join(', ')}; found "${stranger}".`,
    );
  }
  const failed = [];
  for (const name of chosen.length > 0 ? chosen : Object.keys(checks)) {
    say(`\n== ${name}`);
    if (!(await checks[name]())) failed.push(name);
  }
  if (failed.length > 0) throw new ScriptError(`\nFailed: ${failed.join(', ')}.`);
}
