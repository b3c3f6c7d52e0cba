import { sum } from 'd3-array';
import type { ApiFailure, Imported } from '../../main/workbench/api/types.ts';
import { Activity, during } from '../state/activities.svelte.ts';
import { call, UNREACHABLE } from '../state/api.ts';

interface Dropped {
  file: File;
  entry: FileSystemEntry | null;
}

interface Member {
  /** From the name of what was dropped, with forward slashes. */
  path: string;
  file: File;
}

/** A reader gives a folder's entries a batch at a time. */
async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>(reader.readEntries.bind(reader));
    if (batch.length === 0) return entries.filter(({ name }) => !name.startsWith('.'));
    entries.push(...batch);
  }
}

async function walk(entry: FileSystemEntry, path = entry.name): Promise<Member[]> {
  if (entry.isFile) {
    const read = entry as FileSystemFileEntry;
    return [{ path, file: await new Promise<File>(read.file.bind(read)) }];
  }
  const entries = await entriesOf(entry as FileSystemDirectoryEntry);
  return (await Promise.all(entries.map((each) => walk(each, `${path}/${each.name}`)))).flat();
}

/** Unlike `fetch`, XMLHttpRequest tells how much of a file has gone. It streams from the disk too. */
function send(
  id: string,
  { path, file }: Member,
  signal: AbortSignal,
  onsent: (bytes: number) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('PUT', `/api/uploads/${id}?${new URLSearchParams({ path })}`);
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded }) => onsent(loaded);
    request.onloadend = () => {
      if (request.status === 200) return resolve();
      const cause = (request.response as ApiFailure | null)?.error;
      const guess = `Either it cannot be read, or ${UNREACHABLE}`;
      reject(new Error(`${path} was not copied, so nothing was added. ${cause ?? guess}`));
    };
    signal.throwIfAborted();
    signal.onabort = () => request.abort();
    request.send(file);
  });
}

async function sendAll(
  id: string,
  dropped: Dropped[],
  signal: AbortSignal,
  activity: Activity,
): Promise<void> {
  const walks = dropped.map(({ file, entry }) =>
    entry?.isDirectory ? walk(entry) : Promise.resolve([{ path: file.name, file }]),
  );
  const members = (await Promise.all(walks)).flat();
  const total = sum(members, ({ file }) => file.size) || 1;
  let sent = 0;
  for (const member of members) {
    await send(id, member, signal, (bytes) => (activity.fraction = (sent + bytes) / total));
    sent += member.file.size;
  }
}

/** Copies dropped files and folders into the project, whole or not at all. Nothing if cancelled. */
export async function upload(dropped: Dropped[]): Promise<Imported | undefined> {
  const cancelling = new AbortController();
  const what = dropped.length > 1 ? `${dropped.length} items` : dropped[0].file.name;
  const activity = new Activity(`Copying ${what}`, () => cancelling.abort());
  const { id } = await call('POST /api/uploads');
  const discard = (): Promise<null> =>
    call('DELETE /api/uploads/:id', { id, keepalive: true }).catch(() => null);
  const abandon = (): void => void discard();
  addEventListener('pagehide', abandon);
  try {
    await during(activity, sendAll(id, dropped, cancelling.signal, activity));
  } catch (error) {
    await discard();
    if (cancelling.signal.aborted) return undefined;
    throw error;
  } finally {
    removeEventListener('pagehide', abandon);
  }
  return during('Reading', call('POST /api/uploads/:id/finish', { id }));
}
