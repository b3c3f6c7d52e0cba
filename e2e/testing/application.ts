import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, type BrowserContext, expect, type Page } from '@playwright/test';
import { type Session, startElectron, startServer } from './hosts.ts';

export type Host = 'serve' | 'electron';

/** Fringeworks on a new project in a scratch folder, driven as a user would. */
export class Application {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'fringeworks-e2e-')));
  readonly project = join(this.folder, 'night');
  readonly errors: string[] = [];
  readonly #host: Host;
  readonly #context: BrowserContext;
  #session?: Session;

  constructor(host: Host, context: BrowserContext) {
    this.#host = host;
    this.#context = context;
  }

  get page() {
    return this.#session!.page;
  }

  get readout() {
    return this.page.getByLabel('Read-out');
  }

  #watch = (page: Page) => {
    page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message));
    page.on('console', (message) => {
      // The browser logs every refusal of bad input, which the window then explains.
      const isRefusal = /status of 4(00|22)/.test(message.text());
      if (message.type() === 'error' && !isRefusal) this.errors.push(message.text());
    });
  };

  async start() {
    const launch = { project: this.project, home: join(this.folder, 'home'), watch: this.#watch };
    this.#session = await (this.#host === 'electron'
      ? startElectron(launch)
      : startServer(this.#context, launch));
    await this.page.getByRole('heading', { level: 1 }).waitFor();
  }

  async restart(meanwhile?: () => void) {
    await expect(this.page.getByText('Saved', { exact: true })).toBeVisible();
    await this.#session?.stop();
    meanwhile?.();
    await this.start();
  }

  async close() {
    await this.#session?.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(label: string) {
    return this.page.getByLabel(label, { exact: true });
  }

  panel(name: string) {
    return this.page.getByRole('region', { name, exact: true });
  }

  async type(label: string, text: string) {
    await this.field(label).fill(text);
    await this.field(label).press('Enter');
  }

  choose(path: string, ask: () => Promise<unknown>) {
    return this.#session!.choose(path, ask);
  }

  /** Drags files or folders from the disk onto the window, as a file manager does. */
  async drop(...files: string[]) {
    const session = await this.page.context().newCDPSession(this.page);
    const drag = { x: 600, y: 300, data: { items: [], files, dragOperationsMask: 1 } };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', { type, ...drag });
    }
  }

  /** Waits for a workspace, and for every picture in it to be up to date. */
  async showing(workspace: string) {
    await expect(this.page.getByRole('heading', { level: 1 })).toHaveText(workspace);
    await expect(this.page.locator('[aria-busy=true]')).toHaveCount(0);
  }

  async goTo(workspace: string) {
    await this.page.getByRole('navigation').getByRole('button', { name: workspace }).click();
    await this.showing(workspace);
  }

  async addDataset(path: string) {
    await this.choose(path, () => this.button('Add files…').first().click());
    await this.showing('Review');
  }
}

/** Every test also fails on an error in the console. */
export const test = base.extend<{ host: Host; application: Application }>({
  host: ['serve', { option: true }],
  application: async ({ host, context }, use) => {
    const application = new Application(host, context);
    try {
      await application.start();
      await use(application);
      expect(application.errors).toEqual([]);
    } finally {
      await application.close();
    }
  },
});
