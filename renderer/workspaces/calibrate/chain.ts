import type { GivenParameters, Run } from '../../../main/workbench/api/types.ts';
import { freeProduct, stemOf } from '../../state/products.ts';
import { tasks } from '../../state/tasks.svelte.ts';
import { type Night, pathsOf, runsOn } from './lineage.ts';
import { makesFlags, type Step } from './steps.ts';

export type StepState = Run['state'] | 'not run' | 'stale';

/** A run's parameters, with its inputs' paths made absolute and without its outputs. */
function settingsOf(run: Run | undefined): GivenParameters {
  const fields = tasks().find(({ name }) => name === run?.task)?.fields ?? [];
  const given = fields.filter(
    ({ name, role }) => role !== 'output' && run?.parameters[name] !== undefined,
  );
  return Object.fromEntries(
    given.map(({ name, role, isList }) => {
      if (role !== 'input') return [name, run?.parameters[name]];
      return [name, isList ? pathsOf(run, name) : pathsOf(run, name)[0]];
    }),
  );
}

/** The steps as they stand for one night: what each last did, and what it would be given next. */
export class Chain {
  readonly night: Night;
  readonly #runs: Run[];

  constructor(night: Night) {
    this.night = night;
    const runs = runsOn(night);
    const filtered = runs.flatMap(({ task, outputs }) => (task === 'delay-filter' ? outputs : []));
    // Flagging of the raw data belongs to Review.
    this.#runs = runs.filter(
      (run) => !makesFlags(run) || pathsOf(run, 'inputs').some((path) => filtered.includes(path)),
    );
  }

  has(run: Run | undefined): boolean {
    return this.#runs.some(({ id }) => id === run?.id);
  }

  latest(task: string): Run | undefined {
    return this.#runs.find((run) => run.task === task);
  }

  /** The newest run of any of the tasks to have finished. */
  done(...names: string[]): Run | undefined {
    return this.#runs.find(({ task, state }) => state === 'done' && names.includes(task));
  }

  /** The runs whose outputs a step takes, by parameter. */
  #feeds({ task, fedBy = {}, fields }: Step): [name: string, run: Run][] {
    const sources = Object.entries({
      ...fedBy,
      ...(fields.includes('model') && { model: ['twin'] }),
      ...(['smooth-cal', 'apply-cal'].includes(task) && { flags: ['flag'] }),
    });
    return sources.flatMap(([name, makers]) => {
      const run = this.done(...makers);
      return run ? [[name, run]] : [];
    });
  }

  stateOf(step: Step): StepState {
    const run = this.latest(step.task);
    if (run?.state !== 'done') return run?.state ?? 'not run';
    const isOvertaken = this.#feeds(step).some(([name, { id }]) => id > run.id && name !== 'flags');
    return isOvertaken ? 'stale' : 'done';
  }

  /** The last run's settings, with whatever has been made since, and new names for the outputs. */
  suggest(step: Step): GivenParameters {
    const last = this.done(step.task);
    const values = { ...step.defaults, ...settingsOf(last) };
    const inherited = step.fields.includes('flags') ? this.done('redcal', 'skycal') : undefined;
    const paths: Record<string, string[]> = {
      inputs: step.fedBy?.inputs ? pathsOf(last, 'inputs') : this.night.paths,
      model: step.fields.includes('model')
        ? pathsOf(last ?? this.done('abscal', 'skycal'), 'model')
        : [],
      flags: pathsOf(last ?? inherited, 'flags'),
    };
    for (const [name, run] of this.#feeds(step)) {
      if (last && run.id < last.id) continue;
      paths[name] = [...(name === 'flags' ? paths.flags : []), ...pathsOf(run, 'output')];
    }
    const outputs = Object.entries(step.outputs).map(
      ([name, ending]) => [name, freeProduct(stemOf(this.night), ending)] as const,
    );
    const given = Object.entries(paths).filter(([, held]) => held.length > 0);
    return { ...values, ...Object.fromEntries(given), ...Object.fromEntries(outputs) };
  }
}
