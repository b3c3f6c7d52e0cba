import { build } from './build/steps.js';
import { ensureChromium } from './setup/chromium.js';
import { packageTool, runChecks, script, succeeds } from './setup/commands.js';
import { CARGO_OPTIONS } from './setup/native-tools.js';

const SUITES = {
  unit: () => packageTool('vitest', ['run']),
  rust: () => succeeds('cargo', ['test', ...CARGO_OPTIONS]),
  browser: () =>
    packageTool('@playwright/test', ['test'], { env: { FRINGEWORKS_CHROMIUM: ensureChromium() } }),
};

// npm test [unit] [rust] [browser]
await script(async (chosen) => {
  await build();
  await runChecks(SUITES, chosen);
});
