import type { LucideIcon } from '@lucide/svelte';
import type { Component } from 'svelte';
import { Saved } from '../state/saved.svelte.ts';

export const GROUPS = ['Start', 'Prepare', 'Reduce', 'Analyse', 'Automate'] as const;

/** The default export of `workspaces/<name>/workspace.ts`. */
export interface WorkspaceEntry {
  title: string;
  group: (typeof GROUPS)[number];
  /** Its place within the group. */
  order: number;
  icon: LucideIcon;
  load: () => Promise<{ default: Component }>;
}

const entries = import.meta.glob<WorkspaceEntry>('../workspaces/*/workspace.ts', {
  eager: true,
  import: 'default',
});

export const workspaces = Object.entries(entries)
  .map(([path, entry]) => ({ ...entry, name: path.split('/')[2] }))
  .sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group) || a.order - b.order);

const place = new Saved('place', { workspace: 'project' });

export function currentWorkspace(): (typeof workspaces)[number] {
  return workspaces.find(({ name }) => name === place.value.workspace) ?? workspaces[0];
}

/** @param workspace the name of its folder */
export function goTo(workspace: string): void {
  place.set({ workspace });
}
