import { expect, onTestFinished, test } from 'vitest';
import { CancelledError } from '../../science/errors.ts';
import { newCancelFlag, raise } from './messages.ts';
import { type Priority, Threads } from './threads.ts';

function oneThread() {
  const threads = new Threads('workbench/jobs/testing/spinner', 1);
  onTestFinished(() => threads.close());
  return (request, priority: Priority = 'batch', signal = new AbortController().signal) =>
    threads.run({ ...request, cancelFlag: newCancelFlag() }, { priority, signal });
}

test('views go ahead of waiting batch work, and equals keep their order', async () => {
  const run = oneThread();
  const gate = newCancelFlag();
  const finished: unknown[] = [];
  const all = [
    run({ label: 'running', gate }),
    run({ label: 'batch 1' }),
    run({ label: 'batch 2' }),
    run({ label: 'interactive' }, 'interactive'),
    run({ label: 'view' }, 'view'),
  ].map((work) => work.then((label) => finished.push(label)));
  raise(gate);
  await Promise.all(all);
  expect(finished).toEqual(['running', 'view', 'interactive', 'batch 1', 'batch 2']);
});

test('cancelled work leaves the queue without running', async () => {
  const run = oneThread();
  const [gate, started] = [newCancelFlag(), newCancelFlag()];
  const controller = new AbortController();
  const first = run({ label: 'first', gate });
  const second = run({ started }, 'view', controller.signal);
  controller.abort();
  await expect(second).rejects.toThrow(CancelledError);
  raise(gate);
  await first;
  expect(await run({ label: 'third' })).toBe('third');
  expect(started[0]).toBe(0);
});

test.each([false, true])(
  'running work is cancelled (deaf: %s) and the pool goes on',
  async (isDeaf) => {
    const run = oneThread();
    const started = newCancelFlag();
    const controller = new AbortController();
    const work = run({ gate: newCancelFlag(), started, isDeaf }, 'batch', controller.signal);
    await expect.poll(() => Atomics.load(started, 0), { timeout: 60_000 }).toBe(1);
    controller.abort();
    await expect(work).rejects.toThrow(CancelledError);
    expect(await run({ label: 'next' })).toBe('next');
  },
);
