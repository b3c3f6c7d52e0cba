import type { UnderlyingSource } from 'node:stream/web';
import type { Workbench } from '../workbench.ts';

/** Unsent events beyond which a slow client gets no more progress until it catches up. */
const BACKLOG = 64;

/** The workbench's events as server-sent events, for as long as the client stays. */
export function eventStream(workbench: Workbench): Response {
  const encoder = new TextEncoder();
  let unsubscribe: () => void;
  const source: UnderlyingSource<Uint8Array> = {
    start(controller) {
      unsubscribe = workbench.subscribe((event) => {
        if (event.type === 'progress' && (controller.desiredSize ?? 0) <= 0) return;
        controller.enqueue(encoder.encode(`data: ${JSON.stringify(event)}\n\n`));
      });
    },
    cancel: () => unsubscribe(),
  };
  return new Response(new ReadableStream(source, { highWaterMark: BACKLOG }), {
    headers: { 'Content-Type': 'text/event-stream' },
  });
}
