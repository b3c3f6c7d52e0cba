let underWay = $state.raw<{ label: string }[]>([]);

/** Waits that are not runs, such as an upload, for the status bar. */
export const activities = (): { label: string }[] => underWay;

export async function during<Result>(label: string, work: Promise<Result>): Promise<Result> {
  const activity = { label };
  underWay = [...underWay, activity];
  try {
    return await work;
  } finally {
    underWay = underWay.filter((other) => other !== activity);
  }
}
