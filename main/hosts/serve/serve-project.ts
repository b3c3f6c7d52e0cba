import { once } from 'node:events';
import { createHandler } from '../../workbench/api/api.ts';
import type { Resources } from '../../workbench/jobs/runner.ts';
import { Workbench } from '../../workbench/workbench.ts';
import { serve } from './server.ts';

export interface ServeOptions extends Resources {
  project?: string;
  port?: number;
  signal: AbortSignal;
  onReady(serving: { url: string; project: string }): void;
  onWarning(message: string): void;
}

/** Serves a project to a browser until `signal` aborts. */
export async function serveProject(options: ServeOptions): Promise<void> {
  const { signal } = options;
  const stopped = signal.aborted ? Promise.resolve() : once(signal, 'abort');
  const workbench = new Workbench(options);
  // The port comes first, so that a refused one leaves no new project behind.
  const server = await serve(createHandler(workbench), options.port);
  try {
    const paths = options.project === undefined ? [] : [options.project];
    await Promise.race([workbench.start(paths, options.onWarning), stopped]);
    if (signal.aborted) return;
    options.onReady({ url: server.url, project: workbench.current.project.folder });
    await stopped;
  } finally {
    await server.close();
    await workbench.close();
  }
}
