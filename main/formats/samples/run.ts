// The folder that `fit` writes. docs/inference.md describes its files.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../science/errors.ts';
import { nearestHint } from '../../science/numerics/spelling.ts';
import { onFile } from '../files/access.ts';
import { readColumns } from './table.ts';

export const SAMPLERS = ['optimise', 'nuts', 'nested'] as const;
export type Sampler = (typeof SAMPLERS)[number];

const manifestSchema = z.object({
  format: z.literal('fringeworks-samples'),
  version: z.literal(1),
  /** Of the posterior and the settings. Only a run with the same one is resumed. */
  fingerprint: z.string(),
  sampler: z.enum(SAMPLERS),
  chains: z.int().min(1).max(1000),
  /** The rows of each chain that come before its `draws`. */
  warmup: z.int().min(0),
  draws: z.int().min(0),
  /** A chain's columns are the `statistics` and then the `parameters`. */
  statistics: z.array(z.string()),
  parameters: z.array(
    z.object({
      name: z.string(),
      wraps: z.object({ lower: z.number(), upper: z.number() }).optional(),
    }),
  ),
  /** The parameters worth showing first: not pixels, gains or constants. */
  headline: z.array(z.string()),
});

export type RunManifest = z.output<typeof manifestSchema>;

export const samplesFolder = (folder: string): string => join(folder, 'samples');
export const manifestPath = (folder: string): string => join(samplesFolder(folder), 'run.json');
export const summaryPath = (folder: string): string => join(folder, 'summary.json');

/** A `chain` holds draws of equal weight. The `dead` points of nested sampling have their own tables. */
export const tablePath = (folder: string, kind: 'chain' | 'dead', index: number): string =>
  join(samplesFolder(folder), `${kind}-${index}.npy`);

/** Undefined for a file that is missing, or is not JSON. */
export function readJsonIfWhole(path: string): unknown {
  if (!existsSync(path)) return undefined;
  const text = onFile(path, () => readFileSync(path, 'utf8'));
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function findManifest(folder: string): RunManifest | undefined {
  return manifestSchema.safeParse(readJsonIfWhole(manifestPath(folder))).data;
}

export interface Samples extends RunManifest {
  /** Whether the run has written its summary. */
  isFinished: boolean;
  /** [name][chain][row], as far as each chain has come. By default the rows start after the warm-up. */
  read(names: readonly string[], firstRow?: number): Float64Array[][];
  /** [chain][row] of one of the `statistics`. */
  statistic(name: string, firstRow?: number): Float64Array[];
}

/** Opens the output folder of `fit`, whether it has finished, is running or was stopped. */
export function openSamples(folder: string): Samples {
  const manifest = findManifest(folder);
  if (!manifest) {
    const cause = 'expected a folder written by `fit`, with a readable samples/run.json.';
    throw new InputError(cause, { file: folder });
  }
  const { statistics, parameters, chains, warmup } = manifest;
  const parameterNames = parameters.map(({ name }) => name);
  function placeOf(name: string, names: string[]): number {
    if (names.includes(name)) return names.indexOf(name);
    throw new InputError(`the samples have no "${name}".${nearestHint(name, names)}`, {
      file: folder,
    });
  }
  function readPlaces(columns: number[], firstRow = warmup): Float64Array[][] {
    const byChain = Array.from({ length: chains }, (_, chain) => {
      const path = tablePath(folder, 'chain', chain);
      const hasBegun = statSync(path, { throwIfNoEntry: false })?.size;
      return hasBegun ? readColumns(path, columns, firstRow) : undefined;
    });
    return columns.map((_, k) => byChain.map((found) => found?.[k] ?? new Float64Array(0)));
  }
  return {
    ...manifest,
    isFinished: existsSync(summaryPath(folder)),
    read: (names, firstRow) =>
      readPlaces(
        names.map((name) => statistics.length + placeOf(name, parameterNames)),
        firstRow,
      ),
    statistic: (name, firstRow) => readPlaces([placeOf(name, statistics)], firstRow)[0],
  };
}
