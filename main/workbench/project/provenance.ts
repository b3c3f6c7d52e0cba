import { dirname, resolve } from 'node:path';
import { lastChangeOf } from '../../tasks/watching/arrivals.ts';
import type { Generation, Lineage, LineageFile } from '../api/types.ts';
import type { Database } from './database.ts';
import { identify } from './fingerprint.ts';

interface Noted {
  path: string;
  /** Null for an intermediate that was deleted before it was recorded. */
  fingerprint: string | null;
}

interface Making {
  id: number;
  task: string;
  parameters: string;
  startedAt: string;
  inputs: Noted[];
}

/** An input as it stands now, with the run that made what was read. */
interface Link extends LineageFile {
  maker?: Making;
}

type Fingerprints = Map<string, { changedAt: number; fingerprint?: string }>;

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, find: () => Value): Value {
  if (!known.has(key)) known.set(key, find());
  return known.get(key) as Value;
}

/** The finished runs of a project beside its files, at one moment. */
class Inquiry {
  readonly runs = new Map<number, Making>();
  /** By path, oldest first. */
  readonly #makers = new Map<string, (Noted & { run: Making })[]>();
  readonly #changes = new Map<string, number | undefined>();
  readonly #links = new Map<Making, Link[]>();
  readonly #culprits = new Map<Making, string | undefined>();
  readonly #fingerprints: Fingerprints;

  constructor(database: Database, folder: string, fingerprints: Fingerprints) {
    this.#fingerprints = fingerprints;
    const runs = database.prepare<[], Omit<Making, 'inputs'>>(
      "SELECT id, task, parameters, started_at AS startedAt FROM runs WHERE state = 'done'",
    );
    const files = database.prepare<[], Noted & { id: number; role: string }>(
      'SELECT run_id AS id, role, path, fingerprint FROM run_files ORDER BY run_id, position',
    );
    for (const run of runs.all()) this.runs.set(run.id, { ...run, inputs: [] });
    for (const { id, role, path: kept, fingerprint } of files.all()) {
      const [run, path] = [this.runs.get(id), resolve(folder, kept)];
      if (!run) continue;
      if (role === 'input') run.inputs.push({ path, fingerprint });
      else remembered(this.#makers, path, () => []).push({ path, fingerprint, run });
    }
  }

  async #fingerprintOf(path: string, changedAt: number): Promise<string | undefined> {
    const known = this.#fingerprints.get(path);
    if (known?.changedAt === changedAt) return known.fingerprint;
    const fingerprint = (await identify(path).catch(() => undefined))?.fingerprint;
    this.#fingerprints.set(path, { changedAt, fingerprint });
    return fingerprint;
  }

