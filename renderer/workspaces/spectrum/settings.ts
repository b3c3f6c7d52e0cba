import type { GivenParameters, ProjectFile } from '../../../main/workbench/api/types.ts';
import { goTo } from '../../shell/workspaces.ts';
import { project } from '../../state/project.svelte.ts';
import { Saved } from '../../state/saved.svelte.ts';

export const settings = new Saved('spectrum', {
  /** The spectrum that was chosen, and the newest at that moment. A newer one takes over. */
  fileId: null as number | null,
  newestId: null as number | null,
  window: 0,
  polarization: 0,
  group: 0,
  modes: 'folded' as 'signed' | 'folded' | 'spherical',
  isDeltaSquared: false,
  /** Changes to the settings that made the spectrum `editedId`. Null clears one. */
  edits: {} as GivenParameters,
  editedId: null as number | null,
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
