import { untrack } from 'svelte';
import type { Run } from '../../../../main/workbench/api/types.ts';
import type productsView from '../../../../main/workbench/views/fit-products.view.ts';
import type samplesView from '../../../../main/workbench/views/fit-samples.view.ts';
import { call } from '../../../state/api.ts';
import { absolute, lastName } from '../../../state/products.ts';
import { project } from '../../../state/project.svelte.ts';
import { ViewResult } from '../../../state/view-result.svelte.ts';
import { setStart } from '../model/parameters.ts';
import { fitRuns, readModel } from '../open.ts';
import { settings } from '../settings.ts';

const REFRESH_MS = 700;
const FIRST_PICKED = 4;

export function filesOf({ parameters }: Run): { model: string; data: string[]; folder: string } {
  return {
    model: absolute(parameters.model as string),
    data: [parameters.data as string[]].flat().map(absolute),
    folder: absolute(parameters.output as string),
  };
}

/** A folder under `products/` that no fit has had, finished or not. */
export function freeFolder(stem: string): string {
  const taken = fitRuns().map((run) => lastName(filesOf(run).folder));
  let count = 1;
  while (taken.includes(`${stem}-${count}`)) count++;
  return `products/${stem}-${count}`;
}

/** The newest fit, until another is chosen. Make one while setting up a component. */
export class ShownFit {
  /** The last run in each folder, since a resumed fit has several. */
  readonly runs = $derived(
    fitRuns().filter(
      (run, at, all) => all.findIndex((one) => filesOf(one).folder === filesOf(run).folder) === at,
    ),
  );
  readonly #newestId = $derived(this.runs.at(0)?.id);
  id = $derived(this.#newestId);
  readonly run = $derived(this.runs.find(({ id }) => id === this.id));
  readonly #folder = $derived(this.run && filesOf(this.run).folder);
  readonly isRunning = $derived(this.run?.state === 'running');
  readonly isStopped = $derived(
    this.run?.state === 'cancelled' || this.run?.state === 'interrupted',
  );
  #beat = $state(0);

  readonly chains = new ViewResult<typeof samplesView>('fit-samples', () =>
    this.#folder === undefined
      ? undefined
      : { folder: this.#folder, moment: [this.id, this.run?.state, this.#beat].join() },
  );
  readonly products = new ViewResult<typeof productsView>('fit-products', () =>
    this.#folder && this.run?.state === 'done'
      ? { folder: this.#folder, runId: this.id }
      : undefined,
  );

  readonly picked = $derived.by(() => {
    const traces = this.chains.value?.traces ?? [];
    const picked = traces.filter(({ name }) => settings.value.picked.includes(name));
    return picked.length > 0 ? picked : traces.slice(0, FIRST_PICKED);
  });

  /** Why there is nothing to draw yet. */
  readonly waiting = $derived.by(() => {
    if (!this.run) return 'No fit has been run yet.';
    if (this.isRunning) return `${project.progressOf(this.run)?.stage ?? 'Starting'}…`;
    if (this.isStopped) return 'The fit was stopped. Resume it to go on.';
    return this.run.error ?? undefined;
  });

  constructor() {
    $effect(() => {
      if (!this.isRunning || this.chains.isBusy) return undefined;
      const timer = setTimeout(() => this.#beat++, REFRESH_MS);
      return () => clearTimeout(timer);
    });
    $effect(() => {
      const id = this.#newestId;
      untrack(() => {
        if (id === undefined || id === settings.value.openedRunId) return;
        settings.set({ openedRunId: id, page: this.run?.state === 'done' ? 'images' : 'chains' });
      });
    });
  }

  choose(id: number | undefined): void {
    this.id = id;
  }

  async resume(): Promise<void> {
    if (!this.run) return;
    await call('POST /api/runs', { body: { task: 'fit', parameters: this.run.parameters } });
  }

  /** Takes up the fit's model and data, at its best values if it has them. */
  async edit(): Promise<void> {
    if (!this.run) return;
    const { data, folder, model: path } = filesOf(this.run);
    const traces = this.chains.value?.traces ?? [];
    const model = await readModel({ path });
    for (const name of Object.keys(model.parameters)) {
      const own = traces.filter((trace) => trace.name.replace(/\[\d+\]$/, '') === name);
      const best = own.flatMap(({ summary }) => summary?.best ?? []);
      if (best.length > 0) setStart(model, name, best);
    }
    settings.edit('taking up a fit', { model, data, valuesFile: `${folder}/best.csv` });
    settings.set({ page: 'model', tab: 'values' });
  }
}
