import { type Indices, indicesWhere, range } from '../../numerics/indices.ts';
import { rowsPerBlock, shapeOf, type VisibilityBlock, type VisibilityDataset } from '../dataset.ts';
import type { VisibilityMetadata } from '../metadata.ts';
import { reversedPolarization } from '../polarization.ts';
import { changeSamples, type ResolvedRequest } from '../view.ts';
import { type CheckContext, type Diagnosis, rounded } from './rule.ts';

interface Tally {
  samples: number;
  flagged: number;
  notFinite: number;
  badCounts: number;
  complexAutos: number;
  /** The largest imaginary part of an autocorrelation, as a fraction of its size. */
  worstAuto: number;
}

/** Single-precision rounding in a rotation or a calibration stays below this. */
const AUTO_TOLERANCE = 1e-6;
const QUICK_ROWS = 16;

/** Visits the samples of a block that must be real: autocorrelations of a feed with itself. */
function forRealSamples(
  { rows, channels, polarizations, windowPolarizations }: VisibilityMetadata,
  wanted: Pick<ResolvedRequest, 'rows' | 'channels' | 'polarizations'>,
  visit: (sample: number) => void,
): void {
  const autos = indicesWhere(
    wanted.rows.length,
    (place) => rows.antenna1[wanted.rows[place]] === rows.antenna2[wanted.rows[place]],
  );
  if (autos.length === 0) return;
  const width = wanted.polarizations.length;
  const perRow = wanted.channels.length * width;
  const real = indicesWhere(perRow, (sample) => {
    const window = channels.windowId[wanted.channels[Math.floor(sample / width)]];
    const name =
      windowPolarizations?.[window] ?? polarizations[wanted.polarizations[sample % width]];
    return reversedPolarization(name) === name;
  });
  for (const place of autos) for (const sample of real) visit(place * perRow + sample);
}

const isSoundCount = (count: number): boolean => count >= 0 && count < Infinity;

function countFaults({ data, flags, sampleCounts }: VisibilityBlock, tally: Tally): void {
  let [flagged, notFinite, badCounts] = [0, 0, 0];
  for (let sample = 0; sample < flags.length; sample++) {
    if (flags[sample] !== 0) flagged++;
    else if (!Number.isFinite(data[2 * sample] + data[2 * sample + 1])) notFinite++;
    if (!isSoundCount(sampleCounts[sample])) badCounts++;
  }
  tally.samples += flags.length;
  tally.flagged += flagged;
  tally.notFinite += notFinite;
  tally.badCounts += badCounts;
}

/** Autocorrelations and others, each spread evenly through the data. */
function spreadRows({ rows }: VisibilityMetadata): Indices {
  const spread = [true, false].flatMap((isAuto) => {
    const all = indicesWhere(
      rows.timeJd.length,
      (row) => (rows.antenna1[row] === rows.antenna2[row]) === isAuto,
    );
    const count = Math.min(QUICK_ROWS, all.length);
    return Array.from(
      { length: count },
      (_, place) => all[Math.floor((place * all.length) / count)],
    );
  });
  return Int32Array.from(spread).sort();
}

function tallySamples(dataset: VisibilityDataset, { quick, progress }: CheckContext): Tally {
  const { rowCount, channelCount, polarizationCount } = shapeOf(dataset.metadata);
  const all = quick ? spreadRows(dataset.metadata) : range(0, rowCount);
  const step = rowsPerBlock(channelCount * polarizationCount);
  const tally = {
    samples: 0,
    flagged: 0,
    notFinite: 0,
    badCounts: 0,
    complexAutos: 0,
    worstAuto: 0,
  };
  for (let first = 0; first < all.length; first += step) {
    const wanted = {
      rows: all.subarray(first, first + step),
      channels: range(0, channelCount),
      polarizations: range(0, polarizationCount),
    };
    const block = dataset.read(wanted);
    countFaults(block, tally);
    forRealSamples(dataset.metadata, wanted, (sample) => {
      if (block.data[2 * sample + 1] === 0) return;
      const fraction =
        Math.abs(block.data[2 * sample + 1]) /
        Math.hypot(block.data[2 * sample], block.data[2 * sample + 1]);
      if (!(fraction > AUTO_TOLERANCE)) return;
      tally.complexAutos++;
      tally.worstAuto = Math.max(tally.worstAuto, fraction);
    });
    progress?.(Math.min(1, (first + step) / all.length));
  }
  return tally;
}

