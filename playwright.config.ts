import { defineConfig } from '@playwright/test';
import type { Host } from './e2e/testing/application.ts';
import { browserOptions, electronBinary } from './e2e/testing/browsers.ts';

const hosts: Host[] = electronBinary() ? ['serve', 'electron'] : ['serve'];

export default defineConfig<{ host: Host }>({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  // Drawing in software, beside a simulation, already fills a small machine.
  workers: 1,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  forbidOnly: true,
  reporter: 'list',
  use: {
    viewport: { width: 1280, height: 720 },
    launchOptions: browserOptions(),
    permissions: ['clipboard-read', 'clipboard-write'],
    screenshot: 'only-on-failure',
  },
  projects: hosts.map((host) => ({ name: host, use: { host } })),
});
