type Stage = 'positions' | 'spectra' | 'beams' | 'summing' | 'storing';

/** Seconds in each stage of the work on a piece. */
export type Laps = Record<Stage, number>;

export const noLaps = (): Laps => ({ positions: 0, spectra: 0, beams: 0, summing: 0, storing: 0 });

let laps = noLaps();
let last = 0;

/** Charges this thread's time since the last lap to a stage. */
export function lap(stage: Stage): void {
  const now = performance.now();
  laps[stage] += (now - last) / 1000;
  last = now;
}

export function lapsDuring(work: () => void): Laps {
  laps = noLaps();
  last = performance.now();
  work();
  lap('storing');
  return laps;
}
