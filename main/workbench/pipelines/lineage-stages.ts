// Finds the pattern in a lineage: which of its runs are one step, done for each file or each night.
import { dirname } from 'node:path';
import type { Scope } from '../../formats/pipeline/read.ts';
import type { Ancestor, AncestorInput } from './lineage.ts';

export interface LineageStage {
  runs: Ancestor[];
  per: Scope;
  /** The inputs that are the step's own share of the raw files. */
  rawParameters: string[];
}

/** The parameter in which tasks take the data that they work on. */
const MAIN = 'inputs';

/** The data at the start of a lineage, which a pipeline can swap for other data. */
export function rawFilesOf(ancestors: Ancestor[]): string[] {
  const inputs = ancestors.flatMap((run) => run.inputs.get(MAIN) ?? []);
  return [...new Set(inputs.flatMap(({ path, maker }) => (maker ? [] : path)))];
}

export const outputNameOf = ({ path, maker }: AncestorInput): string | undefined =>
  [...(maker?.outputs ?? [])].find(([, output]) => output === path)?.[0];

/** One step for each run, which makes the result again as it was. */
export const literalStages = (ancestors: Ancestor[]): LineageStage[] =>
  ancestors.map((run) => ({ runs: [run], per: 'all', rawParameters: [] }));

const sameSet = <Item>(a: Item[], b: Item[]): boolean =>
  new Set([...a, ...b]).size === new Set(a).size && new Set(a).size === new Set(b).size;

function scopeOf(
  task: string,
  shares: string[][],
  raw: string[],
  finest: Scope,
): Scope | undefined {
  if (shares.length === 1 && shares[0].length === 0) return 'all';
  if (shares.flat().length !== raw.length || !sameSet(shares.flat(), raw)) return undefined;
  if (task === 'lstbin' || finest === 'all') return shares.length === 1 ? 'all' : undefined;
  if (finest === 'file' && shares.every((share) => share.length === 1)) return 'file';
  const isNight = (share: string[]): boolean =>
    sameSet(
      share,
      raw.filter((path) => dirname(path) === dirname(share[0])),
    );
  if (shares.every(isNight)) return 'night';
  return shares.length === 1 ? 'all' : undefined;
}

/** Nothing, if the files were not all treated alike. */
export function repeatedStages(ancestors: Ancestor[], raw: string[]): LineageStage[] | undefined {
  const shares = new Map<Ancestor | undefined, string[]>();
  const stages = new Map<string, LineageStage>();
  const stageOf = new Map<Ancestor | undefined, LineageStage>();
  for (const run of ancestors) {
    const main = run.inputs.get(MAIN) ?? [];
    const share = [
      ...new Set(
        main.flatMap(({ path, maker }) => shares.get(maker) ?? (raw.includes(path) ? path : [])),
      ),
    ];
    const rawParameters = [...run.inputs].flatMap(([name, inputs]) => {
      const sources = inputs.flatMap(({ path, maker }) =>
        maker || !raw.includes(path) ? [] : path,
      );
      return sources.length > 0 && sameSet(sources, share) ? name : [];
    });
    const kinds = [...run.inputs].map(([name, inputs]) => {
      const kindOf = (input: AncestorInput): string =>
        input.maker
          ? `${stageOf.get(input.maker)?.runs[0].id}.${outputNameOf(input) ?? input.path}`
          : rawParameters.includes(name) && raw.includes(input.path)
            ? ''
            : input.path;
      return [name, ...new Set(inputs.map(kindOf))];
    });
    const signature = JSON.stringify([
      run.task,
      [...run.settings],
      [...run.outputs.keys()],
      kinds,
      share.length > 0 || run.id,
    ]);
    const stage = stages.get(signature) ?? { runs: [], per: 'all', rawParameters };
    stage.runs.push(run);
    stages.set(signature, stage);
    stageOf.set(run, stage);
    shares.set(run, share);
  }
  const shareOf = (run: Ancestor): string[] => shares.get(run) ?? [];
  /** A step is given every run of another that overlaps its own files, so that is what it must have read. */
  const readsItsShare = (run: Ancestor): boolean =>
    [...run.inputs.values()].every((inputs) =>
      inputs.every((input) => {
        const stage = stageOf.get(input.maker);
        if (!stage || stage.per === 'all') return true;
        const overlapping = stage.runs.filter((other) =>
          shareOf(other).some((path) => shareOf(run).includes(path)),
        );
        const read = inputs.flatMap(({ maker }) =>
          maker && stageOf.get(maker) === stage ? maker : [],
        );
        return outputNameOf(input) !== undefined && sameSet(overlapping, read);
      }),
    );
  for (const stage of stages.values()) {
    const [first] = stage.runs;
    const finest = stageOf.get(first.inputs.get(MAIN)?.[0].maker)?.per ?? 'file';
    const per = scopeOf(first.task, stage.runs.map(shareOf), raw, finest);
    if (!per || !stage.runs.every(readsItsShare)) return undefined;
    stage.per = per;
  }
  return [...stages.values()];
}
