/** A wait that is not a run, such as an upload. */
export class Activity {
  readonly label: string;
  readonly cancel?: () => void;
  fraction = $state<number>();

  constructor(label: string, cancel?: () => void) {
    this.label = label;
    this.cancel = cancel;
  }
}

let underWay = $state.raw<Activity[]>([]);

/** For the status bar. */
export const activities = (): Activity[] => underWay;

export async function during<Result>(
  what: string | Activity,
  work: Promise<Result>,
): Promise<Result> {
  const activity = typeof what === 'string' ? new Activity(what) : what;
  underWay = [...underWay, activity];
  try {
    return await work;
  } finally {
    underWay = underWay.filter((other) => other !== activity);
  }
}
