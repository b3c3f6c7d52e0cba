import type { Core } from '../../science/calibration/redundant/core.ts';
import type { RedundantLayout } from '../../science/calibration/redundant/layout.ts';
import {
  type AntennaMetrics,
  antennaMetrics,
  outliersOf,
} from '../../science/calibration/redundant/metrics.ts';
import { emptyTally } from '../../science/calibration/redundant/omnical.ts';
import { bestCore, requireRedundancy } from '../../science/calibration/redundant/requirements.ts';
import { surveyMisfits } from '../../science/calibration/redundant/survey.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import { isJonesTerm, type JonesTerm } from '../../science/gains/metadata.ts';
import { median } from '../../science/numerics/medians.ts';
import { xOrientationOf } from '../../science/telescopes/telescope.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { compassName, inAipsOrder } from '../../science/visibilities/polarization.ts';
import { solveFeeds } from './pass.ts';
import type { SolverSettings } from './settings.ts';
import type { Feed, Solve } from './solving.ts';

/** A polarization, with what has been decided about its antennas. */
export interface JudgedFeed extends Feed {
  core: Core;
  rounds: number;
  /** By place: each dropped antenna as it was when it was dropped. */
  dropped: Map<number, AntennaMetrics>;
}

function parallelHands({ polarizations }: VisibilityMetadata): JonesTerm[] {
  const terms = inAipsOrder(polarizations)
    .filter(isJonesTerm)
    .filter(([first, second]) => first === second);
  if (terms.length > 0) return terms;
  throw new InputError(
    `Expected xx, yy, rr or ll, from which each feed's gain is solved, and found only ${polarizations.join(', ')}.`,
  );
}

/** [term][antenna] */
function chosenAntennas(
  { telescope }: VisibilityMetadata,
  antennas: Int32Array,
  terms: JonesTerm[],
  excluded: NonNullable<SolverSettings['excludeAntennas']>,
  warn: Warn,
): Uint8Array[] {
  const chosen = terms.map(() => new Uint8Array(antennas.length).fill(1));
  const names = terms.map((term) => term + compassName(term, xOrientationOf(telescope)));
  const absent = excluded.filter(({ antenna, feed = '' }) => {
    const place = antennas.indexOf(antenna);
    const matching = chosen.filter((_, term) => place >= 0 && names[term].includes(feed));
    for (const isChosen of matching) isChosen[place] = 0;
    return matching.length === 0;
  });
  if (absent.length > 0) {
    const listed = absent.map(({ antenna, feed = '' }) => `${antenna}${feed}`).join(', ');
    warn(`These antennas are to be excluded but have no data: ${listed}.`);
  }
  return chosen;
}

/** The polarizations to solve, or the reason why the array cannot be solved. */
export function planFeeds(
  metadata: VisibilityMetadata,
  layout: RedundantLayout,
  settings: SolverSettings,
  warn: Warn,
): JudgedFeed[] {
  const terms = parallelHands(metadata);
  const excluded = settings.excludeAntennas ?? [];
  return chosenAntennas(metadata, layout.antennas, terms, excluded, warn).map(
    (isChosen, place) => ({
      term: terms[place],
      source: metadata.polarizations.indexOf(terms[place]),
      place,
      isChosen,
      core: requireRedundancy(layout, isChosen, settings),
      rounds: 0,
      dropped: new Map(),
      times: [],
      tally: emptyTally(),
    }),
  );
}

/** Where the noise is unknown, residuals below this share of the data's power are rounding. */
const ROUNDING = 1e-9;

/** Takes a feed's outliers out of its next solve. False if there is no need for one. */
function dropOutliers({ dataset, layout, settings, job }: Solve, feed: JudgedFeed): boolean {
  const { solved, normalised, power, degreesOfFreedom } = feed.tally;
  const floor = 2 * normalised > solved ? 1 : (ROUNDING * power) / degreesOfFreedom;
  const misplaced = surveyMisfits(layout, median(dataset.metadata.channels.frequency)).map(
    (share) => (share * power) / degreesOfFreedom,
  );
  const metrics = antennaMetrics(feed.times);
  const outliers = outliersOf(metrics, settings.outlierSigma, floor, misplaced);
  if (outliers.length === 0) return false;
  const isChosen = feed.isChosen.map((was, place) => (outliers.includes(place) ? 0 : was));
  const core = bestCore(layout, isChosen, settings.maxSlopes);
  if (!core || feed.rounds === settings.maxRounds) {
    const listed = outliers.map((place) => `${layout.antennas[place]}${feed.term[0]}`).join(', ');
    const cause = core ? '--max-rounds allows no further solve' : 'the rest cannot be solved alone';
    job.warn(`Kept ${listed} in spite of an outlying χ², since ${cause}.`);
    return false;
  }
  for (const place of outliers) feed.dropped.set(place, metrics[place]);
  Object.assign(feed, { isChosen, core });
  return true;
}

/** Solves every polarization, and again each one that has bad antennas to drop. */
export async function solveInRounds(solve: Solve, feeds: JudgedFeed[]): Promise<void> {
  for (let pending = feeds; pending.length > 0;) {
    for (const feed of pending) {
      feed.rounds++;
      feed.tally = emptyTally();
      feed.residuals?.fill(0);
    }
    const { rounds } = pending[0];
    await solveFeeds(solve, pending, rounds === 1 ? 'Solving' : `Solving, round ${rounds}`);
    pending = pending.filter((feed) => dropOutliers(solve, feed));
  }
}
