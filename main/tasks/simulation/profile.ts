import { type Laps, noLaps } from '../../science/simulation/stopwatch.ts';
import { formatDuration, labelled } from '../framework/wording.ts';

type Step = 'reading' | 'simulating' | 'finishing';

export interface Profile {
  /** By the clock. They add up to the whole run. */
  seconds: Record<Step, number>;
  /** Within `simulating`, added over the threads. */
  threadSeconds: Laps;
}

/** Times a run from its own making. */
export class Profiler {
  readonly profile: Profile = {
    seconds: { reading: 0, simulating: 0, finishing: 0 },
    threadSeconds: noLaps(),
  };
  #last = performance.now();

  /** Charges the time since the last step ended to this one. */
  ended(step: Step): void {
    const now = performance.now();
    this.profile.seconds[step] += (now - this.#last) / 1000;
    this.#last = now;
  }

  addLaps(laps: Laps): void {
    for (const stage of Object.keys(laps) as (keyof Laps)[]) {
      this.profile.threadSeconds[stage] += laps[stage];
    }
  }
}

const STAGE_TITLES: Record<keyof Laps, string> = {
  positions: 'Source positions',
  spectra: 'Spectra',
  beams: 'Beams',
  summing: 'Summing over sources',
  storing: 'Phasing and storing',
};

export function reportProfile({ seconds, threadSeconds }: Profile): string {
  const total = Object.values(threadSeconds).reduce((sum, part) => sum + part);
  const stages = (Object.keys(STAGE_TITLES) as (keyof Laps)[]).map((stage): [string, string] => [
    `  ${STAGE_TITLES[stage]}`,
    `${formatDuration(threadSeconds[stage])} (${Math.round((100 * threadSeconds[stage]) / total)}%)`,
  ]);
  return labelled([
    ['Reading the inputs', formatDuration(seconds.reading)],
    ['Simulating', `${formatDuration(seconds.simulating)}; on all threads together:`],
    ...stages,
    ['Corrupting and converting', formatDuration(seconds.finishing)],
  ]);
}
