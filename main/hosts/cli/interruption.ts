/** Far longer than any orderly stop. Outputs and projects are safe against a kill. */
const LONGEST_STOP_MS = 30_000;

/** Aborts on Ctrl-C, on a request to terminate, or when the launcher that started us has died. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  controller.signal.addEventListener('abort', () => {
    setTimeout(() => process.kill(process.pid, 'SIGKILL'), LONGEST_STOP_MS).unref();
  });
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) {
    process.on(event, () => controller.abort());
  }
  if (process.send && !process.connected) controller.abort();
  process.channel?.unref();
  return controller.signal;
}
