import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { InputError } from '../../science/errors.ts';
import type { FetchHandler } from '../../workbench/api/api.ts';
import { guarded } from './guard.ts';

const LOOPBACK = '127.0.0.1';

/** Tried first when no port is given, so that a tunnel can be set up once. */
const USUAL_PORT = 14204;

const PORT_CAUSES: Record<string, string> = {
  EADDRINUSE: 'is in use',
  EACCES: 'is not open to this user',
};

export interface Serving {
  /** With the token in its query. */
  url: string;
  close(): Promise<void>;
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const cause = PORT_CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
    if (!cause) throw error;
    throw new InputError(`Port ${port} ${cause}. Choose another, or --port 0 for a free one.`);
  }
}

/** Serves on loopback alone, behind a token that is new each time. */
export async function serve(handler: FetchHandler, port?: number): Promise<Serving> {
  const token = randomBytes(24).toString('hex');
  const answer = getRequestListener(guarded(handler, token), { overrideGlobalObjects: false });
  // No limit on a request's time: a night's file can take long to upload through a tunnel.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    void answer(request, response);
  });
  if (port === undefined) await listen(server, USUAL_PORT).catch(() => listen(server, 0));
  else await listen(server, port);
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
