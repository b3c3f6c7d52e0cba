import * as fs from 'node:fs';
import { join } from 'node:path';
import {
  inRoot,
  outputOf,
  packageTool,
  say,
  ScriptError,
  succeeds,
  TO_STANDARD_ERROR,
  toolNode,
} from '../setup/commands.js';
import { exclusively } from '../setup/lock.js';
import { CARGO_MANIFEST, CARGO_OPTIONS, requireNativeTools } from '../setup/native-tools.js';
import { installPackages } from '../setup/packages.js';
import { digestOf, sourcesUnder } from './sources.js';

const STAMPS = inRoot('node_modules', '.cache', 'fringeworks');

const LIBRARY_NAMES = { darwin: 'libfringeworks_native.dylib', win32: 'fringeworks_native.dll' };

const isTypeScript = (path) => path.endsWith('.ts');

const mainSources = () => [
  ...['main', 'scripts/build', 'package-lock.json', 'tsconfig.json'].flatMap(sourcesUnder),
  ...sourcesUnder('native').filter(isTypeScript),
  ...sourcesUnder('assets').filter((path) => path.endsWith('.json')),
];

function buildAddon(folder) {
  if (!succeeds('cargo', ['build', ...CARGO_OPTIONS], TO_STANDARD_ERROR)) return false;
  const query = ['metadata', '--format-version=1', '--no-deps', '--manifest-path', CARGO_MANIFEST];
  const target = JSON.parse(outputOf('cargo', query)).target_directory;
  const library = LIBRARY_NAMES[process.platform] ?? 'libfringeworks_native.so';
  fs.copyFileSync(join(target, 'release', library), join(folder, 'fringeworks.node'));
  return true;
}

/** Each step fills an empty folder, which becomes `dist/<step>` if the step succeeds. */
const STEPS = {
  native: {
    title: 'the Rust addon (a few minutes, the first time)',
    inputs: () => sourcesUnder('native').filter((path) => !isTypeScript(path)),
    make: buildAddon,
  },
  main: {
    title: 'the command line and the workers',
    inputs: mainSources,
    make: (folder) => succeeds(toolNode(), ['scripts/build/bundle.js', folder], TO_STANDARD_ERROR),
  },
  renderer: {
    title: 'the window',
    inputs: () =>
      ['renderer', 'assets', 'vite.config.ts', 'package-lock.json'].flatMap(sourcesUnder),
    make: (folder) =>
      packageTool(
        'vite',
        ['build', '--outDir', folder, '--emptyOutDir', '--logLevel=warn'],
        TO_STANDARD_ERROR,
      ),
  },
  types: {
    title: "the library's declarations",
    inputs: mainSources,
    make: (folder) =>
      packageTool(
        'typescript',
        ['-p', 'scripts/build/tsconfig.declarations.json', '--outDir', folder],
        TO_STANDARD_ERROR,
      ),
  },
};

/** The output is part of its stamp, so that one removed or altered is made again. */
const stampOf = (name, inputs) => `${inputs} ${digestOf(sourcesUnder(`dist/${name}`))}`;

function isCurrent(name, inputs = digestOf(STEPS[name].inputs())) {
  const path = join(STAMPS, name);
  return fs.existsSync(path) && fs.readFileSync(path, 'utf8') === stampOf(name, inputs);
}

/** File by file and shared chunks first, so that a process that starts meanwhile finds no gap. */
function publish(staging, destination) {
  const made = sourcesUnder(staging).map((path) => path.slice(staging.length));
  const isShared = (path) => /^\/(chunks|assets)\//.test(path);
  for (const path of made.sort((a, b) => isShared(b) - isShared(a))) {
    fs.mkdirSync(inRoot(destination, path, '..'), { recursive: true });
    fs.renameSync(inRoot(staging, path), inRoot(destination, path));
  }
  for (const path of sourcesUnder(destination)) {
    if (!made.includes(path.slice(destination.length))) fs.rmSync(inRoot(path));
  }
}

function runStep(name) {
  const { title, inputs, make } = STEPS[name];
  const digest = digestOf(inputs());
  if (isCurrent(name, digest)) return;
  say(`Building ${title}.`);
  const staging = `dist/${name}.partial`;
  const clear = () => fs.rmSync(inRoot(staging), { recursive: true, force: true });
  clear();
  fs.mkdirSync(inRoot(staging), { recursive: true });
  try {
    if (!make(inRoot(staging)))
      throw new ScriptError(`The step "${name}" failed; the reason is above.`);
    publish(staging, `dist/${name}`);
  } finally {
    clear();
  }
  fs.mkdirSync(STAMPS, { recursive: true });
  fs.writeFileSync(join(STAMPS, name), stampOf(name, digest));
}

/** Installs what is missing, and runs those of the steps whose inputs have changed. */
export async function build(names = Object.keys(STEPS)) {
  const stranger = names.find((name) => !(name in STEPS));
  if (stranger) {
    throw new ScriptError(`Expected any of ${Object.keys(STEPS).join(', ')}; found "${stranger}".`);
  }
  if (names.includes('native') && !isCurrent('native')) requireNativeTools();
  await installPackages();
  for (const name of names) await exclusively(name, () => runStep(name));
}
