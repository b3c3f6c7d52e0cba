import { baselineName } from '../../../state/baselines.ts';
import type { Focus } from '../../../state/focus.svelte.ts';
import { Saved } from '../../../state/saved.svelte.ts';
import { selectedDataset, type Selection, selection } from '../../../state/selection.svelte.ts';
import { currentTab, goToTab, tabs } from '../tabs.ts';

/** All that it takes to come back to a picture. */
interface Place {
  tab: string;
  selection: Selection;
  settings: object;
}

export interface SavedView {
  id: string;
  name: string;
  savedAt: string;
  place: Place;
}

const saved = new Saved<{ views: SavedView[] }>('review-views', { views: [] });

export const savedViews = (): SavedView[] => saved.value.views;

function placeOf({ baseline, polarization }: Focus): Place {
  const { name, settings } = currentTab();
  return {
    tab: name,
    selection: {
      ...selection.value,
      datasetId: selectedDataset()?.id ?? null,
      baseline: baseline ?? null,
      polarization: polarization ?? null,
    },
    settings: settings?.value ?? {},
  };
}

export function isViewSaved(focus: Focus): boolean {
  const here = JSON.stringify(placeOf(focus));
  return savedViews().some(({ place }) => JSON.stringify(place) === here);
}

export function saveView(focus: Focus): void {
  if (isViewSaved(focus)) return;
  const { baseline, polarization = '' } = focus;
  const view = {
    id: crypto.randomUUID(),
    name: `${currentTab().title}, ${baseline ? baselineName(baseline) : ''} ${polarization}`,
    savedAt: new Date().toISOString(),
    place: placeOf(focus),
  };
  saved.edit('saving a view', { views: [...savedViews(), view] });
}

export function openView({ place }: SavedView): void {
  selection.set(place.selection);
  tabs.find(({ name }) => name === place.tab)?.settings?.set(place.settings);
  goToTab(place.tab);
}

export function renameView({ id }: SavedView, name: string): void {
  const views = savedViews().map((view) => (view.id === id ? { ...view, name } : view));
  saved.edit('renaming a view', { views });
}

export function removeView({ id }: SavedView): void {
  saved.edit('removing a view', { views: savedViews().filter((view) => view.id !== id) });
}