/** Each keeps its size. Stokes Q, U and V may be negative, and so keep their sign too. */
function makeAutosReal(source: VisibilityDataset): VisibilityDataset {
  return changeSamples(source, source.metadata, ({ data }, wanted) => {
    const isStokes = source.metadata.polarizations[0].startsWith('p');
    forRealSamples(source.metadata, wanted, (sample) => {
      const size = Math.hypot(data[2 * sample], data[2 * sample + 1]);
      data[2 * sample] = isStokes && data[2 * sample] < 0 ? -size : size;
      data[2 * sample + 1] = 0;
    });
  });
}

function flagNotFinite(source: VisibilityDataset): VisibilityDataset {
  return changeSamples(source, source.metadata, ({ data, flags }) => {
    for (let sample = 0; sample < flags.length; sample++) {
      if (!Number.isFinite(data[2 * sample] + data[2 * sample + 1])) flags[sample] = 1;
    }
  });
}

function flagBadCounts(source: VisibilityDataset): VisibilityDataset {
  return changeSamples(source, source.metadata, ({ flags, sampleCounts }) => {
    for (let sample = 0; sample < flags.length; sample++) {
      if (isSoundCount(sampleCounts[sample])) continue;
      flags[sample] = 1;
      sampleCounts[sample] = 0;
    }
  });
}

function resetCounts(source: VisibilityDataset): VisibilityDataset {
  return changeSamples(source, source.metadata, ({ sampleCounts }) => sampleCounts.fill(1));
}

export function* diagnoseSamples(
  dataset: VisibilityDataset,
  context: CheckContext,
): Generator<Diagnosis> {
  const tally = tallySamples(dataset, context);
  const ofAll = (count: number): string =>
    `${count} of the ${tally.samples} samples${context.quick ? ' looked at' : ''}`;
  if (tally.complexAutos > 0) {
    yield {
      code: 'complex-autos',
      severity: 'warning',
      message: `Autocorrelations that must be real are complex in ${ofAll(tally.complexAutos)}, with imaginary parts up to ${rounded(tally.worstAuto)} of their size.`,
      cause:
        tally.worstAuto < 0.01
          ? 'Rounding in the correlator, or a later calibration or smoothing.'
          : 'The polarizations or baselines are mislabelled, or the autocorrelations were phased or filtered.',
      repair: { description: 'Replace each by its size.', apply: makeAutosReal },
    };
  }
  if (tally.notFinite > 0) {
    yield {
      code: 'not-finite-unflagged',
      severity: 'warning',
      message: `NaN or infinity is unflagged in ${ofAll(tally.notFinite)}. Fringeworks counts them as flagged, and other programs may not.`,
      cause: 'A division by a zero gain or weight.',
      repair: { description: 'Flag them.', apply: flagNotFinite },
    };
  }
  if (tally.badCounts > 0) {
    yield {
      code: 'bad-sample-counts',
      severity: 'warning',
      message: `The count is negative or not finite in ${ofAll(tally.badCounts)}.`,
      cause:
        'The writer marks flags, or an unknown count, that way. Averages give such samples no weight.',
      repair:
        tally.badCounts === tally.samples
          ? { description: 'Give every sample a count of 1.', apply: resetCounts }
          : { description: 'Flag them, with zero count.', apply: flagBadCounts },
    };
  }
  if (tally.flagged === tally.samples) {
    yield {
      code: 'all-flagged',
      severity: 'warning',
      message: `Every sample${context.quick ? ' looked at' : ''} is flagged.`,
      cause: 'An earlier step rejected the observation, or flags were written the wrong way round.',
    };
  }
}
