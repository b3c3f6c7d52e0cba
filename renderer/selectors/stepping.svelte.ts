import { bisectRight } from 'd3-array';
import type orderView from '../../main/workbench/views/baseline-order.view.ts';
import type { Option } from '../controls/options.ts';
import { baselineAt, indexOfBaseline } from '../state/baselines.ts';
import type { Focus } from '../state/focus.svelte.ts';
import { Saved } from '../state/saved.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { ViewResult } from '../state/view-result.svelte.ts';

type Order = 'number' | 'length' | 'group';

export const ORDERS: Option<Order>[] = [
  { value: 'number', label: 'Antenna number' },
  { value: 'length', label: 'Length' },
  { value: 'group', label: 'Redundant group' },
];

export const stepping = new Saved<{ order: Order }>('stepping', { order: 'number' });

/** A subject's baselines in the chosen order. Make one while setting up a component. */
export class Stepper {
  readonly #focus: () => Focus;
  readonly #order: ViewResult<typeof orderView>;

  constructor(focus: () => Focus) {
    this.#focus = focus;
    this.#order = new ViewResult('baseline-order', () => {
      const [{ subject }, by] = [focus(), stepping.value.order];
      return subject && 'paths' in subject && by !== 'number' ? { ...subject, by } : undefined;
    });
  }

  readonly #list = $derived.by(() => {
    const { outline } = this.#focus();
    return (
      outline && { ...outline, baselines: this.#order.current?.baselines ?? outline.baselines }
    );
  });

  readonly #starts = $derived.by(
    () => this.#order.current?.starts ?? [0, (this.#list?.baselines.length ?? 0) / 2],
  );

  readonly #index = $derived.by(() => {
    const { baseline } = this.#focus();
    return this.#list && baseline ? indexOfBaseline(this.#list, baseline) : 0;
  });

  readonly #group = $derived(bisectRight(this.#starts, this.#index) - 1);
  readonly groupCount = $derived(this.#starts.length - 1);

  /** Such as "2 of 5, in group 3 of 12". */
  readonly place = $derived.by(() => {
    const [start, end] = [this.#starts[this.#group], this.#starts[this.#group + 1]];
    const member = `${this.#index - start + 1} of ${end - start}`;
    return this.groupCount > 1
      ? `${member}, in group ${this.#group + 1} of ${this.groupCount}`
      : member;
  });

  #select(index: number): void {
    if (this.#list) selection.set({ baseline: baselineAt(this.#list, index) });
  }

  step(by: number): void {
    const count = this.#starts[this.groupCount];
    this.#select((this.#index + by + count) % count);
  }

  stepGroup(by: number): void {
    this.#select(this.#starts[(this.#group + by + this.groupCount) % this.groupCount]);
  }
}
