import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Context } from 'hono';
import { getMimeType } from 'hono/utils/mime';

/** Only plain names, none starting with a dot, so that no spelling of a path leaves the folder. */
const PLAIN_PATH = /^(\/[\w-][\w.@~-]*)+$/;

/** Answers with one of the renderer's built files. */
export async function page(context: Context, rendererFolder: string): Promise<Response> {
  const path = context.req.path === '/' ? '/index.html' : context.req.path;
  const bytes = PLAIN_PATH.test(path)
    ? await readFile(join(rendererFolder, path)).catch(() => undefined)
    : undefined;
  if (bytes) {
    return context.body(bytes, 200, {
      'Content-Type': getMimeType(path) ?? 'application/octet-stream',
    });
  }
  if (path !== '/index.html') return context.notFound();
  return context.text('The window is not built yet. Run "npm run build".', 503);
}
