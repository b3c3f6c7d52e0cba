import type { FitModel } from '../../../main/science/vlbi/fitting/description.ts';
import type { RunRequest } from '../../../main/workbench/api/types.ts';
import type choicesView from '../../../main/workbench/views/fit-choices.view.ts';
import type previewView from '../../../main/workbench/views/fit-preview.view.ts';
import type readView from '../../../main/workbench/views/fit-read.view.ts';
import { fetchView } from '../../state/api.ts';
import { absolute, lastName, stemOf } from '../../state/products.ts';
import { project } from '../../state/project.svelte.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';
import { fitRuns, holdsVlbi } from './open.ts';
import { filesOf, freeFolder } from './results/shown-fit.svelte.ts';
import { settings } from './settings.ts';

/**
 * The model and data of the next fit. Until they are edited they are those of the newest fit, or else
 * the first example and the newest VLBI data. Make one while setting up a component.
 */
export class Draft {
  readonly choices = new ViewResult<typeof choicesView>('fit-choices', () => ({}));
  readonly #newest = $derived(fitRuns().map(filesOf).at(0));
  readonly #inherited = new ViewResult<typeof readView>('fit-read', () =>
    this.#newest && !settings.value.model ? { path: this.#newest.model } : undefined,
  );
  /** The model in the middle of a drag. */
  #dragged = $state.raw<FitModel>();

  readonly #kept = $derived.by(() => {
    if (settings.value.model) return settings.value.model;
    if (this.#inherited.isBusy || this.#inherited.value) return this.#inherited.value;
    return this.choices.value?.examples[0];
  });
  readonly model = $derived(this.#dragged ?? this.#kept);
  readonly data = $derived(
    settings.value.data ?? this.#newest?.data ?? project.files.findLast(holdsVlbi)?.paths ?? [],
  );

  readonly preview = new ViewResult<typeof previewView>('fit-preview', () =>
    this.model && this.data.length > 0
      ? { model: this.model, data: this.data, valuesFile: settings.value.valuesFile ?? undefined }
      : undefined,
  );

  #changed(change: (model: FitModel) => void): FitModel | undefined {
    const model = structuredClone(this.#kept);
    if (model) change(model);
    return model;
  }

  /** @param change alters a copy, and may throw to refuse */
  edit(name: string, change: (model: FitModel) => void): void {
    this.#dragged = undefined;
    settings.edit(name, { model: this.#changed(change) ?? null });
  }

  /** Shows a change without keeping it. */
  drag(change: (model: FitModel) => void): void {
    this.#dragged = this.#changed(change);
  }

  /** Writes the model file that the run reads. */
  async request(): Promise<RunRequest> {
    const { sampler, seed } = settings.value;
    const folder = absolute('products/models');
    const model = await fetchView('fit-write', { model: this.model, folder });
    const output = freeFolder(`${stemOf({ name: lastName(this.data[0]) })}-fit`);
    return { task: 'fit', parameters: { model, data: this.data, output, sampler, seed } };
  }
}
