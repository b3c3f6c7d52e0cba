import type { Imported, ProjectFile } from '../../main/workbench/api/types.ts';
import { during } from '../state/activities.svelte.ts';
import { call } from '../state/api.ts';
import { inspectFile } from '../state/inspected.svelte.ts';
import { attempt, notices } from '../state/notices.svelte.ts';
import { holdsVisibilities } from '../state/project.svelte.ts';
import { flushSaved } from '../state/saved.svelte.ts';
import { selectDataset } from '../state/selection.svelte.ts';
import { choosePaths, desktop } from './choosing.svelte.ts';
import { upload } from './upload.ts';
import { goTo } from './workspaces.ts';

function switchProject(label: string, open: () => Promise<unknown>): void {
  attempt(() => during(label, flushSaved().then(open)));
}

export function openDemo(): void {
  switchProject('Opening the demo', () => call('POST /api/project/demo'));
}

export function openProject(folder: string): void {
  switchProject('Opening the project', () => call('POST /api/project/open', { body: { folder } }));
}

export function chooseProject(): void {
  attempt(async () => {
    const [folder] = await choosePaths({ title: 'Open a project', kind: 'folder' });
    if (folder) openProject(folder);
  });
}

export function createProject(): void {
  attempt(async () => {
    const [folder] = await choosePaths({
      title: 'New project',
      kind: 'save',
      suggestion: 'untitled',
    });
    if (!folder) return;
    switchProject('Making the project', () =>
      call('POST /api/project/create', { body: { folder } }),
    );
  });
}

export function linkPaths(paths: string[], name?: string): Promise<ProjectFile> {
  return during('Reading', call('POST /api/files', { body: { paths, name } }));
}

/** The last dataset among what arrives is then shown. */
function add(work: () => Promise<Imported | undefined>): void {
  attempt(async () => {
    const { files = [], remarks = [] } = (await work()) ?? {};
    if (remarks.length > 0) notices.add(abridged(remarks), 'warning');
    const dataset = files.findLast(holdsVisibilities);
    if (dataset) selectDataset(dataset.id);
    if (files.length > 0) inspectFile((dataset ?? files[0]).id);
    if (files.length > 0) goTo(dataset && files.length === 1 ? 'review' : 'project');
  });
}

function abridged(remarks: string[], most = 3): string {
  const more = remarks.length > most ? [`And ${remarks.length - most} more.`] : [];
  return [...remarks.slice(0, most), ...more].join('\n');
}

async function importPaths(paths: string[]): Promise<Imported | undefined> {
  if (paths.length === 0) return undefined;
  return during('Reading', call('POST /api/imports', { body: { paths } }));
}

export function addFiles(): void {
  add(async () => importPaths(await choosePaths({ title: 'Add files', kind: 'files' })));
}

export function addFolder(): void {
  add(async () => importPaths(await choosePaths({ title: 'Add a folder', kind: 'folder' })));
}

/** The desktop links what is dropped where it is. A browser is not told where, so it sends a copy. */
export function addDropped({ items }: DataTransfer): void {
  // The items can be read only while the event lasts.
  const dropped = [...items].flatMap((item) => {
    const file = item.getAsFile();
    return file ? [{ file, entry: item.webkitGetAsEntry(), path: desktop?.pathOf(file) }] : [];
  });
  const paths = dropped.flatMap(({ path }) => path || []);
  add(() => (paths.length === dropped.length ? importPaths(paths) : upload(dropped)));
}

export function relink({ id, name, paths: old }: ProjectFile): void {
  attempt(async () => {
    const kind = old.length > 1 ? 'folder' : 'files';
    const paths = await choosePaths({ title: `Find ${name}`, kind });
    if (paths.length > 0) await call('POST /api/files/:id/relink', { id, body: { paths } });
  });
}
