import type { PipelineState } from '../../../main/workbench/views/pipeline-state.view.ts';

export type State = PipelineState['states'][number];

/** In the order in which they call for attention. */
export const STATES = ['failed', 'running', 'blocked', 'stale', 'waiting', 'done'] as const;

export const COLOURS: Record<State, string> = {
  failed: 'var(--danger)',
  running: 'var(--series-1)',
  blocked: 'color-mix(in srgb, var(--danger) 35%, var(--surface))',
  stale: 'light-dark(#e0a526, var(--warning))',
  waiting: 'var(--rule)',
  done: 'color-mix(in srgb, var(--good) 62%, var(--surface))',
};

export interface Step {
  id: string;
  stage: string;
  /** `night/file`, `night`, or empty for a step over all nights. */
  branch: string;
  state: State;
  reason: string;
}

export type Tally = Record<State | 'all', number>;

export function stepsOf({ stages, ids, states, reasons }: PipelineState): Step[] {
  const depths = new Map(stages.map(({ name, per }) => [name, { all: 0, night: 1, file: 2 }[per]]));
  return ids.map((id, at) => {
    const [stage, ...rest] = id.split('/');
    const branch = rest.slice(0, depths.get(stage)).join('/');
    return { id, stage, branch, state: states[at], reason: reasons[at] };
  });
}

export function updated(steps: Step[], changes: Pick<Step, 'id' | 'state' | 'reason'>[]): Step[] {
  const byId = new Map(changes.map((change) => [change.id, change]));
  return steps.map((step) => ({ ...step, ...byId.get(step.id) }));
}

export function tallyOf(steps: Step[]): Tally {
  const tally = { failed: 0, running: 0, blocked: 0, stale: 0, waiting: 0, done: 0 };
  for (const { state } of steps) tally[state]++;
  return { ...tally, all: steps.length };
}

export function grouped<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const members = groups.get(keyOf(item));
    if (members) members.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export function talliesBy(steps: Step[], key: 'stage' | 'branch'): Map<string, Tally> {
  const groups = grouped(steps, (step) => step[key]);
  return new Map([...groups].map(([name, members]) => [name, tallyOf(members)]));
}

export const worstOf = (tally: Tally): State => STATES.find((state) => tally[state] > 0) ?? 'done';

export function describeTally(tally: Tally): string {
  const present = STATES.filter((state) => tally[state] > 0);
  return present.map((state) => `${tally[state].toLocaleString('en-GB')} ${state}`).join(', ');
}

/** A CSS background with a band for each state, as wide as its share of the steps. */
export function bandsOf(tally: Tally, towards: 'right' | 'top'): string {
  let end = 0;
  const order = ['done', 'running', 'failed', 'blocked', 'stale', 'waiting'] as const;
  const stops = order
    .filter((state) => tally[state] > 0)
    .map((state) => `${COLOURS[state]} 0 ${(100 * (end += tally[state])) / tally.all}%`);
  return `linear-gradient(to ${towards}, ${stops.join(', ')})`;
}
