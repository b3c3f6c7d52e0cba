import { createHash, type Hash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import type { FileState } from './step-record.ts';

interface Member {
  /** Its path within a folder; empty for a file by itself. */
  name: string;
  stats: fs.Stats;
}

const DEEPEST_LEVEL = 6;
const CHUNK_BYTES = 1 << 20;
let chunk: Buffer | undefined;

function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A folder such as a Measurement Set counts by its files, less the hidden ones and its lock. */
function membersOf(root: string, name = '', level = 0): Member[] | undefined {
  const path = name ? join(root, name) : root;
  const stats = statOf(path);
  if (stats?.isFile()) return [{ name, stats }];
  if (!stats?.isDirectory() || level === DEEPEST_LEVEL) return undefined;
  return fs
    .readdirSync(path)
    .filter((child) => !child.startsWith('.') && child !== 'table.lock')
    .sort()
    .flatMap((child) => membersOf(root, `${name}/${child}`, level + 1) ?? []);
}

/** The time of change cannot be set back, as that of modification can by a copy. */
function stampOf(members: Member[]): string {
  const text = members.map(
    ({ name, stats }) => `${name}${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`,
  );
  return text.length === 1
    ? text[0]
    : createHash('sha1').update(text.join('\n')).digest('base64url');
}

function addContent(hash: Hash, path: string, checkpoint: () => void): void {
  chunk ??= Buffer.allocUnsafe(CHUNK_BYTES);
  const descriptor = fs.openSync(path, 'r');
  try {
    for (let count; (count = fs.readSync(descriptor, chunk)) > 0; checkpoint()) {
      hash.update(chunk.subarray(0, count));
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A file's size and stamp, which cost no reading. */
export function glanceAt(location: string): Pick<FileState, 'sizeBytes' | 'stamp'> | undefined {
  const members = membersOf(location);
  if (!members) return undefined;
  return {
    sizeBytes: members.reduce((sum, { stats }) => sum + stats.size, 0),
    stamp: stampOf(members),
  };
}

export function hashOf(location: string, checkpoint: () => void): string {
  const hash = createHash('sha256');
  for (const { name, stats } of membersOf(location) ?? []) {
    if (name) hash.update(`${name}\0${stats.size}\0`);
    addContent(hash, name ? join(location, name) : location, checkpoint);
  }
  return hash.digest('base64url').slice(0, 27);
}
