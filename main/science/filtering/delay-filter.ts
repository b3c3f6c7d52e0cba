import { SPEED_OF_LIGHT } from '../constants.ts';
import { windowRanges } from '../flagging/plane.ts';
import { extent } from '../numerics/indices.ts';
import { norm } from '../numerics/vectors.ts';
import { baselineAxis, valueAxis } from '../visibilities/axes.ts';
import { baselineVectorFinder } from '../visibilities/conjugate.ts';
import { groupByRank, membersOf } from '../visibilities/groups.ts';
import type { Channels, VisibilityMetadata } from '../visibilities/metadata.ts';
import { edgeMisfit } from './band-edges.ts';
import type { Samples } from './samples.ts';
import {
  gatherSeries,
  multiplyBy,
  scatterSeries,
  type Series,
  someSeries,
  type Strided,
  subtractModel,
  tone,
} from './series.ts';
import {
  basisModeller,
  cleanModellers,
  type CleanSettings,
  isUsable,
  type Modeller,
  type Outcome,
  rememberedBasis,
} from './smooth-part.ts';

export interface DelayFilterSettings extends CleanSettings {
  method: 'clean' | 'dpss';
  /** The share of the horizon delay, |b| / c, that is filtered. */
  horizon: number;
  standoffNs: number;
  minDelayNs: number;
  eigenvalueCutoff: number;
  flagUnconverged: boolean;
}

/** The delays to remove from each row, in seconds. */
export interface DelayBands {
  centres: Float64Array;
  halfWidths: Float64Array;
}

/** The sky lies within ±|b| / c of zero, or of −w / c once the data are phased. */
export function delayBandsOf(
  { telescope, rows, phaseCentres }: VisibilityMetadata,
  { horizon, standoffNs, minDelayNs }: DelayFilterSettings,
): DelayBands {
  const vectorOf = baselineVectorFinder(telescope);
  const { values, ofRow } = baselineAxis(rows);
  const widths = values.map((baseline) =>
    Math.max(
      (horizon * norm(vectorOf(baseline))) / SPEED_OF_LIGHT + 1e-9 * standoffNs,
      1e-9 * minDelayNs,
    ),
  );
  const phased = new Set(
    phaseCentres.filter(({ kind }) => kind !== 'unprojected').map(({ id }) => id),
  );
  return {
    centres: rows.timeJd.map((_, row) =>
      phased.has(rows.phaseCentreId[row]) ? -rows.uvw[3 * row + 2] / SPEED_OF_LIGHT : 0,
    ),
    halfWidths: rows.timeJd.map((_, row) => widths[ofRow[row]]),
  };
}

export interface DelayWork extends DelayBands {
  /** They become the residual, which is zero where it is flagged. */
  samples: Samples;
  /** Filled with the smooth part, flagged where the data do not hold it in place. */
  model?: Samples;
  channels: Channels;
  polarizationCount: number;
  settings: DelayFilterSettings;
}

export interface DelayTally {
  counts: Record<Outcome, number>;
  unconvergedRows: number[];
  /** The spectra in which CLEAN left sky at an end of the band. */
  edgeCount: number;
}

/** Less than this share of a spectrum's rms at an end of the band is not counted. */
const LEAST_EDGE_MISFIT = 1e-3;

/** DPSS bands are widened to a multiple of this share of a delay bin, so that baselines share bases. */
const WIDTH_STEP = 0.1;
const SAMPLES_PER_BATCH = 2 ** 16;

/** Flags gaps that reach an end of the band, or are wider than the filter's Nyquist interval. */
function modelFlags(flags: Uint8Array, frequencies: Float64Array, halfWidth: number): void {
  for (let last = flags.indexOf(0), at = last + 1; last >= 0 && at < flags.length; at++) {
    if (flags[at]) continue;
    const gap = Math.abs(frequencies[at - 1] - frequencies[last]);
    if (at > last + 1 && 2 * halfWidth * gap <= 1) flags.fill(0, last, at);
    last = at;
  }
}

/** An autocorrelation stays real. */
function keepReal(data: Float64Array, model: Float64Array): void {
  for (let at = 1; at < data.length; at += 2) if (data[at] !== 0) return;
  for (let at = 1; at < model.length; at += 2) model[at] = 0;
}

