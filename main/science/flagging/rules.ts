import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { sunElevation } from '../astrometry/sun.ts';
import { TIME_TOLERANCE_DAYS } from '../astrometry/time.ts';
import { DEGREE, HOUR_ANGLE } from '../constants.ts';
import { InputError } from '../errors.ts';
import { type FeedName, xOrientationOf } from '../telescopes/telescope.ts';
import { type Baseline, baselineKey, timeAxis } from '../visibilities/axes.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import {
  compassName,
  type Polarization,
  reversedPolarization,
} from '../visibilities/polarization.ts';
import type { ResolvedRequest } from '../visibilities/view.ts';
import { windowRanges } from './plane.ts';

/** Both ends are included. */
export type Interval = [number, number];

/** The samples that meet every condition given. */
export interface BoxRule {
  kind: 'box';
  timeJd?: Interval;
  /** Wraps through 24 h if the first is the greater. */
  lstHours?: Interval;
  /** Indices among the dataset's distinct times. */
  integrations?: Interval;
  /** Of channel centres, in Hz. */
  frequency?: Interval;
  channels?: Interval;
  /** In either order. */
  baselines?: Baseline[];
  /** Baselines with either end among these. */
  antennas?: number[];
  polarizations?: Polarization[];
}

/** An antenna, or one of its feeds. `e` and `n` need the data to say where x points. */
export interface AntennaFeed {
  antenna: number;
  feed?: FeedName | 'e' | 'n';
}

export interface AntennaRule {
  kind: 'antennas';
  antennas: AntennaFeed[];
}

/** Channels at each end of every spectral window, or of every `period` channels within it. */
export interface BandEdgeRule {
  kind: 'band-edges';
  channels: number;
  period?: number;
}

/** Times when the Sun's centre is above an elevation. */
export interface SunRule {
  kind: 'sun';
  elevationDeg: number;
}

/** A UVFlag file. */
export interface MaskRule {
  kind: 'mask';
  path: string;
}

export type FlagRule = BoxRule | AntennaRule | BandEdgeRule | SunRule | MaskRule;

/** Sets flags, [row][channel][polarization], for a request. It clears none. */
export type Marker = (request: ResolvedRequest, flags: Uint8Array) => void;

const EVERY_POLARIZATION = -1;

/** A bit for each place on the polarization axis that passes. */
function polarizationBits(
  { polarizations }: VisibilityMetadata,
  passes: (polarization: Polarization) => boolean,
): number {
  return polarizations.reduce(
    (bits, polarization, place) => bits | (Number(passes(polarization)) << place),
    0,
  );
}

/** @param bitsOf the polarizations to flag in a row */
function markerOf(
  bitsOf: (row: number) => number,
  takesChannel: (channel: number) => boolean = () => true,
): Marker {
  return ({ rows, channels, polarizations, channelCount, polarizationCount }, flags) => {
    const places = [...channels.keys()].filter((place) => takesChannel(channels[place]));
    rows.forEach((row, rowPlace) => {
      const bits = bitsOf(row);
      for (let offset = 0; offset < polarizationCount && bits !== 0; offset++) {
        if (!((bits >> polarizations[offset]) & 1)) continue;
        for (const place of places)
          flags[(rowPlace * channelCount + place) * polarizationCount + offset] = 1;
      }
    });
  };
}

const isWithin = (value: number, interval: Interval | undefined, slack = 0): boolean =>
  !interval || (value >= interval[0] - slack && value <= interval[1] + slack);

function isWithinLst(hours: number, interval: Interval | undefined): boolean {
  if (!interval || interval[0] <= interval[1]) return isWithin(hours, interval);
  return hours >= interval[0] || hours <= interval[1];
}

