import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { _electron, type BrowserContext, type Page } from '@playwright/test';
import { BROWSER_FLAGS, electronBinary, ROOT } from './browsers.ts';

export interface Session {
  page: Page;
  /** Answers the next request for a path, which `ask` brings about. */
  choose(path: string, ask: () => Promise<unknown>): Promise<void>;
  stop(): Promise<void>;
}

export interface Launch {
  project: string;
  home: string;
  /** Given the page before anything is done in it. */
  watch?: (page: Page) => void;
}

export async function startServer(
  context: BrowserContext,
  { project, home, watch }: Launch,
): Promise<Session> {
  const words = [join(ROOT, 'bin', 'fringeworks.js'), 'serve', project, '--port', '0'];
  const server = spawn(process.execPath, words, {
    env: { ...process.env, FRINGEWORKS_HOME: home },
  });
  let complaints = '';
  server.stderr.on('data', (text) => (complaints += text));
  const exited = once(server, 'exit');
  const [address] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
  if (typeof address !== 'string') throw new Error(`The server did not start.\n${complaints}`);
  const page = await context.newPage();
  const stop = async () => {
    await page.close();
    server.kill();
    await exited;
  };
  watch?.(page);
  await page.goto(address).catch(async (error) => {
    await stop();
    throw error;
  });
  return {
    page,
    stop,
    async choose(path, ask) {
      await ask();
      const field = page.getByRole('dialog').getByLabel('Path', { exact: true });
      await page.locator('dialog [aria-busy=false]').waitFor();
      await field.fill(path);
      await field.press('Enter');
    },
  };
}

export async function startElectron({ project, home, watch }: Launch): Promise<Session> {
  const desktop = await _electron.launch({
    executablePath: electronBinary(),
    args: [ROOT, project, ...BROWSER_FLAGS],
    env: { ...process.env, FRINGEWORKS_HOME: home },
  });
  const page = await desktop.firstWindow();
  watch?.(page);
  await page.setViewportSize({ width: 1280, height: 720 });
  return {
    page,
    stop: () => desktop.close(),
    async choose(path, ask) {
      await desktop.evaluate(({ dialog }, chosen) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
      }, path);
      await ask();
    },
  };
}
