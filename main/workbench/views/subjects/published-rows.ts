import { BroadcastChannel, receiveMessageOnPort } from 'node:worker_threads';
import type { Rows } from '../../../science/visibilities/metadata.ts';

// The worker that opens a dataset first offers its rows, which are in shared memory, to the others.

interface Offer {
  key: string;
  rows: Rows;
}

const KEPT_MS = 60_000;
const MOST_KEPT = 3;

const offers = new Map<string, Offer>();

function keep(offer: Offer): void {
  const { key } = offer;
  offers.delete(key);
  offers.set(key, offer);
  for (const oldest of [...offers.keys()].slice(0, -MOST_KEPT)) offers.delete(oldest);
  setTimeout(() => offers.delete(key), KEPT_MS).unref();
}

const channel = new BroadcastChannel('fringeworks-rows');
channel.onmessage = ({ data }) => keep(data as Offer);
channel.unref();

export function publishRows(key: string, rows: Rows): void {
  channel.postMessage({ key, rows } satisfies Offer);
}

/** They may be of an older state of the files, so compare them before use. */
export function publishedRows(key: string): Rows | undefined {
  const port = channel as unknown as Parameters<typeof receiveMessageOnPort>[0];
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
    keep(next.message as Offer);
  }
  return offers.get(key)?.rows;
}
