import { HOUR_ANGLE } from '../constants.ts';
import { InputError } from '../errors.ts';
import { type Indices, range } from '../numerics/indices.ts';
import { binCountOf, binOf, centreOf, firstBinOf, isInLstRange, nightAt } from './grid.ts';
import type { Survey } from './survey.ts';

export interface BinChoice {
  binSeconds: number;
  groups: number;
  /** By default, all. */
  nights?: number[];
  lstRange?: [number, number];
}

/** Which integrations go where. A place is a bin's position among those that are written. */
export interface BinPlan extends Survey {
  binCount: number;
  /** Where the day is cut. It depends on all the files, not on the nights or the range chosen. */
  firstBin: number;
  /** [place] */
  bins: Indices;
  /** [bin], or −1. */
  placeOfBin: Indices;
  /** In order of time, each with its group, counted from 0. */
  groupOfNight: Map<number, number>;
}

/** One integration of one file. */
export interface Visit {
  file: number;
  night: number;
  bin: number;
}

export function* visitsOf({ files, header }: Survey, binCount: number): Generator<Visit> {
  const { longitude } = header.telescope.site;
  for (const [file, { timeJd, lst }] of files.entries()) {
    for (let time = 0; time < timeJd.length; time++) {
      yield { file, night: nightAt(timeJd[time], longitude), bin: binOf(lst[time], binCount) };
    }
  }
}

function chosenNights(found: Set<number>, { nights, groups }: BinChoice): number[] {
  const all = [...found].sort((a, b) => a - b);
  const stranger = nights?.find((night) => !found.has(night));
  if (stranger !== undefined) {
    const list = all.length > 20 ? `${all.length} from ${all[0]} to ${all.at(-1)}` : all.join(', ');
    throw new InputError(`The inputs have no night ${stranger}. Their nights are ${list}.`);
  }
  const chosen = all.filter((night) => nights?.includes(night) ?? true);
  if (chosen.length >= groups) return chosen;
  throw new InputError(
    `Expected at least ${groups} nights for ${groups} groups, found ${chosen.length}. Add nights, or ask for fewer groups.`,
  );
}

export function placed(bins: Indices, binCount: number): Pick<BinPlan, 'bins' | 'placeOfBin'> {
  const placeOfBin = new Int32Array(binCount).fill(-1);
  bins.forEach((bin, place) => (placeOfBin[bin] = place));
  return { bins, placeOfBin };
}

const hours = (lst: number): string => `${Number((lst / HOUR_ANGLE).toFixed(4))} h`;

/** Bins with no data are left out. Nights are dealt to the groups in turn, whatever the range. */
export function planBins(survey: Survey, choice: BinChoice): BinPlan {
  const binCount = binCountOf(choice.binSeconds);
  const [isOccupied, isChosen] = [new Uint8Array(binCount), new Uint8Array(binCount)];
  const [found, wanted] = [new Set<number>(), choice.nights && new Set(choice.nights)];
  for (const { night, bin } of visitsOf(survey, binCount)) {
    found.add(night);
    isOccupied[bin] = 1;
    if (wanted?.has(night) ?? true) isChosen[bin] = 1;
  }
  const nights = chosenNights(found, choice);
  const firstBin = firstBinOf(isOccupied, binOf(survey.files[0].lst[0], binCount));
  const covered = range(firstBin, firstBin + binCount)
    .map((bin) => bin % binCount)
    .filter((bin) => isChosen[bin]);
  const { lstRange } = choice;
  const bins = covered.filter(
    (bin) => !lstRange || isInLstRange(centreOf(bin, binCount), lstRange),
  );
  if (lstRange && bins.length === 0) {
    const ends = [covered[0], covered[covered.length - 1]].map((bin) => centreOf(bin, binCount));
    throw new InputError(
      `No data fall in the bins from LST ${lstRange.map(hours).join(' to ')}. These nights run from ${ends.map(hours).join(' to ')}. Choose another range.`,
    );
  }
  const groupOfNight = new Map(nights.map((night, rank) => [night, rank % choice.groups]));
  return { ...survey, binCount, firstBin, ...placed(bins, binCount), groupOfNight };
}

/** What one night gives to the bins. */
export interface NightCoverage {
  night: number;
  fileCount: number;
  /** [place]: its integrations there, summed over its files. */
  depths: Int32Array;
}

export function coverageOf(plan: BinPlan): NightCoverage[] {
  const nights = new Map(
    Array.from(plan.groupOfNight.keys(), (night) => [
      night,
      { files: new Set<number>(), depths: new Int32Array(plan.bins.length) },
    ]),
  );
  for (const { file, night, bin } of visitsOf(plan, plan.binCount)) {
    const [own, place] = [nights.get(night), plan.placeOfBin[bin]];
    if (!own || place < 0) continue;
    own.files.add(file);
    own.depths[place]++;
  }
  return Array.from(nights, ([night, { files, depths }]) => ({
    night,
    fileCount: files.size,
    depths,
  }));
}
