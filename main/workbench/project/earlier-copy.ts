import { createHash } from 'node:crypto';
import { createReadStream, existsSync, readdirSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';

async function digestOf(folder: string, names: string[]): Promise<string> {
  const hash = createHash('sha256');
  for (const name of names)
    await pipeline(createReadStream(join(folder, name)), hash, { end: false });
  return hash.digest('hex');
}

/** An earlier folder, `stem` or `stem-2` and so on, that holds the same files and nothing else. */
export async function earlierCopyOf(folder: string, stem: string): Promise<string | undefined> {
  const names = readdirSync(folder).sort();
  for (let count = 1; ; count++) {
    const other = join(dirname(folder), count === 1 ? stem : `${stem}-${count}`);
    if (other === folder || !existsSync(other)) return undefined;
    const listed = await readdir(other).catch(() => undefined);
    if (listed?.sort().join('/') !== names.join('/')) continue;
    if ((await digestOf(other, names)) === (await digestOf(folder, names))) return other;
  }
}
