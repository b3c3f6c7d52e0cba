import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { onFile } from '../../formats/files/access.ts';
import { UsageError } from '../../science/errors.ts';
import type { FlagLayer } from '../../science/flagging/layers.ts';
import type { FlagRule, MaskRule } from '../../science/flagging/rules.ts';
import type { Database } from './database.ts';
import { isInside, PRODUCTS, relativePath } from './folder.ts';

interface LayerRow {
  file_id: number;
  reason: string;
  enabled: number;
  rules: string;
}

/** A mask outside the project has either stayed where it was or moved with the project. */
type StoredMask = MaskRule & { absolutePath?: string };

const withMasks = (rules: FlagRule[], change: (mask: StoredMask) => StoredMask): FlagRule[] =>
  rules.map((rule) => (rule.kind === 'mask' ? change(rule) : rule));

/** Each dataset's flag layers. They go when it is removed. */
export class FlagLayers {
  readonly #database: Database;
  readonly #folder: string;

  constructor(database: Database, folder: string) {
    this.#database = database;
    this.#folder = folder;
  }

  readonly #stored = (mask: MaskRule): StoredMask => {
    const path = resolve(this.#folder, mask.path);
    const absolutePath = isInside(this.#folder, path) ? undefined : path;
    return { kind: 'mask', path: relativePath(this.#folder, path), absolutePath };
  };

  readonly #located = ({ path, absolutePath }: StoredMask): MaskRule => {
    const beside = resolve(this.#folder, path);
    const hasStayed = absolutePath && (existsSync(absolutePath) || !existsSync(beside));
    return { kind: 'mask', path: hasStayed ? absolutePath : beside };
  };

  /** By the dataset's id, with absolute paths. */
  all(): Record<number, FlagLayer[]> {
    const sql = 'SELECT * FROM flag_layers ORDER BY file_id, position';
    const layers: Record<number, FlagLayer[]> = {};
    for (const row of this.#database.prepare<[], LayerRow>(sql).all()) {
      const rules = withMasks(JSON.parse(row.rules) as FlagRule[], this.#located);
      (layers[row.file_id] ??= []).push({ reason: row.reason, enabled: row.enabled === 1, rules });
    }
    return layers;
  }

  replace(fileId: number, layers: FlagLayer[]): void {
    const database = this.#database;
    const insert = database.prepare('INSERT INTO flag_layers VALUES (?, ?, ?, ?, ?)');
    const write = database.transaction(() => {
      if (!database.prepare('SELECT 1 FROM files WHERE id = ?').get(fileId))
        throw new UsageError('These flags belong to a dataset that is no longer in the project.');
      database.prepare('DELETE FROM flag_layers WHERE file_id = ?').run(fileId);
      layers.forEach(({ reason, enabled = true, rules }, position) => {
        const stored = JSON.stringify(withMasks(rules, this.#stored));
        insert.run(fileId, position, reason, Number(enabled), stored);
      });
    });
    write.immediate();
  }

  /**
   * Writes layers as the file that `--flags` reads. It is named by its content, so later edits
   * cannot change what a recorded command does.
   */
  freeze(layers: FlagLayer[]): string {
    const folder = join(this.#folder, PRODUCTS, 'flag-layers');
    const fromFile = (mask: MaskRule): MaskRule => {
      const path = resolve(this.#folder, mask.path);
      return { ...mask, path: isInside(this.#folder, path) ? relativePath(folder, path) : path };
    };
    const portable = layers.map((layer) => ({ ...layer, rules: withMasks(layer.rules, fromFile) }));
    const text = `${JSON.stringify({ layers: portable }, undefined, 2)}\n`;
    const path = join(
      folder,
      `${createHash('sha256').update(text).digest('hex').slice(0, 12)}.json`,
    );
    onFile(path, () => {
      if (existsSync(path)) return;
      mkdirSync(folder, { recursive: true });
      writeFileSync(`${path}.partial`, text, { flush: true });
      renameSync(`${path}.partial`, path);
    });
    return path;
  }
}
