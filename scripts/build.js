import { build } from './build/steps.js';
import { script } from './setup/commands.js';

// npm run build [native] [main] [renderer] [types]
await script((steps) => build(steps.length > 0 ? steps : undefined));
