import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { unpackedPath } from './installation.ts';

let loaded: unknown;

/** The Rust addon. Each file beside this one declares the part that it binds. */
export function addon(): unknown {
  if (loaded) return loaded;
  const path = unpackedPath('dist', 'native', 'fringeworks.node');
  if (!existsSync(path)) throw new Error(`${path} is not built yet. Run "npm run build".`);
  loaded = createRequire(import.meta.url)(path);
  return loaded;
}
