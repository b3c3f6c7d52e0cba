import type { GivenParameters, ProjectFile, Run } from '../../../../main/workbench/api/types.ts';
import { TaskForm } from '../../../forms/task-form.svelte.ts';
import { addLayers } from '../../../state/flag-layers.svelte.ts';
import { project } from '../../../state/project.svelte.ts';
import type { Saved } from '../../../state/saved.svelte.ts';

/** Makes a search's mask a layer when its run is done, whatever is on the screen by then. */
export function addWhenDone(dataset: ProjectFile, reason: string, { id }: Run): void {
  const { folder } = project;
  const stop = $effect.root(() => {
    $effect(() => {
      const run = project.runs.find((each) => each.id === id);
      const isOurs = project.folder === folder && project.file(dataset.id) !== undefined;
      if (isOurs && (run?.state ?? 'running') === 'running') return;
      stop();
      if (!isOurs || run?.state !== 'done') return;
      queueMicrotask(() =>
        addLayers(dataset, { reason, rules: [{ kind: 'mask', path: run.outputs[0] }] }),
      );
    });
  });
}

/** Some of a task's parameters, which the project keeps and undo restores. */
export class SavedForm extends TaskForm {
  readonly #settings: Pick<Saved<{ parameters: GivenParameters }>, 'value' | 'edit'>;

  constructor(
    task: string,
    settings: Pick<Saved<{ parameters: GivenParameters }>, 'value' | 'edit'>,
  ) {
    super(
      () => task,
      () => settings.value.parameters,
    );
    this.#settings = settings;
  }

  override set(name: string, value: unknown): void {
    const parameters = { ...this.#settings.value.parameters, [name]: value };
    this.#settings.edit('change a parameter', { parameters });
  }
}
