import { handOver } from '../bin/runtime.js';
import { build } from './build/steps.js';
import { inRoot, script, toolNode } from './setup/commands.js';

// npm run bench [SCENARIO]
await script(async (words) => {
  await build(['native', 'main']);
  handOver(toolNode(), [inRoot('bench', 'run.ts'), ...words]);
});
