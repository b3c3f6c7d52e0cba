import { flagNonFinite } from '../../../science/flagging/layers.ts';
import { gather, type Indices } from '../../../science/numerics/indices.ts';
import { rowsPerBlock, type VisibilityBlock } from '../../../science/visibilities/dataset.ts';
import type { Cancellable } from '../../../tasks/framework/task.ts';
import { releaseSamples } from '../subjects/release.ts';
import type { Spans } from './cells.ts';
import type { Track } from './track.ts';

/** One time's samples. Flags are 0 or 1, and set also for NaN and infinity. Do not change them. */
export type Spectrum = Pick<VisibilityBlock, 'data' | 'flags' | 'sampleCounts'>;

/** What a waterfall shows: a track, or something computed from it. */
export interface Strip {
  track: Track;
  /** Frequencies or delays. The times are the track's. */
  across: Spans;
  /** A spectrum for each of these places among the times, in turn. Each may reuse the last's arrays. */
  spectra(times: Indices, request: Cancellable): Iterable<Spectrum>;
}

/** A worker keeps this much of the tracks it read last, so that zooming and cuts read nothing. */
const HELD_BYTES = 100e6;

interface Held {
  track: WeakRef<Track>;
  spectra: Spectrum[];
  bytes: number;
  readerCount: number;
}

/** Oldest first. */
const held: Held[] = [];

/** @param isWorthKeeping false for a glance, which displaces nothing */
function heldOf(track: Track, isWorthKeeping: boolean): Held | undefined {
  const known = held.find((entry) => entry.track.deref() === track);
  const { dataset, rows, channels } = track;
  const bytes = rows.length * channels.length * (dataset.precision === 'single' ? 13 : 21);
  if (known || !isWorthKeeping || bytes > HELD_BYTES) return known;
  held.push({
    track: new WeakRef(track),
    spectra: new Array<Spectrum>(rows.length),
    bytes,
    readerCount: 0,
  });
  while (held.reduce((sum, entry) => sum + entry.bytes, 0) > HELD_BYTES) {
    const oldest = held.shift();
    if (oldest?.readerCount === 0) oldest.spectra.forEach(releaseSamples);
  }
  return held.at(-1);
}

/** Reads some times into `spectra`, conjugating reversed rows. */
function readSpectra(track: Track, times: Indices, spectra: Spectrum[]): void {
  const { dataset, baseline, channels, planes } = track;
  const { antenna1 } = dataset.metadata.rows;
  for (const isReversed of [false, true]) {
    const own = times.filter((time) => (antenna1[track.rows[time]] !== baseline[0]) === isReversed);
    if (own.length === 0) continue;
    const polarizations = Int32Array.of(planes[Number(isReversed)]);
    const block = dataset.read({ rows: gather(track.rows, own), channels, polarizations });
    const { data, flags, sampleCounts } = block;
    flagNonFinite(block);
    if (isReversed) for (let at = 1; at < data.length; at += 2) data[at] = -data[at];
    own.forEach((time, place) => {
      const [from, to] = [place * channels.length, (place + 1) * channels.length];
      spectra[time] = {
        data: data.subarray(2 * from, 2 * to),
        flags: flags.subarray(from, to),
        sampleCounts: sampleCounts.subarray(from, to),
      };
    });
  }
}

export function stripOf(track: Track): Strip {
  const step = rowsPerBlock(track.channels.length * track.dataset.metadata.polarizations.length);
  return {
    track,
    across: track.frequencies,
    *spectra(times, request) {
      const kept = heldOf(track, times.length > 1);
      if (kept) kept.readerCount++;
      for (let start = 0; start < times.length; start += step) {
        request.checkpoint();
        const spectra = kept?.spectra ?? [];
        const batch = times.subarray(start, start + step);
        readSpectra(
          track,
          batch.filter((time) => !spectra[time]),
          spectra,
        );
        for (const time of batch) yield spectra[time];
      }
      // A reader that stops early stays counted, which only leaves the track to the collector.
      if (kept) kept.readerCount--;
    },
  };
}

export function blankSpectrum(length: number): Spectrum & { data: Float64Array } {
  return {
    data: new Float64Array(2 * length),
    flags: new Uint8Array(length),
    sampleCounts: new Float32Array(length),
  };
}
