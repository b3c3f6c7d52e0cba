import type { Component } from 'svelte';
import type { ProjectFile } from '../../../main/workbench/api/types.ts';
import type { Focus } from '../../state/focus.svelte.ts';
import { Saved } from '../../state/saved.svelte.ts';

export interface TabProps {
  focus: Focus;
  /** The selected dataset, which is not missing. */
  dataset: ProjectFile;
}

/** The default export of `review/<name>/tab.ts`. */
export interface TabEntry {
  title: string;
  order: number;
  load: () => Promise<{ default: Component<TabProps> }>;
  /** What a saved view keeps of this tab, beside the selection. */
  settings?: { value: object; set(change: object): void };
}

const entries = import.meta.glob<TabEntry>('./*/tab.ts', { eager: true, import: 'default' });

export const tabs = Object.entries(entries)
  .map(([path, entry]) => ({ ...entry, name: path.split('/')[1] }))
  .sort((a, b) => a.order - b.order);

const place = new Saved('review-place', { tab: '' });

export function currentTab(): (typeof tabs)[number] {
  return tabs.find(({ name }) => name === place.value.tab) ?? tabs[0];
}

/** @param tab the name of its folder */
export function goToTab(tab: string): void {
  place.set({ tab });
}
