<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash';
  import Button from '../../../controls/Button.svelte';
  import Field from '../../../controls/Field.svelte';
  import Panel from '../../../controls/Panel.svelte';
  import { words } from '../../../notation/numbers.ts';
  import { project } from '../../../state/project.svelte.ts';
  import { Saved } from '../../../state/saved.svelte.ts';
  import ReviewTab from '../ReviewTab.svelte';
  import type { TabProps } from '../tabs.ts';
  import NoteField from './NoteField.svelte';
  import { openView, removeView, renameView, savedViews } from './saved-views.ts';

  const { focus, dataset }: TabProps = $props();

  /** By the id of a dataset or of a view. They are kept apart from the views, which undo replaces. */
  const notes = new Saved<Partial<Record<number | string, string>>>('review-notes', {});
  const views = $derived(savedViews().toReversed());
</script>

<ReviewTab {focus} columns="1fr 1fr" withBaseline={false} withPolarization={false}>
  <Panel
    title="Saved views"
    message={views.length > 0
      ? undefined
      : 'The bookmark at the end of the tabs saves a picture here, with its dataset, baseline, settings and zoom.'}
  >
    <ul>
      {#each views as view (view.id)}
        {@const file = project.file(view.place.selection.datasetId)}
        <li aria-label={view.name}>
          <div class="row">
            <span class="muted truncated">
              {file?.name ?? 'Its dataset was removed'} · {view.savedAt
                .slice(0, 16)
                .replace('T', ' ')} UTC
            </span>
            <Button label="Open" disabled={!file} onclick={() => openView(view)} />
            <Button
              label="Remove this view"
              icon={Trash}
              look="icon"
              onclick={() => removeView(view)}
            />
          </div>
          <Field
            label="Name"
            value={view.name}
            notation={words}
            onchange={(name) => renameView(view, name)}
          />
          <NoteField
            label="Note"
            placeholder="What it shows"
            rows={2}
            value={notes.value[view.id] ?? ''}
            onchange={(text) => notes.set({ [view.id]: text })}
          />
        </li>
      {/each}
    </ul>
  </Panel>
  <Panel title="Notes" detail={dataset.name}>
    <div class="page">
      <NoteField
        label="Notes on this dataset"
        placeholder="Weather, faults, what is left to do. It is kept in the project as you type."
        value={notes.value[dataset.id] ?? ''}
        onchange={(text) => notes.set({ [dataset.id]: text })}
      />
    </div>
  </Panel>
</ReviewTab>

<style>
  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: 10px 12px 12px;
    border-top: 1px solid var(--rule);
  }

  .row {
    display: flex;
    align-items: center;
    gap: 6px;
  }

  span {
    flex: 1;
    font-size: 12px;
  }

  .page {
    display: grid;
    height: 100%;
    padding: 0 12px 12px;
  }
</style>
