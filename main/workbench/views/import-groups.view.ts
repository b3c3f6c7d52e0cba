import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { probeFile } from '../../formats/files/access.ts';
import { listGains } from '../../formats/gain-formats.ts';
import { listVisibilities } from '../../formats/visibility-formats.ts';
import { messageOf } from '../../science/errors.ts';
import { summariseFile } from '../../tasks/summaries/summary.ts';
import { defineView } from './view.ts';

export interface ImportGroups {
  /** The paths of each entry. */
  groups: string[][];
  /** Why things were kept apart or left out. */
  remarks: string[];
}

type Lister = (paths: string[]) => string[][];

function faultOf(work: () => unknown): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** Such as a Measurement Set, as opposed to a folder of datasets. */
function isOneDataset(folder: string): boolean {
  return [listVisibilities, listGains].some((list) => {
    let sources: string[][] = [];
    faultOf(() => (sources = list(folder)));
    return sources.length === 1 && (sources[0][0] === folder || sources[0].length > 1);
  });
}

function membersOf(path: string): string[] {
  if (!probeFile(path).isFolder || isOneDataset(path)) return [path];
  const names = readdirSync(path).filter((name) => !name.startsWith('.'));
  return names.length > 0 ? names.sort().map((name) => join(path, name)) : [path];
}

/** Datasets of one kind make one entry if they join, and otherwise one each. */
function joinedOrApart(list: Lister, paths: string[], noun: string): ImportGroups {
  const sources = paths.length > 0 ? list(paths) : [];
  const fault = sources.length > 1 ? faultOf(() => summariseFile(sources.flat())) : undefined;
  if (!fault) return { groups: sources.length > 0 ? [sources.flat()] : [], remarks: [] };
  return {
    groups: sources,
    remarks: [`The ${noun} were added singly, since they do not join. ${fault}`],
  };
}

/** Sorts what does not open as one dataset into the entries that it makes. */
export default defineView({
  parameters: z.object({ paths: z.array(z.string().min(1)).min(1) }),
  compute({ paths }): ImportGroups {
    const members = paths.flatMap(membersOf);
    const holding = (list: Lister): string[] =>
      members.filter((path) => !faultOf(() => list([path])));
    const visibilityPaths = holding(listVisibilities);
    const gainPaths = holding(listGains).filter((path) => !visibilityPaths.includes(path));
    const kinds = [
      joinedOrApart(listVisibilities, visibilityPaths, 'visibilities'),
      joinedOrApart(listGains, gainPaths, 'gains'),
    ];
    const groups = kinds.flatMap((kind) => kind.groups);
    const remarks = kinds.flatMap((kind) => kind.remarks);
    const isTaken = (path: string): boolean =>
      groups.some((group) => group.some((taken) => taken === path || join(taken, '..') === path));
    for (const path of members.filter((member) => !isTaken(member))) {
      // A file that was chosen by name is kept whatever it holds. A folder also has logs and notes.
      const isChosen = paths.includes(path) && !probeFile(path).isFolder;
      const fault = isChosen ? undefined : faultOf(() => summariseFile(path));
      if (fault) remarks.push(`Left out: ${fault}`);
      else groups.push([path]);
    }
    return { groups, remarks };
  },
});
