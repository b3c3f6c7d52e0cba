/** Keeps a large season's status from taking the cores that run it. */
const PAUSE_PER_WAIT = 5;

/**
 * Calls `ask` a while after each answer of a view: no sooner than `leastPauseMs`, and later if the
 * view is slow. Call it while a component is being set up.
 */
export function poll(
  view: { isBusy: boolean },
  leastPauseMs: () => number | undefined,
  ask: () => void,
): void {
  let askedAt: number | undefined;
  // The shorter of the last two waits counts, since one may have been for a worker to start.
  let waits = [0, 0];
  $effect(() => {
    if (view.isBusy) return void (askedAt ??= performance.now());
    if (askedAt !== undefined) waits = [waits[1], performance.now() - askedAt];
    askedAt = undefined;
    const least = leastPauseMs();
    if (least === undefined) return undefined;
    const timer = setTimeout(ask, Math.max(least, PAUSE_PER_WAIT * Math.min(...waits)));
    return () => clearTimeout(timer);
  });
}
