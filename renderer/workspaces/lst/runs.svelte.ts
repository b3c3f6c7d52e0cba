import type { LstBinResult } from '../../../main/tasks/lstbin.task.ts';
import type { GivenParameters, ProjectFile, Run } from '../../../main/workbench/api/types.ts';
import type { TrackChoice } from '../../../main/workbench/views/waterfalls/track.ts';
import { call } from '../../state/api.ts';
import type { Focus } from '../../state/focus.svelte.ts';
import { attempt } from '../../state/notices.svelte.ts';
import { project } from '../../state/project.svelte.ts';
import { settings } from './settings.ts';

export const lstbinRuns = (): Run[] => project.runs.filter(({ task }) => task === 'lstbin');

/** The project's datasets that can be binned, leaving out what binning made. */
export function driftScans(): ProjectFile[] {
  const made = new Set(lstbinRuns().map(({ id }) => id));
  return project.datasets.filter(
    ({ summary, runId }) =>
      summary?.kind === 'visibilities' &&
      summary.phaseCentres.some(({ kind }) => kind === 'unprojected') &&
      !(runId !== null && made.has(runId)),
  );
}

/** Those like the newest. Of several versions of one observation, the newest is taken. */
export function suggestedInputs(): string[] {
  const scans = driftScans().flatMap(({ paths, summary }) => {
    if (summary?.kind !== 'visibilities') return [];
    const { telescope, channelCount, frequencyRange, units, start, polarizations } = summary;
    const kind = [telescope, channelCount, frequencyRange, units].join();
    return [{ paths, kind, observation: [start, polarizations].join() }];
  });
  const alike = scans.filter(({ kind }) => kind === scans.at(-1)?.kind);
  return [...new Map(alike.map(({ observation, paths }) => [observation, paths])).values()].flat();
}

/** A run keeps a path inside the project relative to it. */
function absolute(path: string): string {
  if (/^([\\/]|[a-z]:)/i.test(path)) return path;
  const separator = project.folder.includes('\\') ? '\\' : '/';
  return [project.folder, ...path.split('/')].join(separator);
}

/** A finished run, with what it wrote. */
export interface Binned {
  id: number;
  result: LstBinResult;
  warnings: string[];
  groups: { output: string; std?: string }[];
  /** As it was given them, but for its outputs. */
  parameters: GivenParameters & { inputs: string[] };
  /** The files that it read, in place of their folders, which may have gained others since. */
  files: string[];
}

async function loadBinned(id: number): Promise<Binned> {
  const { parameters, inputs, outputs, log, ...run } = await call('GET /api/runs/:id', { id });
  const result = run.result as LstBinResult;
  const perGroup = parameters.std ? 2 : 1;
  const folders = new Set(inputs.map((path) => path.replace(/[\\/][^\\/]*$/, '')));
  return {
    id,
    result,
    warnings: log.filter(({ level }) => level === 'warning').map(({ message }) => message),
    groups: result.groups.map((_, group) => {
      const [output, std] = outputs.slice(perGroup * group, perGroup * (group + 1));
      return { output, std };
    }),
    parameters: {
      ...parameters,
      inputs: (parameters.inputs as string[]).map(absolute),
      output: undefined,
      std: undefined,
    },
    files: inputs.filter((path) => !folders.has(path)),
  };
}

/** The newest run, until another is chosen. Make one while setting up a component. */
export class ShownRun {
  readonly done = $derived(lstbinRuns().filter(({ state }) => state === 'done'));
  readonly #newestId = $derived(this.done.at(0)?.id);
  id = $derived(this.#newestId);
  #loaded = $state.raw<Binned>();

  constructor() {
    $effect(() => {
      const { id } = this;
      if (id === undefined) return;
      attempt(async () => {
        const binned = await loadBinned(id);
        if (id === this.id) this.#loaded = binned;
      });
    });
  }

  choose(id: number | undefined): void {
    this.id = id;
  }

  readonly binned = $derived.by(() => (this.id === undefined ? undefined : this.#loaded));
  readonly group = $derived(Math.min(settings.value.group, (this.binned?.groups.length ?? 1) - 1));
  readonly files = $derived(this.binned?.groups[this.group]);

  readonly night = $derived.by(() => {
    const nights = this.binned?.result.nights.map(({ night }) => night);
    return nights?.find((night) => night === settings.value.night) ?? nights?.[0];
  });
}

/** What the views of a run's nights are asked about. */
export function binnedTrack(
  { parameters, files }: Binned,
  { track }: Focus,
): (Pick<TrackChoice, 'baseline' | 'polarization'> & { inputs: string[] }) | undefined {
  return (
    track && {
      ...parameters,
      inputs: files,
      baseline: track.baseline,
      polarization: track.polarization,
    }
  );
}
