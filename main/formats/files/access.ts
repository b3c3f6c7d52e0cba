import { closeSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { InputError } from '../../science/errors.ts';

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder.',
  ENOTDIR: 'part of this path is a file, where a folder was expected.',
  EISDIR: 'expected a file, found a folder.',
  EACCES: 'permission was denied.',
  EPERM: 'permission was denied.',
  EROFS: 'the disk is read-only. Choose another folder.',
  ENOSPC: 'the disk is full. Free some space or choose another folder.',
  EDQUOT: 'the disk quota is used up. Free some space or choose another folder.',
  EFBIG: 'the file is larger than this disk or account allows.',
  ELOOP: 'its symbolic links form a loop.',
  ENAMETOOLONG: 'the name is too long.',
};

/** Rewords a failure of the file system for the user. Other errors are returned as they are. */
export function explainSystemError(error: unknown, file?: string): unknown {
  if (!(error instanceof Error)) return error;
  const { code, path } = error as NodeJS.ErrnoException;
  const cause = code && SYSTEM_CAUSES[code];
  return cause ? new InputError(cause, { file: file ?? path ?? 'The output' }) : error;
}

/** Runs `action` on a user's file, so that a failure names that file. */
export function onFile<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explainSystemError(error, file);
  }
}

/** What formats are told apart by. */
export interface FileProbe {
  path: string;
  isFolder: boolean;
  sizeBytes: number;
  /** The first bytes; none for a folder. */
  head: Buffer;
}

const HEAD_BYTES = 8192;

export function statInput(path: string): Stats {
  const stats = onFile(path, () => statSync(path));
  if (stats.isFile() || stats.isDirectory()) return stats;
  throw new InputError('expected a file or folder, found a device or pipe.', { file: path });
}

export function probeFile(path: string): FileProbe {
  const stats = statInput(path);
  if (stats.isDirectory()) return { path, isFolder: true, sizeBytes: 0, head: Buffer.alloc(0) };
  if (stats.size === 0) throw new InputError('the file is empty.', { file: path });
  return onFile(path, () => {
    const descriptor = openSync(path, 'r');
    try {
      const head = Buffer.alloc(Math.min(HEAD_BYTES, stats.size));
      readSync(descriptor, head, 0, head.length, 0);
      return { path, isFolder: false, sizeBytes: stats.size, head };
    } finally {
      closeSync(descriptor);
    }
  });
}
