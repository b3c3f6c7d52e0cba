import { createHash, timingSafeEqual } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';
import type { FetchHandler } from '../../workbench/api/api.ts';
import type { ApiFailure } from '../../workbench/api/types.ts';

/** Any port, because an SSH tunnel may change it. Any other name could be a rebound DNS entry. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d{1,5})?$/i;

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

const refusal = (status: number, error: string): Response =>
  Response.json({ error } satisfies ApiFailure, { status });

/** A page on another port of this machine is the same site, and so is sent our cookie. */
function isFromElsewhere(headers: Headers, host: string): boolean {
  const origin = headers.get('origin');
  if (origin !== null && origin.toLowerCase() !== `http://${host.toLowerCase()}`) return true;
  const isForeign = ['same-site', 'cross-site'].includes(headers.get('sec-fetch-site') ?? '');
  return isForeign && headers.get('sec-fetch-dest') !== 'document';
}

/**
 * Lets through only requests that name a loopback host, come from our own pages and hold the token:
 * in the query, as a bearer token, or in the cookie that the first of these sets.
 */
export function guarded(handler: FetchHandler, token: string): FetchHandler {
  const expected = digestOf(token);
  const isToken = (text?: string | null): boolean =>
    timingSafeEqual(digestOf(text ?? ''), expected);
  return async (request) => {
    const { headers } = request;
    const host = headers.get('host') ?? '';
    if (!LOOPBACK_HOST.test(host)) return refusal(403, 'Fringeworks answers only as localhost.');
    if (isFromElsewhere(headers, host))
      return refusal(403, 'Only its own pages may ask Fringeworks.');
    // Browsers keep one set of cookies for all ports, and two servers must not share one.
    const cookie = `fringeworks-${/:(\d+)$/.exec(host)?.[1] ?? 80}`;
    const isInQuery = isToken(new URL(request.url).searchParams.get('token'));
    const isAllowed =
      isInQuery ||
      isToken(parse(headers.get('cookie') ?? '', cookie)[cookie]) ||
      isToken(headers.get('authorization')?.replace(/^Bearer /i, ''));
    if (!isAllowed) {
      return refusal(401, 'Open the whole address that Fringeworks printed, with its token.');
    }
    const response = await handler(request);
    if (isInQuery) {
      const options = { httpOnly: true, sameSite: 'Strict', path: '/' } as const;
      response.headers.append('Set-Cookie', serialize(cookie, token, options));
    }
    return response;
  };
}
