import { handOver } from '../bin/runtime.js';
import { build } from './build/steps.js';
import { inRoot, script, toolNode } from './setup/commands.js';

// npm start [-- ARGUMENTS OF fringeworks]
await script(async (words) => {
  await build(['native', 'main', 'renderer']);
  // npm runs us in the project's folder, but the user's paths start from where they typed.
  process.chdir(process.env.INIT_CWD ?? '.');
  handOver(toolNode(), [inRoot('bin', 'fringeworks.js'), ...words]);
});
