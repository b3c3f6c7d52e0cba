import { type Context, Hono } from 'hono';
import { z } from 'zod';
import { installedPath } from '../../../native/installation.ts';
import { explainSystemError } from '../../formats/files/access.ts';
import { CancelledError, InputError, messageOf } from '../../science/errors.ts';
import { explainDatabaseError } from '../project/database.ts';
import { DATABASE_NAME } from '../project/folder.ts';
import type { Workbench } from '../workbench.ts';
import { encodeWithArrays } from './binary.ts';
import { eventStream } from './events.ts';
import { page } from './pages.ts';
import { bodyOf, handlersOf } from './routes.ts';
import type { ApiFailure } from './types.ts';

export type FetchHandler = (request: Request) => Response | Promise<Response>;

const CONTENT_POLICY = [
  "default-src 'self'",
  "img-src 'self' data: blob:",
  "style-src 'self' 'unsafe-inline'",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': CONTENT_POLICY.join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

function failure(thrown: Error, context: Context): Response {
  const error = explainDatabaseError(explainSystemError(thrown), DATABASE_NAME);
  const body: ApiFailure = { error: messageOf(error) };
  if (error instanceof InputError) return context.json(body, 400);
  if (error instanceof CancelledError || context.req.raw.signal.aborted) {
    return context.json(body, 409);
  }
  if (process.env.FRINGEWORKS_DEBUG) console.error(error);
  return context.json(body, 500);
}

/** The whole application, pages and API, as one function of the Fetch API that any host can serve. */
export function createHandler(
  workbench: Workbench,
  rendererFolder = installedPath('dist', 'renderer'),
): FetchHandler {
  const app = new Hono();
  app.use(async (context, next) => {
    await next();
    for (const [name, value] of Object.entries(HEADERS)) context.res.headers.set(name, value);
  });
  for (const [route, handle] of Object.entries(handlersOf(workbench))) {
    const [method, path] = route.split(' ');
    app.on(method, path, async (context) => Response.json(await handle(context)));
  }
  app.get('/api/events', () => eventStream(workbench));
  app.post('/api/views/:name', async (context) => {
    const { req } = context;
    const parameters = await bodyOf(context, z.unknown());
    const view = await workbench.runner.view(req.param('name'), parameters, req.raw.signal);
    return context.body(encodeWithArrays(view), 200, {
      'Content-Type': 'application/octet-stream',
    });
  });
  app.get('*', (context) => page(context, rendererFolder));
  app.notFound((context) => context.json({ error: 'There is no such page.' }, 404));
  app.onError(failure);
  return (request) => app.fetch(request);
}