function boxMarker(metadata: VisibilityMetadata, box: BoxRule): Marker {
  const { antenna1, antenna2, timeJd, lst } = metadata.rows;
  const timeOfRow = box.integrations && timeAxis(metadata.rows).ofRow;
  const antennas = box.antennas && new Set(box.antennas);
  const baselines = box.baselines && new Set(box.baselines.map((pair) => baselineKey(...pair)));
  const isNamed = (polarization: Polarization): boolean =>
    box.polarizations?.includes(polarization) ?? true;
  const forward = polarizationBits(metadata, isNamed);
  const reversed = polarizationBits(metadata, (polarization) =>
    isNamed(reversedPolarization(polarization)),
  );
  const bitsOf = (row: number): number => {
    if (!isWithin(timeJd[row], box.timeJd, TIME_TOLERANCE_DAYS)) return 0;
    if (!isWithinLst(lst[row] / HOUR_ANGLE, box.lstHours)) return 0;
    if (timeOfRow && !isWithin(timeOfRow[row], box.integrations)) return 0;
    if (antennas && !antennas.has(antenna1[row]) && !antennas.has(antenna2[row])) return 0;
    if (!baselines || baselines.has(baselineKey(antenna1[row], antenna2[row]))) return forward;
    return baselines.has(baselineKey(antenna2[row], antenna1[row])) ? reversed : 0;
  };
  const { frequency } = metadata.channels;
  return markerOf(
    bitsOf,
    (channel) => isWithin(channel, box.channels) && isWithin(frequency[channel], box.frequency),
  );
}

function antennaMarker(metadata: VisibilityMetadata, { antennas }: AntennaRule): Marker {
  const orientation = xOrientationOf(metadata.telescope);
  const ends = [new Map<number, number>(), new Map<number, number>()];
  for (const { antenna, feed } of antennas) {
    if ((feed === 'e' || feed === 'n') && !orientation) {
      const cause = `Antenna ${antenna}'s feed "${feed}" needs to know which way the x feed points`;
      throw new InputError(`${cause}, and the data do not say. Name it x or y.`);
    }
    ends.forEach((bits, end) => {
      // Pseudo-Stokes parameters mix both feeds.
      const uses = (polarization: Polarization): boolean =>
        !feed ||
        polarization[0] === 'p' ||
        polarization[end] === feed ||
        compassName(polarization, orientation)[end] === feed;
      bits.set(antenna, (bits.get(antenna) ?? 0) | polarizationBits(metadata, uses));
    });
  }
  const { antenna1, antenna2 } = metadata.rows;
  return markerOf((row) => (ends[0].get(antenna1[row]) ?? 0) | (ends[1].get(antenna2[row]) ?? 0));
}

function bandEdgeMarker({ channels }: VisibilityMetadata, rule: BandEdgeRule): Marker {
  const isEdge = new Uint8Array(channels.frequency.length);
  for (const [first, end] of windowRanges(channels.windowId)) {
    const period = rule.period ?? end - first;
    for (let channel = first; channel < end; channel++) {
      const place = (channel - first) % period;
      isEdge[channel] = Number(
        Math.min(place, period - 1 - place, end - 1 - channel) < rule.channels,
      );
    }
  }
  return markerOf(
    () => EVERY_POLARIZATION,
    (channel) => isEdge[channel] === 1,
  );
}

function sunMarker(
  { rows, telescope }: VisibilityMetadata,
  rule: SunRule,
  table: EarthOrientationTable,
): Marker {
  const known = new Map<number, boolean>();
  return markerOf((row) => {
    const jd = rows.timeJd[row];
    const isUp =
      known.get(jd) ?? sunElevation(telescope.site, jd, table) > rule.elevationDeg * DEGREE;
    known.set(jd, isUp);
    return isUp ? EVERY_POLARIZATION : 0;
  });
}

export function ruleMarker(
  metadata: VisibilityMetadata,
  rule: Exclude<FlagRule, MaskRule>,
  earthOrientation: () => EarthOrientationTable,
): Marker {
  switch (rule.kind) {
    case 'box':
      return boxMarker(metadata, rule);
    case 'antennas':
      return antennaMarker(metadata, rule);
    case 'band-edges':
      return bandEdgeMarker(metadata, rule);
    case 'sun':
      return sunMarker(metadata, rule, earthOrientation());
  }
}
