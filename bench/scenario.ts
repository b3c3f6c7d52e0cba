/** One side's runs. */
export interface Timing {
  seconds: number[];
  peakBytes: number;
}

/** One row of the results: the same work, done by us and by a peer. */
export interface Comparison {
  name: string;
  peer: string;
  /** The least ratio of the peer's time to ours, and the one we are heading for. */
  target: number;
  goal: number;
  memoryCapBytes: number;
  ours(runs: number): Timing;
  theirs(runs: number): Timing;
  /** How far the two answers are apart, once both sides have run. */
  disagreement(): number;
  tolerance: number;
}

/**
 * The default export of `scenarios/<name>.scenario.ts`. It makes its inputs from a seed, in a
 * folder outside the project that is kept between runs.
 */
export type Scenario = (folder: string) => Comparison[] | Promise<Comparison[]>;