interface Band {
  frequencies: Float64Array;
  firstChannel: number;
  halfWidth: number;
  modeller: Modeller;
}

function turnRows(values: Float64Array, delays: number[], frequencies: Float64Array): void {
  const perRow = values.length / delays.length;
  delays.forEach((delay, row) => {
    if (delay !== 0)
      multiplyBy(values.subarray(row * perRow, (row + 1) * perRow), tone(frequencies, delay));
  });
}

function filterRows(work: DelayWork, rows: number[], band: Band, tally: DelayTally): void {
  const { samples, polarizationCount: depth, channels, settings } = work;
  const { frequencies, firstChannel } = band;
  const starts = rows.flatMap((row) =>
    Array.from(
      { length: depth },
      (_, at) => (row * channels.frequency.length + firstChannel) * depth + at,
    ),
  );
  const layout: Strided = { starts, stride: depth, length: frequencies.length };
  const series = gatherSeries(samples.data, samples.flags, layout);
  const centres = rows.map((row) => work.centres[row]);
  const turned = centres.some(Boolean) ? series.values.slice() : series.values;
  turnRows(
    turned,
    centres.map((delay) => -delay),
    frequencies,
  );
  const { model: values, outcomes } = band.modeller({ ...series, values: turned });
  turnRows(values, centres, frequencies);
  const model: Series = { ...series, values };
  outcomes.forEach((outcome, at) => {
    const [own, ownModel] = [someSeries(series, at), someSeries(model, at).values];
    tally.counts[outcome]++;
    if (outcome === 'unconverged') tally.unconvergedRows.push(rows[Math.floor(at / depth)]);
    if (!isUsable(outcome) || (outcome === 'unconverged' && settings.flagUnconverged)) {
      own.flags.fill(1);
      ownModel.fill(0);
    }
    keepReal(own.values, ownModel);
    if (settings.method === 'clean' && edgeMisfit(own, ownModel) > LEAST_EDGE_MISFIT)
      tally.edgeCount++;
  });
  subtractModel(series, values);
  scatterSeries(series, samples.data, samples.flags, layout);
  if (!work.model) return;
  outcomes.forEach((_, at) => modelFlags(someSeries(model, at).flags, frequencies, band.halfWidth));
  scatterSeries(model, work.model.data, work.model.flags, layout);
}

/** Removes the smooth part of each spectrum, one spectral window at a time. */
export function delayFilter(work: DelayWork, checkpoint: () => void): DelayTally {
  const { channels, settings, polarizationCount } = work;
  const counts = { modelled: 0, unconverged: 0, sparse: 0, unresolved: 0 };
  const tally: DelayTally = { counts, unconvergedRows: [], edgeCount: 0 };
  for (const [firstChannel, end] of windowRanges(channels.windowId)) {
    const frequencies = channels.frequency.subarray(firstChannel, end);
    const [low, high] = extent(frequencies);
    const bin = 1 / (high - low + channels.width[firstChannel]);
    const clean = settings.method === 'clean' ? cleanModellers(frequencies, settings) : undefined;
    const rounded = work.halfWidths.map((width) =>
      clean ? width : Math.ceil(width / bin / WIDTH_STEP - 1e-6) * WIDTH_STEP * bin,
    );
    const widths = valueAxis(rounded, 0);
    const groups = groupByRank(widths.ofRow, widths.values.length);
    const batch = Math.ceil(SAMPLES_PER_BATCH / (frequencies.length * polarizationCount));
    widths.values.forEach((halfWidth, group) => {
      const modeller =
        clean?.(halfWidth) ??
        basisModeller(
          rememberedBasis(frequencies, halfWidth, settings.eigenvalueCutoff),
          settings.leastWeight,
        );
      const rows = [...membersOf(groups, group)];
      for (let first = 0; first < rows.length; first += batch) {
        checkpoint();
        filterRows(
          work,
          rows.slice(first, first + batch),
          { frequencies, firstChannel, halfWidth, modeller },
          tally,
        );
      }
    });
  }
  return tally;
}
