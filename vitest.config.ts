import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

// Otherwise every process and thread that a test starts strips the types from our source again.
process.env.NODE_COMPILE_CACHE ??= join(import.meta.dirname, 'node_modules', '.cache', 'node');

export default defineConfig({
  test: {
    include: ['{main,native,renderer,scripts,bench}/**/*.test.ts'],
    setupFiles: ['main/testing/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    // Node runs our TypeScript as it is, so tests and worker threads load the very same modules.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
