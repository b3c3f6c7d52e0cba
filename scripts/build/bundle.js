import { build } from 'rolldown';
import { ROOT, say } from '../setup/commands.js';
import { sourcesUnder } from './sources.js';

// Bundles main/ into the folder given. Each entry point keeps its place, where modules.ts looks.

const ENTRY_POINT =
  /\.(task|view|worker)\.ts$|^main\/(index|hosts\/cli\/main|hosts\/library\/(inference|models|transforms|vlbi)|hosts\/electron\/application)\.ts$/;

/** These load files from beside themselves. The rest is bundled, which halves the time to start. */
const EXTERNAL = ['better-sqlite3', 'electron', 'piscina'];

async function bundle(options) {
  try {
    await build({
      cwd: ROOT,
      platform: 'node',
      external: EXTERNAL,
      transform: { target: 'node20' },
      ...options,
    });
  } catch (error) {
    say(error.message);
    process.exit(1);
  }
}

const dir = process.argv[2];
const entryPoints = sourcesUnder('main')
  .filter((path) => ENTRY_POINT.test(path))
  .map((path) => [path.slice('main/'.length, -'.ts'.length), path]);

await bundle({
  input: { ...Object.fromEntries(entryPoints), electron: 'main/hosts/electron/main.ts' },
  output: { dir, format: 'esm', chunkFileNames: 'chunks/[name]-[hash].js' },
});

// A sandboxed preload is one CommonJS script.
await bundle({
  input: 'main/hosts/electron/preload.ts',
  output: { dir, format: 'cjs', entryFileNames: 'hosts/electron/preload.cjs' },
});
