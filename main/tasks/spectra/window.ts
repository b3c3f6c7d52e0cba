import type {
  GroupSpectrum,
  SpectrumAxes,
  WindowWriter,
} from '../../formats/delay-spectrum/write.ts';
import type { Indices } from '../../science/numerics/indices.ts';
import { norm } from '../../science/numerics/vectors.ts';
import type { Band } from '../../science/spectra/band.ts';
import { Shells } from '../../science/spectra/spherical.ts';
import { baselineKey } from '../../science/visibilities/axes.ts';
import { allocateBlock, rowsPerBlock } from '../../science/visibilities/dataset.ts';
import {
  type Polarization,
  reversedPolarization,
} from '../../science/visibilities/polarization.ts';
import type { RedundantGroup } from '../../science/visibilities/redundancy/groups.ts';
import { type Lane, onPool } from '../filtering/pool.ts';
import type { Job } from '../framework/task.ts';
import { averageGroup, multiplyPiece, type Slab, type Snapshot } from './estimate.ts';
import type { Side } from './pairing.ts';
import type { SpectrumParameters } from './parameters.ts';

export interface WindowWork {
  window: number;
  channels: Indices;
  band: Band;
  matrixPlace: number;
  sides: Side[];
  axes: SpectrumAxes & { polarizations: Polarization[] };
  given: SpectrumParameters;
}

/** Spectra, each of one baseline at one time in one polarization. */
export interface Tally {
  usedCount: number;
  /** Of their channels. */
  keptCount: number;
  /** Groups in polarizations that have a result. */
  averageCount: number;
}

/** The main lobe of the Blackman–Harris taper, in delays. */
const BUFFER_DELAYS = 4;

function readSlab(work: WindowWork, side: Side, group: RedundantGroup, times: number[]): Slab {
  const { metadata, precision } = side.dataset;
  const found = group.baselines.flatMap(([first, second], baseline) => {
    const forwards = side.rowsOf.get(baselineKey(first, second));
    const rows = forwards ?? side.rowsOf.get(baselineKey(second, first)) ?? new Int32Array();
    const isReversed = group.isReversed[baseline] === Boolean(forwards);
    return Array.from(rows.subarray(times[0], times[1]), (row, offset) => ({
      row,
      baseline,
      time: times[0] + offset,
      isReversed,
      seconds: metadata.rows.integrationTime[row] || 1,
    }));
  });
  const rows = found.filter(({ row }) => row >= 0).sort((a, b) => a.row - b.row);
  const isSum = (work.given.polConvention ?? metadata.polarizationConvention) === 'sum';
  const request = { rows: Int32Array.from(rows, ({ row }) => row), channels: work.channels };
  const nothing = { rowCount: 0, channelCount: 0, polarizationCount: 0 };
  return {
    block: rows.length > 0 ? side.dataset.read(request) : allocateBlock(nothing, precision),
    rows,
    polarizations: work.axes.polarizations.map((name: Polarization) => ({
      places: [
        metadata.polarizations.indexOf(name),
        metadata.polarizations.indexOf(reversedPolarization(name)),
      ],
      gain: isSum && !name.startsWith('p') ? 2 : 1,
      correlations: name.startsWith('p') ? 2 : 1,
    })),
  };
}

/** @returns [polarization][time] */
async function multiplyGroup(work: WindowWork, index: number, lane: Lane): Promise<Snapshot[][]> {
  const { band, sides, axes, given, matrixPlace } = work;
  const group = axes.groups[index];
  const baselineCount = group.baselines.length;
  const step = rowsPerBlock(baselineCount * work.channels.length * axes.polarizations.length);
  const snapshots = axes.polarizations.map((): Snapshot[] => []);
  for (let start = 0; start < axes.lst.length; start += step) {
    const times: [number, number] = [start, Math.min(axes.lst.length, start + step)];
    const found = await lane.compute(multiplyPiece, {
      band,
      slabs: sides.map((side) => readSlab(work, side, group, times)),
      baselineCount,
      times,
      matrixPlace,
      selfProducts: given.selfProducts,
      maxFlagged: given.maxFlagged,
      stream: [given.seed, work.window, index],
    });
    found.forEach((own, polarization) => snapshots[polarization].push(...own));
  }
  return snapshots;
}

function layOut(snapshots: Snapshot[], { band, sides }: WindowWork): GroupSpectrum {
  const [length, width] = [band.delays.length, 2 * sides.length];
  const waterfall = new Float32Array(snapshots.length * length).fill(NaN);
  const transforms = new Float32Array(snapshots.length * snapshots[0].transforms.length);
  snapshots.forEach(({ products, transforms: own }, time) => {
    if (products) waterfall.set(products.power, time * length);
    own.forEach((value, at) => {
      transforms[(Math.floor(at / width) * snapshots.length + time) * width + (at % width)] = value;
    });
  });
  return { waterfall, transforms };
}

/** Streams one spectral window through the pool, a redundant group at a time. */
export async function estimateWindow(
  work: WindowWork,
  writer: WindowWriter,
  job: Job,
  progress: (fraction: number) => void,
): Promise<Tally> {
  const { band, axes, given } = work;
  const { bootstraps, bootstrapTimes, seed, wedgeBuffer } = given;
  const delayStep = band.delays[1] - band.delays[0];
  const buffer = wedgeBuffer === undefined ? BUFFER_DELAYS * delayStep : wedgeBuffer * 1e-9;
  const shells = axes.polarizations.map(() => new Shells(band, buffer));
  const perBaseline = axes.lst.length * band.delays.length * axes.polarizations.length;
  const load = {
    bytesPerItem: 4e7 + 40 * perBaseline,
    sampleCount: axes.groups.reduce(
      (sum, { baselines }) => sum + baselines.length * perBaseline,
      0,
    ),
  };
  const tally = { usedCount: 0, keptCount: 0, averageCount: 0 };
  await onPool([...axes.groups.keys()], load, job, progress, async (group, lane) => {
    for (const [polarization, snapshots] of (await multiplyGroup(work, group, lane)).entries()) {
      const products = snapshots.flatMap((snapshot) => snapshot.products ?? []);
      const average =
        products.length > 0
          ? await lane.compute(averageGroup, { products, bootstraps, bootstrapTimes, seed })
          : undefined;
      writer.writeGroup(group, polarization, { ...layOut(snapshots, work), average });
      if (!average) continue;
      shells[polarization].add(average, norm(axes.groups[group].vector));
      tally.averageCount++;
      for (const { usedCount, keptCount } of snapshots) {
        tally.usedCount += usedCount;
        tally.keptCount += keptCount;
      }
    }
  });
  writer.writeSpherical(shells.map((each) => each.mean()));
  return tally;
}
