import { existsSync } from 'node:fs';
import { tablePath } from '../../formats/samples/run.ts';
import { continueTable, tableShape } from '../../formats/samples/table.ts';
import { InputError } from '../../science/errors.ts';
import { inLanes } from '../framework/lanes.ts';
import type { SamplingRun } from './sampling-run.ts';

/** What a block of one chain gives back. */
export interface Stretch<State> {
  state: State;
  /** [row][column] */
  rows: Float64Array;
  /** How much of the chain is done. It is 1 only at the end. */
  fraction: number;
}

export interface ChainWork<State> {
  kind: 'chain' | 'dead';
  columnCount: number;
  /** `state` is undefined at the start. */
  advance(chain: number, state: State | undefined): Promise<Stretch<State>>;
  progress(fraction: number): void;
}

interface Saved<State> {
  state?: State;
  rowCount: number;
  fraction: number;
}

/** The most work that a killed run loses. */
export const SAVE_INTERVAL_MS = 2000;

function rowsOnDisk(path: string): number {
  try {
    return existsSync(path) ? tableShape(path).rowCount : 0;
  } catch (error) {
    if (error instanceof InputError) return 0;
    throw error;
  }
}

/**
 * Takes every chain to its end, side by side, streaming rows to disk. A state is saved only once
 * the disk holds its rows. A chain whose files are damaged starts again, to the same draws.
 */
export async function runChains<State>(
  { folder, settings }: SamplingRun,
  work: ChainWork<State>,
): Promise<void> {
  const fractions = new Array<number>(settings.chains).fill(0);
  let hasFailed = false;
  work.progress(0);
  await inLanes(settings.chains, fractions.keys(), async (chain) => {
    const [path, name] = [tablePath(folder.path, work.kind, chain), `${work.kind}-${chain}`];
    const found = folder.loadState(name) as Saved<State> | undefined;
    let saved = found && found.rowCount <= rowsOnDisk(path) ? found : { rowCount: 0, fraction: 0 };
    const table = continueTable(path, { rowCount: saved.rowCount, columnCount: work.columnCount });
    let savedAt = performance.now();
    function save(): void {
      table.sync();
      folder.saveState(name, saved);
      savedAt = performance.now();
    }
    try {
      for (fractions[chain] = saved.fraction; saved.fraction < 1 && !hasFailed;) {
        const { state, rows, fraction } = await work.advance(chain, saved.state);
        table.append(rows);
        saved = { state, rowCount: table.shape.rowCount, fraction };
        if (performance.now() - savedAt > SAVE_INTERVAL_MS) save();
        fractions[chain] = Math.max(fractions[chain], fraction);
        work.progress(fractions.reduce((sum, done) => sum + done) / settings.chains);
      }
    } catch (error) {
      hasFailed = true;
      throw error;
    } finally {
      save();
      table.close();
    }
  });
}
