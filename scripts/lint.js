import { packageTool, runChecks, script, succeeds } from './setup/commands.js';
import { CARGO_MANIFEST, CARGO_OPTIONS, requireNativeTools } from './setup/native-tools.js';
import { installPackages } from './setup/packages.js';

const CHECKS = {
  prettier: () => packageTool('prettier', ['--check', '--log-level=warn', '.']),
  eslint: () => packageTool('eslint', ['--max-warnings=0', '.']),
  tsc: () => packageTool('typescript', ['-p', '.']),
  svelte: () => packageTool('svelte-check', ['--workspace', 'renderer', '--fail-on-warnings']),
  rustfmt: () => succeeds('cargo', ['fmt', '--check', '--manifest-path', CARGO_MANIFEST]),
  clippy() {
    requireNativeTools();
    return succeeds('cargo', ['clippy', ...CARGO_OPTIONS, '--all-targets', '--', '-D', 'warnings']);
  },
};

// npm run lint [NAMES OF CHECKS]
await script(async (chosen) => {
  await installPackages();
  await runChecks(CHECKS, chosen);
});
