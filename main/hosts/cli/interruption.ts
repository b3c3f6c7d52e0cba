/** Aborts on Ctrl-C, on a request to terminate, or when the launcher that started us has died. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) {
    process.on(event, () => controller.abort());
  }
  if (process.send && !process.connected) controller.abort();
  process.channel?.unref();
  return controller.signal;
}
