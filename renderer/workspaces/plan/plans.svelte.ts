import type { Plan, Target } from '../../../main/science/planning/plan.ts';
import { Saved } from '../../state/saved.svelte.ts';
import type { ClockName } from './clock.ts';
import { examplePlan } from './example.ts';

export type Tab = 'when' | 'year' | 'pointing' | 'quality' | 'compare' | 'schedule';

interface PlanView {
  tab: Tab;
  /** Places in the list of plans. */
  shown: number;
  compared: number;
  comparing: 'beam' | 'uv';
  target: string;
  clock: ClockName;
  angle: 'azimuthDeg' | 'parallacticAngleDeg';
  previewSize: number;
  simulationTimes: number;
  simulationChannels: number;
  simulationRunId: number | null;
}

export const view = new Saved<PlanView>('plan-view', {
  tab: 'when',
  shown: 0,
  compared: 0,
  comparing: 'beam',
  target: '',
  clock: 'utc',
  angle: 'azimuthDeg',
  previewSize: 256,
  simulationTimes: 60,
  simulationChannels: 8,
  simulationRunId: null,
});

const saved = new Saved('plans', { all: [examplePlan()] });

export const titleOf = ({ title }: Plan): string => title ?? 'Untitled plan';

/** The first of `name`, `name 2`, … that is free. */
function freeName(name: string, taken: string[]): string {
  let free = name;
  for (let count = 2; taken.includes(free); count++) free = `${name} ${count}`;
  return free;
}

/** The project's plans, and the one that is being edited. */
class Plans {
  #dragged = $state.raw<Partial<Plan>>();

  readonly all = $derived(saved.value.all);
  readonly index = $derived(Math.min(view.value.shown, this.all.length - 1));
  /** Without the drag that is under way. */
  readonly settled = $derived(this.all[this.index]);
  readonly current = $derived<Plan>({ ...this.settled, ...this.#dragged });
  readonly source = $derived(
    Math.max(
      0,
      this.current.targets.findIndex(({ name }) => name === view.value.target),
    ),
  );
  readonly target = $derived(this.current.targets.at(this.source));

  /** @param name completes "Undo …" */
  edit(name: string, change: Partial<Plan>): void {
    saved.edit(name, { all: this.all.with(this.index, { ...this.settled, ...change }) });
  }

  /** Shows each step of a drag, and keeps the last as one edit. */
  drag(name: string, change: Partial<Plan> | undefined, isDone: boolean): void {
    this.#dragged = isDone ? undefined : change;
    if (isDone && change) this.edit(name, change);
  }

  /** The `label`, `value` and `onchange` of a control for a setting. Null leaves it out. */
  control<Key extends keyof Plan>(label: string, key: Key): Control<Plan[Key]> {
    return controlOf(label, this.current[key], (name, value) => this.edit(name, { [key]: value }));
  }

  withTarget(change: Partial<Target>): Partial<Plan> {
    const { targets } = this.settled;
    return { targets: targets.with(this.source, { ...targets[this.source], ...change }) };
  }

  add(plan: Plan): void {
    const title = freeName(titleOf(plan), this.all.map(titleOf));
    const compared = this.index;
    saved.edit('adding a plan', { all: [...this.all, { ...plan, title }] });
    view.set({ shown: this.all.length - 1, compared });
  }

  remove(): void {
    const rest = this.all.toSpliced(this.index, 1);
    saved.edit('deleting a plan', { all: rest.length > 0 ? rest : [examplePlan()] });
  }
}

export interface Control<Value> {
  label: string;
  value: NonNullable<Value> | null;
  onchange: (value: Value | null) => void;
}

export function controlOf<Value>(
  label: string,
  value: Value,
  edit: (name: string, value: Value | undefined) => void,
): Control<Value> {
  return {
    label,
    value: value ?? null,
    onchange: (given) => edit(label.toLowerCase(), given ?? undefined),
  };
}

export const plans = new Plans();
