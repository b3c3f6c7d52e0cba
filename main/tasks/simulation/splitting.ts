// A simulation in parts, for many machines. Gains and interference are drawn over the whole band and
// night, so the parts are left uncorrupted, and the corruptions are applied as they are merged.
import { extname } from 'node:path';
import { z } from 'zod';
import { earthOrientation } from '../../formats/iers/table.ts';
import { visibilityWriterFor } from '../../formats/visibility-formats.ts';
import { InputError, UsageError } from '../../science/errors.ts';
import { gather, type Indices, range } from '../../science/numerics/indices.ts';
import type { Observation } from '../../science/simulation/observation.ts';
import { subsamplingOf } from '../../science/simulation/smearing.ts';
import { baselineKey } from '../../science/visibilities/axes.ts';
import type { Rows, VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { gatherChannels, pickSamples, viewOf } from '../../science/visibilities/view.ts';
import { inputOptions } from '../framework/parameters.ts';
import type { Job } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import { openInputs } from '../visibility-input.ts';
import type { Simulation } from './output.ts';

export const splittingParameters = {
  parts: z.int().min(1).optional().describe('How many parts to split the simulation into'),
  part: z
    .int()
    .min(1)
    .optional()
    .describe('Which of them to simulate, from 1. It is left uncorrupted until --merge'),
  split: z
    .enum(['time', 'frequency'])
    .optional()
    .describe('The axis that the parts divide. By default, time'),
  merge: inputOptions(
    'Every part of this simulation, to join and corrupt instead of simulating',
  ).optional(),
};

type Splitting = z.output<z.ZodObject<typeof splittingParameters>>;

export type Share = Required<Omit<Splitting, 'merge'>>;

/** The part that was asked for, if any. */
export function shareOf(
  { part, parts, split, merge }: Splitting,
  output: string | undefined,
): Share | undefined {
  if ((part ?? parts ?? split) === undefined) return undefined;
  if (merge) throw new UsageError('--merge takes no --part, --parts or --split.');
  if (part === undefined || parts === undefined || part > parts) {
    throw new UsageError('Give --parts, and a --part from 1 to that, such as --parts 8 --part 3.');
  }
  if (extname(output ?? '').toLowerCase() !== '.uvh5') {
    throw new UsageError('A part needs a UVH5 file of its own, such as -o part_3.uvh5.');
  }
  return { part, parts, split: split ?? 'time' };
}

function dealt(count: number, noun: string, { part, parts }: Share): Indices {
  if (count < parts) {
    throw new UsageError(
      `${counted(count, noun)} cannot be split into ${parts} parts. Use fewer, or the other --split.`,
    );
  }
  return range(Math.floor(((part - 1) * count) / parts), Math.floor((part * count) / parts));
}

export function partOf(whole: Observation, share: Share): Observation {
  const { timeJd, integrationTime, channels, baselines, centres, rowCells } = whole;
  const observation = { ...whole, subsampling: subsamplingOf(whole, earthOrientation()) };
  if (share.split === 'frequency') {
    const own = dealt(channels.frequency.length, 'channel', share);
    return { ...observation, channels: gatherChannels(channels, own) };
  }
  const times = dealt(timeJd.length, 'time', share);
  const [first, count] = [times[0] * baselines.length, times.length * baselines.length];
  return {
    ...observation,
    timeJd: gather(timeJd, times),
    integrationTime: gather(integrationTime, times),
    centres: centres && Array.from(times, (time) => centres[time]),
    rowCells: rowCells?.map((cell) => cell - first).filter((cell) => cell >= 0 && cell < count),
  };
}

/** Where each wanted row is among those held, or −1. */
function placesOf(wanted: Rows, held: Rows): Int32Array {
  const byTime = new Map<number, Map<number, number>>();
  const keyOf = (rows: Rows, row: number): number =>
    baselineKey(rows.antenna1[row], rows.antenna2[row]);
  held.timeJd.forEach((time, row) => {
    byTime.set(time, (byTime.get(time) ?? new Map<number, number>()).set(keyOf(held, row), row));
  });
  return Int32Array.from(wanted.timeJd, (jd, row) => byTime.get(jd)?.get(keyOf(wanted, row)) ?? -1);
}

function requireWhole(
  held: VisibilityMetadata,
  axes: Record<string, Int32Array>,
  files: string[],
  origin: string,
): void {
  const { parts } = held.keywords;
  if (typeof parts !== 'number') {
    const cause = 'expected parts of one simulation, written with --part and the same --parts.';
    throw new InputError(cause, { file: files[0] });
  }
  const advice = `Merge all ${parts} parts, made from this file as it is now.`;
  for (const [noun, places] of Object.entries(axes)) {
    const lacking = places.filter((place) => place < 0).length;
    if (lacking === 0) continue;
    const cause = `the parts lack ${lacking} of its ${counted(places.length, noun)}. ${advice}`;
    throw new InputError(cause, { file: origin });
  }
  if (parts !== files.length) {
    throw new InputError(`found ${counted(files.length, 'part')}. ${advice}`, { file: origin });
  }
}

/** Writes what the whole simulation would have, header and order of rows included. */
export function mergeParts(files: string[], simulation: Simulation, job: Job): void {
  const { metadata, finish, output, origin } = simulation;
  const [write, path] = [visibilityWriterFor(output), job.output(output)];
  const joined = openInputs(files, {}, job);
  try {
    const held = joined.metadata;
    const channelAt = new Map(Array.from(held.channels.frequency, (hertz, at) => [hertz, at]));
    const row = placesOf(metadata.rows, held.rows);
    const channel = Int32Array.from(metadata.channels.frequency, (at) => channelAt.get(at) ?? -1);
    const polarization = Int32Array.from(metadata.polarizations, (name) =>
      held.polarizations.indexOf(name),
    );
    requireWhole(held, { row, channel, polarization }, files, origin);
    const picked = pickSamples(joined, {
      rows: row,
      channels: channel,
      polarizations: polarization,
    });
    const whole = viewOf(picked, metadata);
    write(finish?.(whole) ?? whole, path, (done) => job.progress(done, 'Merging'), job.warn);
  } finally {
    joined.close();
  }
}
