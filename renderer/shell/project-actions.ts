import type { ProjectFile } from '../../main/workbench/api/types.ts';
import { during } from '../state/activities.svelte.ts';
import { call } from '../state/api.ts';
import { attempt, messageOf, notices } from '../state/notices.svelte.ts';
import { holdsVisibilities } from '../state/project.svelte.ts';
import { flushSaved } from '../state/saved.svelte.ts';
import { selectDataset } from '../state/selection.svelte.ts';
import { choosePaths, desktop } from './choosing.svelte.ts';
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

/** One bad file does not keep the others out. The last dataset among them is then shown. */
async function addEach<Item>(
  items: Item[],
  add: (item: Item) => Promise<ProjectFile>,
): Promise<void> {
  const added: ProjectFile[] = [];
  for (const item of items) {
    await add(item).then(
      (file) => added.push(file),
      (error) => notices.add(messageOf(error)),
    );
  }
  const dataset = added.findLast(holdsVisibilities);
  if (dataset) selectDataset(dataset.id);
  if (added.length > 0) goTo(dataset ? 'review' : 'project');
}

export function addFiles(): void {
  attempt(async () => {
    const paths = await choosePaths({ title: 'Add files', kind: 'files' });
    await addEach(paths, (path) => linkPaths([path]));
  });
}

/** The desktop links a dropped file where it is. A browser is not told where, so it sends a copy. */
export function addDropped({ items }: DataTransfer): void {
  const dropped = [...items].flatMap((item) => {
    const file = item.getAsFile();
    return file ? [{ file, isFolder: item.webkitGetAsEntry()?.isDirectory }] : [];
  });
  attempt(() =>
    addEach(dropped, async ({ file, isFolder }) => {
      const path = desktop?.pathOf(file);
      if (path) return linkPaths([path]);
      if (isFolder)
        throw new Error(`${file.name} is a folder. In a browser, use "Add files" for it.`);
      const upload = call('POST /api/files/upload', { file, query: { name: file.name } });
      return during(`Copying ${file.name}`, upload);
    }),
  );
}

export function relink({ id, name, paths: old }: ProjectFile): void {
  attempt(async () => {
    const kind = old.length > 1 ? 'folder' : 'files';
    const paths = await choosePaths({ title: `Find ${name}`, kind });
    if (paths.length > 0) await call('POST /api/files/:id/relink', { id, body: { paths } });
  });
}
