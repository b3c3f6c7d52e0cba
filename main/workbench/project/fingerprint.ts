import { createHash, type Hash } from 'node:crypto';
import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

export interface FileIdentity {
  sizeBytes: number;
  modifiedMs: number;
  fingerprint: string;
}

interface Member {
  /** Its path within a folder; empty for a file by itself. */
  name: string;
  sizeBytes: number;
  modifiedMs: number;
}

const SAMPLE_BYTES = 65_536;
const SAMPLE_COUNT = 16;
const DEEPEST_LEVEL = 4;

/** A file, or the files of a folder such as a Measurement Set, less its hidden and lock files. */
async function membersOf(root: string, name = '', level = 0): Promise<Member[]> {
  const stats = await stat(join(root, name));
  if (stats.isFile()) return [{ name, sizeBytes: stats.size, modifiedMs: stats.mtimeMs }];
  if (!stats.isDirectory() || level === DEEPEST_LEVEL) return [];
  const children = (await readdir(join(root, name)))
    .filter((child) => !child.startsWith('.') && child !== 'table.lock')
    .sort()
    .map((child) => membersOf(root, name ? `${name}/${child}` : child, level + 1).catch(() => []));
  return (await Promise.all(children)).flat();
}

function totalOf(members: Member[]): Omit<FileIdentity, 'fingerprint'> {
  return {
    sizeBytes: members.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0),
    modifiedMs: members.reduce((latest, { modifiedMs }) => Math.max(latest, modifiedMs), 0),
  };
}

/** All of a file up to 1 MiB; of a larger one, evenly spaced samples that include both ends. */
async function addSamples(hash: Hash, path: string, sizeBytes: number): Promise<void> {
  const stride = Math.max(SAMPLE_BYTES, (sizeBytes - SAMPLE_BYTES) / (SAMPLE_COUNT - 1));
  const buffer = Buffer.allocUnsafe(SAMPLE_BYTES);
  const file = await open(path);
  try {
    for (let sample = 0; sample < SAMPLE_COUNT && sample * stride < sizeBytes; sample++) {
      const { bytesRead } = await file.read(buffer, 0, SAMPLE_BYTES, Math.round(sample * stride));
      hash.update(buffer.subarray(0, bytesRead));
    }
  } finally {
    await file.close();
  }
}

/** Size and last change, without reading anything. */
export async function measure(path: string): Promise<Omit<FileIdentity, 'fingerprint'>> {
  return totalOf(await membersOf(path));
}

/** The fingerprint depends on content alone. Projects keep it, so its recipe is fixed. */
export async function identify(path: string): Promise<FileIdentity> {
  const members = await membersOf(path);
  const hash = createHash('sha256');
  for (const { name, sizeBytes } of members) {
    hash.update(`${name}\0${sizeBytes}\0`);
    await addSamples(hash, join(path, name), sizeBytes);
  }
  return { ...totalOf(members), fingerprint: hash.digest('hex') };
}
