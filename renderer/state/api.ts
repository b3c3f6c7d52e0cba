import type { ApiFailure, Placeholder, Routes } from '../../main/workbench/api/types.ts';

export const UNREACHABLE =
  'Fringeworks has stopped. Start it again, and open the address it prints.';

async function send(path: string, init: RequestInit): Promise<Response> {
  const response = await fetch(path, init).catch((error: unknown) => {
    throw init.signal?.aborted ? error : new Error(UNREACHABLE);
  });
  if (response.ok) return response;
  const failure = (await response.json().catch(() => undefined)) as ApiFailure | undefined;
  throw new Error(failure?.error ?? `The request failed with status ${response.status}.`);
}

const asJson = (body: unknown): RequestInit =>
  body === undefined
    ? {}
    : { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };

interface Call<Body> {
  body?: Body;
  /** Stands for the route's `:id` or `:key`. */
  id?: string | number;
  query?: Record<string, string>;

  /** Lets the request outlive the page. */
  keepalive?: boolean;
}

export async function call<Route extends keyof Routes>(
  route: Route,
  details: Call<Routes[Route] extends { body: infer Body } ? Body : never> = {},
): Promise<Routes[Route]['answer']> {
  const { body, id = '', query, keepalive } = details;
  const [method, pattern] = route.split(' ');
  const path = pattern.replace(/:\w+/, () => encodeURIComponent(id));
  const search = query ? `?${new URLSearchParams(query)}` : '';
  const response = await send(path + search, { method, keepalive, ...asJson(body) });
  return response.json() as Promise<Routes[Route]['answer']>;
}

function decodeWithArrays(buffer: ArrayBuffer): unknown {
  const jsonBytes = new DataView(buffer).getUint32(0, true);
  const json = new TextDecoder().decode(new Uint8Array(buffer, 4, jsonBytes));
  return JSON.parse(json, (_, item: Placeholder | null) => {
    if (typeof item !== 'object' || item === null) return item;
    if ('$number' in item) return Number(item.$number);
    if (!('$array' in item)) return item;
    const Typed = globalThis[item.$array] as Uint8ArrayConstructor;
    return new Typed(buffer, 4 + jsonBytes + item.offset, item.length);
  });
}

export async function fetchView(
  name: string,
  parameters: unknown,
  signal?: AbortSignal,
): Promise<unknown> {
  const response = await send(`/api/views/${name}`, {
    method: 'POST',
    signal,
    ...asJson(parameters),
  });
  return decodeWithArrays(await response.arrayBuffer());
}
