import { readFileSync } from 'node:fs';
import { inRoot, outputOf, ScriptError } from './commands.js';

export const CARGO_MANIFEST = inRoot('native', 'Cargo.toml');

/** Build, clippy and test all use the release profile, so that HDF5 is compiled once. */
export const CARGO_OPTIONS = ['--release', '--locked', '--manifest-path', CARGO_MANIFEST];

function requireRust() {
  const needed = /rust-version = "(.+)"/.exec(readFileSync(CARGO_MANIFEST, 'utf8'))[1];
  const found = /\d+\.\d+/.exec(outputOf('cargo', ['--version']) ?? '')?.[0];
  if (!found) {
    throw new ScriptError(
      `cargo is missing: install Rust ${needed} or later from https://rustup.rs.`,
    );
  }
  if (found.localeCompare(needed, 'en', { numeric: true }) < 0) {
    throw new ScriptError(`Rust ${found} is too old: run "rustup update" for ${needed} or later.`);
  }
}

/** On Windows, cargo finds Visual Studio's compiler by itself and says so if it cannot. */
function requireCompiler() {
  const [compiler, ...words] = (process.env.CC || 'cc').split(' ');
  if (process.platform === 'win32' || outputOf(compiler, [...words, '--version'])) return;
  const remedy =
    process.platform === 'darwin' ? 'run "xcode-select --install"' : 'install gcc or clang';
  throw new ScriptError(`A C compiler (${compiler}) is missing: ${remedy}.`);
}

function requireCmake() {
  if (!outputOf(process.env.CMAKE || 'cmake', ['--version'])) {
    throw new ScriptError(
      'cmake is missing: install it from your package manager or https://cmake.org.',
    );
  }
  if (
    process.platform !== 'win32' &&
    !process.env.CMAKE_GENERATOR &&
    !outputOf('make', ['--version'])
  ) {
    throw new ScriptError(
      'make, which CMake builds with, is missing: install it from your package manager.',
    );
  }
}

/** Names the first tool that the addon needs and the machine lacks. */
export function requireNativeTools() {
  requireRust();
  requireCompiler();
  requireCmake();
}
