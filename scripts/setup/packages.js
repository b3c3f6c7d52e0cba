import { existsSync } from 'node:fs';
import { inRoot, npm, readJson, say, ScriptError, TO_STANDARD_ERROR } from './commands.js';
import { exclusively } from './lock.js';

/** npm's own record of what it has put in node_modules, written when it has finished. */
const INSTALLED = inRoot('node_modules', '.package-lock.json');

function isInstalled() {
  if (!existsSync(INSTALLED)) return false;
  const installed = readJson(INSTALLED).packages;
  return Object.entries(readJson(inRoot('package-lock.json')).packages).every(
    ([path, { version, optional, devOptional }]) =>
      path === '' ||
      installed[path]?.version === version ||
      (!installed[path] && (optional || devOptional)),
  );
}

/** No package needs its install script, and leaving them out spares the user Python and C++. */
export function installPackages() {
  return exclusively('packages', () => {
    if (isInstalled()) return;
    say('Installing packages.');
    const verb = existsSync(INSTALLED) ? ['install', '--no-save'] : ['ci'];
    const wanted = ['--include=dev', '--include=optional', '--ignore-scripts'];
    const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
    if (!npm([...verb, ...wanted, ...quiet], TO_STANDARD_ERROR)) {
      throw new ScriptError('npm could not install the packages; its reason is above.');
    }
  });
}
