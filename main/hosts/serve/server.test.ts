import { type IncomingMessage, request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import type { FetchHandler } from '../../workbench/api/api.ts';
import { serve } from './server.ts';

async function serving(handler: FetchHandler = () => new Response('inside')) {
  const server = await serve(handler, 0);
  onTestFinished(() => server.close());
  const url = new URL(server.url);
  /** Not `fetch`, which would choose the Host header itself. Always to our own server. */
  const get = (path: string, headers: Record<string, string> = {}) =>
    new Promise<IncomingMessage>((resolve, reject) => {
      request(url, { path, headers }, (response) => resolve(response.resume()))
        .on('error', reject)
        .end();
    });
  const status = async (...asked: Parameters<typeof get>) => (await get(...asked)).statusCode;
  return { url, get, status, token: url.searchParams.get('token')!, withToken: `/${url.search}` };
}

test('every request needs the token: in the query, as a bearer, or in the cookie it earns', async () => {
  const { url, get, status, token, withToken } = await serving();
  expect(url.hostname).toBe('127.0.0.1');
  expect(token).toMatch(/^[0-9a-f]{48}$/);
  for (const path of ['/', '/api/project', '/assets/a.js', '/?token=', `/?token=${token}0`]) {
    const refused = await get(path);
    expect([refused.statusCode, refused.headers['set-cookie']]).toEqual([401, undefined]);
  }
  const [cookie] = (await get(withToken)).headers['set-cookie']!;
  expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);
  expect(await status('/api/project', { cookie: `other=1; ${cookie.split(';')[0]}` })).toBe(200);
  expect(await status('/', { cookie: `fringeworks-${url.port}=wrong` })).toBe(401);
  expect(await status('/', { authorization: `Bearer ${token}` })).toBe(200);
  expect(await (await serving()).status(withToken)).toBe(401);
});

test('a foreign Host is refused even with the token, and a tunnel may change the port', async () => {
  const { url, status, withToken } = await serving();
  for (const host of [
    'example.test',
    `localhost.example.test:${url.port}`,
    '127.0.0.1.example.test',
  ]) {
    expect(await status(withToken, { host })).toBe(403);
  }
  for (const host of ['localhost:8080', '127.0.0.1:9', '[::1]:8080']) {
    expect(await status(withToken, { host, origin: `http://${host}` })).toBe(200);
  }
});

test("another site's page is refused even with the token, though a link from one is followed", async () => {
  const { status, withToken } = await serving();
  for (const origin of ['https://example.test', 'null', 'http://127.0.0.1:1']) {
    expect(await status(withToken, { origin })).toBe(403);
  }
  expect(
    await status(withToken, { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'image' }),
  ).toBe(403);
  expect(
    await status(withToken, { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }),
  ).toBe(200);
});

test('a request that the client drops is aborted for the handler', async () => {
  const client = new AbortController();
  let signal: AbortSignal | undefined;
  const { url } = await serving(async (asked) => {
    await asked.json();
    signal = asked.signal;
    client.abort();
    return new Promise(() => undefined);
  });
  await expect(fetch(url, { method: 'POST', body: '{}', signal: client.signal })).rejects.toThrow(
    /abort/,
  );
  await expect.poll(() => signal?.aborted, { timeout: 10_000 }).toBe(true);
});

test('a port in use is explained', async () => {
  const { url } = await serving();
  await expect(serve(() => new Response(), Number(url.port))).rejects.toThrow(
    /is in use.*--port 0/,
  );
});
