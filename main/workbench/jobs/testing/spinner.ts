import { checkpointOf, outcomeOf } from '../messages.ts';

/** Holds its thread until `gate` opens, with or without looking for cancellation. */
export default function spin({ label, gate, started, cancelFlag, isDeaf }) {
  return outcomeOf(() => {
    if (started) Atomics.store(started, 0, 1);
    while (gate && Atomics.wait(gate, 0, 0, 5) === 'timed-out') {
      if (!isDeaf) checkpointOf(cancelFlag)();
    }
    return label;
  });
}
