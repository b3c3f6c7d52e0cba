import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { createHandler } from '../api/api.ts';
import type { Routes, WorkbenchEvent } from '../api/types.ts';
import { Workbench } from '../workbench.ts';

/** A workbench on a new project, `<root>/project`, and the means to ask it as the window does. */
export async function startClient() {
  const root = scratchFolder();
  const folder = join(root, 'project');
  const workbench = new Workbench({ threads: 2 });
  onTestFinished(() => workbench.close());
  await workbench.create(folder);
  const handler = createHandler(workbench, join(root, 'renderer'));
  const send = async (path: string, init?: RequestInit) =>
    handler(new Request(`http://localhost${path}`, init));

  /** `fill` takes the place of the route's `:parameter`. A failure is thrown, with its status. */
  async function ask<Route extends keyof Routes>(
    route: Route,
    body?: unknown,
    fill?: string | number,
  ) {
    const [method, path] = route.replace(/:\w+/, String(fill)).split(' ');
    const response = await send(path, { method, body: JSON.stringify(body) });
    const answer = await response.json();
    if (!response.ok) throw new Error(`${response.status} ${answer.error}`);
    return answer as Routes[Route]['answer'];
  }

  /** A list that grows as events arrive. */
  async function listen() {
    const events: WorkbenchEvent[] = [];
    const stream = (await send('/api/events')).body!.pipeThrough(new TextDecoderStream());
    void (async () => {
      for await (const text of stream) events.push(JSON.parse(text.replace(/^data: /, '')));
    })();
    return events;
  }

  return { root, folder, workbench, send, ask, listen };
}
