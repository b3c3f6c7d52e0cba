import type { LstBinResult } from '../../../main/tasks/lstbin.task.ts';
import type { GivenParameters } from '../../../main/workbench/api/types.ts';
import type { TrackChoice } from '../../../main/workbench/views/waterfalls/track.ts';
import { call } from '../../state/api.ts';
import type { Focus } from '../../state/focus.svelte.ts';
import { attempt } from '../../state/notices.svelte.ts';
import { absolute } from '../../state/products.ts';
import { lstbinRuns } from './inputs.ts';
import { settings } from './settings.ts';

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
