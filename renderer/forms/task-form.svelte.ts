import type { Fault, Field, GivenParameters, Run } from '../../main/workbench/api/types.ts';
import { call } from '../state/api.ts';
import { attempt } from '../state/notices.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { tasks } from '../state/tasks.svelte.ts';

/**
 * A task's parameters as they are filled in, checked by the task's own schema. Make one while a
 * component is being set up.
 */
export class TaskForm {
  readonly #task: () => string;
  readonly #defaults: () => GivenParameters;
  readonly #keep?: (name: string, value: unknown) => void;
  #edits = $state.raw<GivenParameters>({});
  #faults = $state.raw<Fault[]>([]);
  /** Until then, what has not been filled in yet is not held against the user. */
  #isTried = $state(false);
  #runId = $state<number>();

  /**
   * @param defaults what the data suggest; they give way to edits
   * @param keep takes the edits, for a form whose values are kept elsewhere and return as defaults
   */
  constructor(
    task: () => string,
    defaults: () => GivenParameters,
    keep?: (name: string, value: unknown) => void,
  ) {
    this.#keep = keep;
    this.#task = task;
    this.#defaults = defaults;
    $effect(() => void (this.#key && attempt(() => this.#check())));
  }

  readonly task = $derived.by(() => tasks().find(({ name }) => name === this.#task()));
  readonly values = $derived.by((): GivenParameters => ({ ...this.#defaults(), ...this.#edits }));
  readonly #request = $derived.by(() => ({ task: this.#task(), parameters: this.values }));
  readonly #key = $derived(JSON.stringify(this.#request));
  /** The run that this form last started. */
  readonly latest = $derived(project.runs.find(({ id }) => id === this.#runId));

  readonly faults = $derived(
    this.#faults.filter(
      ({ field }) => this.#isTried || (field !== null && this.values[field] !== undefined),
    ),
  );

  field(name: string): Field | undefined {
    return this.task?.fields.find((field) => field.name === name);
  }

  faultOf(name: string): string | undefined {
    return this.faults.find(({ field }) => field === name)?.message;
  }

  /** Undefined leaves the parameter out. */
  set(name: string, value: unknown): void {
    if (this.#keep) this.#keep(name, value);
    else this.#edits = { ...this.#edits, [name]: value };
  }

  async #check(): Promise<Fault[]> {
    const key = this.#key;
    const faults = await call('POST /api/faults', { body: this.#request });
    if (key === this.#key) this.#faults = faults;
    return faults;
  }

  /** Nothing starts if the form is at fault. */
  async run(): Promise<Run | undefined> {
    this.#isTried = true;
    if ((await this.#check()).length > 0) return undefined;
    const run = await call('POST /api/runs', { body: this.#request });
    this.#runId = run.id;
    return run;
  }

  async command(): Promise<string> {
    return (await call('POST /api/command', { body: this.#request })).command;
  }
}
