import { isoFromJd, TIME_TOLERANCE_DAYS } from '../astrometry/time.ts';
import { SPEED_OF_LIGHT } from '../constants.ts';
import { InputError } from '../errors.ts';
import type { Indices } from '../numerics/indices.ts';
import { nearestTurn } from '../numerics/turns.ts';
import { dot, type Vector3 } from '../numerics/vectors.ts';
import { lengthOf } from '../simulation/partition.ts';
import { baselineAxis, baselineKey } from '../visibilities/axes.ts';
import { baselineVectorFinder } from '../visibilities/conjugate.ts';
import { type Groups, groupByRank, membersOf } from '../visibilities/groups.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import { type Polarization, reversedPolarization } from '../visibilities/polarization.ts';
import { binOf, centreOf, type Integrations, integrationsOf, nightAt } from './grid.ts';
import type { Load } from './loads.ts';
import type { BinPlan } from './plan.ts';
import { zenithDrift } from './rephase.ts';
import type { Stack } from './stack.ts';

/** Where an open file's rows belong. */
export interface FileIndex extends Integrations {
  file: number;
  rowsByTime: Groups;
  /** [row]: its place among the plan's baselines, or −1. */
  baselineOfRow: Indices;
  antenna1: Int32Array;
}

/** A row of a file, on its way into a cell. */
interface Entry {
  file: number;
  row: number;
  timeJd: number;
  night: number;
  delay: number;
  /** [polarization][place in the row or −1, factor for the imaginary part] */
  planes: number[];
  start: number;
}

type Direction = 'forward' | 'reversed' | 'auto';

/** A reversed row is conjugated, with xy and yx swapped. A feed's own power is real. */
function planesOf(wanted: Polarization[], held: Polarization[], direction: Direction): number[] {
  return wanted.flatMap((name) => {
    const other = reversedPolarization(name);
    if (direction === 'reversed') return [held.indexOf(other), -1];
    return [held.indexOf(name), direction === 'auto' && name === other ? 0 : 1];
  });
}

/** Sorts the rows of one load after another into cells. */
export class CellSorter {
  readonly #plan: BinPlan;
  readonly #vectors: Vector3[];
  readonly #baselineOfKey = new Map<number, number>();
  #cells: Entry[][] = [];
  #sampleCount = 0;

  constructor(plan: BinPlan, rephases: boolean) {
    this.#plan = plan;
    const vectorOf = baselineVectorFinder(plan.header.telescope);
    this.#vectors = plan.baselines.map((baseline) => (rephases ? vectorOf(baseline) : [0, 0, 0]));
    plan.baselines.forEach(([first, second], baseline) => {
      this.#baselineOfKey.set(baselineKey(first, second), baseline);
      this.#baselineOfKey.set(baselineKey(second, first), baseline);
    });
  }

  index(file: number, { rows }: VisibilityMetadata): FileIndex {
    const { timeJd, lst, ofRow } = integrationsOf(rows);
    const own = baselineAxis(rows);
    const places = own.values.map((pair) => this.#baselineOfKey.get(baselineKey(...pair)) ?? -1);
    const baselineOfRow = own.ofRow.map((baseline) => places[baseline]);
    const rowsByTime = groupByRank(ofRow, timeJd.length);
    return { file, timeJd, lst, rowsByTime, baselineOfRow, antenna1: rows.antenna1 };
  }

  begin({ places, baselines }: Load): void {
    this.#cells = Array.from({ length: lengthOf(places) * lengthOf(baselines) }, () => []);
    this.#sampleCount = 0;
  }

  /** The rows to read from a file, ascending, and the sample at which to put the first. */
  take(load: Load, index: FileIndex): { rows: Indices; start: number } {
    const { binCount, placeOfBin, groupOfNight, header, baselines, files } = this.#plan;
    const { file, timeJd, lst, baselineOfRow } = index;
    const { latitude, longitude } = header.telescope.site;
    const held = files[file].polarizations;
    const [forward, reversed, auto] = (['forward', 'reversed', 'auto'] as const).map((direction) =>
      planesOf(header.polarizations, held, direction),
    );
    const taken: Entry[] = [];
    for (let time = 0; time < timeJd.length; time++) {
      const [bin, night] = [binOf(lst[time], binCount), nightAt(timeJd[time], longitude)];
      const place = placeOfBin[bin];
      const isInLoad = place >= load.places.start && place < load.places.end;
      if (!isInLoad || groupOfNight.get(night) !== load.group) continue;
      const drift = zenithDrift(latitude, nearestTurn(centreOf(bin, binCount) - lst[time]));
      const firstCell =
        (place - load.places.start) * lengthOf(load.baselines) - load.baselines.start;
      for (const row of membersOf(index.rowsByTime, time)) {
        const baseline = baselineOfRow[row];
        if (baseline < load.baselines.start || baseline >= load.baselines.end) continue;
        const [first, second] = baselines[baseline];
        const planes = first === second ? auto : index.antenna1[row] === first ? forward : reversed;
        const delay = dot(this.#vectors[baseline], drift) / SPEED_OF_LIGHT;
        const entry = { file, row, timeJd: timeJd[time], night, delay, planes, start: 0 };
        this.#add(this.#cells[firstCell + baseline], entry, baseline);
        taken.push(entry);
      }
    }
    const start = this.#sampleCount;
    for (const entry of taken.sort((a, b) => a.row - b.row)) {
      entry.start = this.#sampleCount;
      this.#sampleCount += lengthOf(load.channels) * held.length;
    }
    return { rows: Int32Array.from(taken, ({ row }) => row), start };
  }

  /** A sample that came twice would count twice, and make the noise seem lower than it is. */
  #add(cell: Entry[], entry: Entry, baseline: number): void {
    const sharesPlane = (other: Entry): boolean =>
      other.planes.some((plane, at) => at % 2 === 0 && plane >= 0 && entry.planes[at] >= 0);
    const twin = cell.find(
      (other) =>
        Math.abs(other.timeJd - entry.timeJd) <= TIME_TOLERANCE_DAYS &&
        (other.file === entry.file || sharesPlane(other)),
    );
    cell.push(entry);
    if (!twin) return;
    const { files, baselines } = this.#plan;
    const sample = `baseline ${baselines[baseline].join('_')} at ${isoFromJd(entry.timeJd)}`;
    const cause =
      twin.file === entry.file
        ? `it holds ${sample} twice. Keep one of the rows.`
        : `${files[twin.file].paths[0]} also holds ${sample}. Give each observation once.`;
    throw new InputError(cause, { file: files[entry.file].paths[0] });
  }

  /** The load's rows, cell by cell, with the night of each. */
  finish(): Pick<Stack, 'cellEnds' | 'layouts' | 'delays'> & { nights: Int32Array } {
    const { files, header } = this.#plan;
    const entries = this.#cells.flat();
    const width = 2 + 2 * header.polarizations.length;
    const layouts = new Int32Array(width * entries.length);
    entries.forEach(({ start, file, planes }, row) => {
      layouts[width * row] = start;
      layouts[width * row + 1] = files[file].polarizations.length;
      layouts.set(planes, width * row + 2);
    });
    let end = 0;
    return {
      cellEnds: Int32Array.from(this.#cells, (cell) => (end += cell.length)),
      layouts,
      delays: Float64Array.from(entries, ({ delay }) => delay),
      nights: Int32Array.from(entries, ({ night }) => night),
    };
  }
}