  async #linkOf({ path, fingerprint }: Noted, reader: Making): Promise<Link> {
    const makings = this.#makers.get(path) ?? this.#makers.get(dirname(path)) ?? [];
    // A later run that wrote the very same content is as good a maker, and a fresher one.
    const maker = makings.findLast(
      (made) => made.run.id < reader.id || (fingerprint && made.fingerprint === fingerprint),
    )?.run;
    const changedAt = remembered(this.#changes, path, () => lastChangeOf(path));
    if (changedAt === undefined || fingerprint === null) {
      const isRemade = maker && makings.at(-1)?.run.parameters !== maker.parameters;
      const state = isRemade ? 'changed' : changedAt === undefined ? 'missing' : 'same';
      return { path, state, maker };
    }
    const isSame =
      changedAt < Date.parse(reader.startedAt) ||
      (await this.#fingerprintOf(path, changedAt)) === fingerprint;
    return { path, state: isSame ? 'same' : 'changed', maker };
  }

  async linksOf(run: Making): Promise<Link[]> {
    const known = this.#links.get(run);
    if (known) return known;
    const links: Link[] = [];
    for (const input of run.inputs) links.push(await this.#linkOf(input, run));
    this.#links.set(run, links);
    return links;
  }

  /** A file behind this run that has changed since it was read. */
  async culpritOf(run: Making): Promise<string | undefined> {
    if (this.#culprits.has(run)) return this.#culprits.get(run);
    // Set first, since a file that was converted and converted back is its own ancestor.
    this.#culprits.set(run, undefined);
    const links = await this.linksOf(run);
    let culprit = links.find(({ state }) => state === 'changed')?.path;
    for (const { maker } of links) if (maker) culprit ??= await this.culpritOf(maker);
    this.#culprits.set(run, culprit);
    return culprit;
  }

  /** A run and its ancestors, each before those that it read from. */
  async ancestryOf(result: Making): Promise<Making[]> {
    const seen = new Set<Making>();
    const order: Making[] = [];
    const visit = async (run: Making): Promise<void> => {
      seen.add(run);
      for (const { maker } of await this.linksOf(run)) {
        if (maker && !seen.has(maker)) await visit(maker);
      }
      order.push(run);
    };
    await visit(result);
    return order.reverse();
  }
}

/** What products came from, and whether any of that has changed since. */
export class Provenance {
  readonly #database: Database;
  readonly #folder: string;
  readonly #fingerprints: Fingerprints = new Map();

  constructor(database: Database, folder: string) {
    this.#database = database;
    this.#folder = folder;
  }

  #inquire(): Inquiry {
    return new Inquiry(this.#database, this.#folder, this.#fingerprints);
  }

  /** By the id of each stale file, a changed file that it came from. */
  async staleFiles(): Promise<Record<number, string>> {
    const inquiry = this.#inquire();
    const products = this.#database.prepare<[], { id: number; runId: number }>(
      'SELECT id, run_id AS runId FROM files WHERE run_id IS NOT NULL',
    );
    const stale: Record<number, string> = {};
    for (const { id, runId } of products.all()) {
      const run = inquiry.runs.get(runId);
      const culprit = run && (await inquiry.culpritOf(run));
      if (culprit) stale[id] = culprit;
    }
    return stale;
  }

  /** Runs of one task at one remove from the result are one generation. */
  async lineageOf(runId: number): Promise<Lineage> {
    const inquiry = this.#inquire();
    const result = inquiry.runs.get(runId);
    if (!result) return { generations: [], sources: [], changed: [] };
    const removes = new Map<Making, number>();
    const products = new Map<Making, Map<string, LineageFile>>();
    const sources = new Map<string, LineageFile>();
    const changed = new Set<string>();
    const generations = new Map<string, Generation>();
    for (const run of await inquiry.ancestryOf(result)) {
      const remove = removes.get(run) ?? 0;
      for (const { maker, path, state } of await inquiry.linksOf(run)) {
        if (state === 'changed') changed.add(path);
        if (maker) removes.set(maker, Math.max(remove + 1, removes.get(maker) ?? 0));
        const files = maker ? remembered(products, maker, () => new Map()) : sources;
        if (!files.has(path) || state === 'changed') files.set(path, { path, state });
      }
      const { id, task } = run;
      remembered(generations, `${remove} ${task}`, () => ({ task, remove, runs: [] })).runs.push({
        id,
        isStale: (await inquiry.culpritOf(run)) !== undefined,
        files: [...(products.get(run)?.values() ?? [])],
      });
    }
    // A run records a folder beside its members. It adds nothing to them, unless it has changed.
    for (const folder of [...sources.keys()].map((path) => dirname(path))) {
      if (sources.get(folder)?.state === 'same') sources.delete(folder);
    }
    for (const { runs } of generations.values()) runs.sort((a, b) => a.id - b.id);
    return {
      generations: [...generations.values()].sort((a, b) => a.remove - b.remove),
      sources: [...sources.values()].sort((a, b) => a.path.localeCompare(b.path, 'en')),
      changed: [...changed],
    };
  }
}
