import type { Weighting } from '../../science/calibration/model/comparison.ts';
import type { Freedom } from '../../science/calibration/sky/gauge.ts';
import type { SkySolution } from '../../science/calibration/sky/stefcal.ts';
import { listed } from '../../science/visibilities/selection.ts';
import { formatShare } from '../flagging/output.ts';
import { counted } from '../framework/wording.ts';
import { figure } from './solving.ts';

/** Each χ² is a mean per degree of freedom, and null where nothing was solved. */
export interface SkycalPolarization {
  /** One feed's parallel hand, or `full` for the whole matrix. */
  polarization: string;
  chiSquared: number | null;
  unconvergedCount: number;
  /** How many solutions the model left each kind of freedom. */
  freedoms: Partial<Record<Freedom, number>>;
  /** The share of solutions still running, and the geometric mean of their relative change. */
  convergence: { iteration: number; activeFraction: number; change: number | null }[];
  antennas: { antenna: number; solvedFraction: number; chiSquared: number | null }[];
  /** One for each time interval. */
  intervals: { solvedChannelIntervals: number; chiSquared: number | null; iterations: number }[];
}

export interface SkycalResult {
  output: string;
  jones: 'diagonal' | 'full';
  antennaCount: number;
  channelIntervalCount: number;
  referenceAntenna: number;
  /** Solutions that lack that antenna, and are referred to the next best. */
  referenceSubstitutions: number;
  /** χ² is in units of the noise only with `autos`, or with counts that are inverse variances. */
  weights: Weighting;
  modelFiles: string[];
  flaggedFraction: number;
  times: { timeJd: number; lstHours: number; seconds: number }[];
  polarizations: SkycalPolarization[];
}

/** Means by place, passing over NaN. */
class Means {
  readonly counts: number[] = [];
  readonly #totals: number[] = [];

  add(place: number, value: number): void {
    if (Number.isNaN(value)) return;
    this.counts[place] = (this.counts.at(place) ?? 0) + 1;
    this.#totals[place] = (this.#totals.at(place) ?? 0) + value;
  }

  at(place: number): number {
    return this.#totals[place] / this.counts[place];
  }
}

/** Gathers one plane's diagnostics, a solution at a time. */
export class Diagnostics {
  readonly #overall = new Means();
  readonly #byAntenna = new Means();
  readonly #byTime = new Means();
  readonly #logChanges = new Means();
  readonly #freedoms: SkycalPolarization['freedoms'] = {};
  readonly #solved: Int32Array;
  readonly #iterations: Int32Array;
  #unconverged = 0;

  constructor(timeCount: number) {
    this.#solved = new Int32Array(timeCount);
    this.#iterations = new Int32Array(timeCount);
  }

  add(time: number, solution: SkySolution): void {
    const { changes, isSolved, antennaChiSquared, chiSquared, freedom } = solution;
    changes.forEach((change, at) => this.#logChanges.add(at, Math.log(change + Number.EPSILON)));
    this.#iterations[time] = Math.max(this.#iterations[time], changes.length);
    this.#unconverged += Number(!solution.isConverged);
    if (!isSolved.includes(1)) return;
    this.#solved[time]++;
    this.#freedoms[freedom] = (this.#freedoms[freedom] ?? 0) + 1;
    this.#overall.add(0, chiSquared);
    this.#byTime.add(time, chiSquared);
    isSolved.forEach((solved, at) => this.#byAntenna.add(at, solved ? antennaChiSquared[at] : NaN));
  }

  /** @param solvedFractions [antenna] */
  summarise(
    polarization: string,
    antennas: Int32Array,
    solvedFractions: Float64Array,
  ): SkycalPolarization {
    const running = this.#logChanges.counts;
    return {
      polarization,
      chiSquared: figure(this.#overall.at(0)),
      unconvergedCount: this.#unconverged,
      freedoms: this.#freedoms,
      convergence: running.map((count, at) => ({
        iteration: at + 1,
        activeFraction: count / running[0],
        change: figure(Math.exp(this.#logChanges.at(at))),
      })),
      antennas: Array.from(antennas, (antenna, at) => ({
        antenna,
        solvedFraction: solvedFractions[at],
        chiSquared: figure(this.#byAntenna.at(at)),
      })),
      intervals: Array.from(this.#solved, (solvedChannelIntervals, time) => ({
        solvedChannelIntervals,
        chiSquared: figure(this.#byTime.at(time)),
        iterations: this.#iterations[time],
      })),
    };
  }
}

export function reportSkycal(result: SkycalResult): string {
  const lines = result.polarizations.map(
    ({ polarization, chiSquared, convergence, antennas, unconvergedCount }) => {
      const unsolved = antennas.filter(({ solvedFraction }) => solvedFraction === 0);
      const unit = result.weights === 'autos' ? '' : ', not normalised by the noise';
      const facts = [
        chiSquared !== null && `χ² ${chiSquared.toPrecision(3)} per degree of freedom${unit}`,
        `at most ${counted(convergence.length, 'iteration')}`,
        unconvergedCount > 0 && `${counted(unconvergedCount, 'solution')} not converged`,
        unsolved.length > 0 && `never solved: ${listed(unsolved.map(({ antenna }) => antenna))}`,
      ];
      return `${polarization}: ${facts.filter(Boolean).join('; ')}.`;
    },
  );
  return [
    `Wrote ${result.output}: ${counted(result.antennaCount, 'antenna')}, ${result.times.length} × ` +
      `${result.channelIntervalCount} intervals in time and frequency. The reference is antenna ` +
      `${result.referenceAntenna}, and ${formatShare(result.flaggedFraction)} is flagged.`,
    ...lines,
  ].join('\n');
}
