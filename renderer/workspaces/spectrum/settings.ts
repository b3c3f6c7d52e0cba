import type { GivenParameters, ProjectFile } from '../../../main/workbench/api/types.ts';
import { goTo } from '../../shell/workspaces.ts';
import { project } from '../../state/project.svelte.ts';
import { Saved } from '../../state/saved.svelte.ts';

interface Settings {
  /** The spectrum that was chosen, and the newest at that moment. A newer one takes over. */
  fileId: number | null;
  newestId: number | null;
  window: number;
  polarization: number;
  group: number;
  modes: 'signed' | 'folded' | 'spherical';
  isDeltaSquared: boolean;
  /** Changes to the settings that made the spectrum `editedId`. Null clears one. */
  edits: GivenParameters;
  editedId: number | null;
}

export const settings = new Saved<Settings>('spectrum', {
  fileId: null,
  newestId: null,
  window: 0,
  polarization: 0,
  group: 0,
  modes: 'folded',
  isDeltaSquared: false,
  edits: {},
  editedId: null,
});

/** From the newest. */
export const spectra = (): ProjectFile[] =>
  project.files
    .filter(({ summary, state }) => summary?.kind === 'delay-spectrum' && state !== 'missing')
    .toSorted((a, b) => b.id - a.id);

export function shownSpectrum(): ProjectFile | undefined {
  const [all, { fileId, newestId }] = [spectra(), settings.value];
  const newest = all.at(0);
  return (newest?.id === newestId ? all.find(({ id }) => id === fileId) : undefined) ?? newest;
}

export function openSpectrum(fileId: number): void {
  settings.set({ fileId, newestId: spectra().at(0)?.id ?? null });
  goTo('spectrum');
}
