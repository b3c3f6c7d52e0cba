import type { Site } from '../astrometry/site.ts';
import type { Vector3 } from '../numerics/vectors.ts';

export const MOUNTS = [
  'alt-az',
  'equatorial',
  'orbiting',
  'x-y',
  'alt-az+nasmyth-r',
  'alt-az+nasmyth-l',
  'phased',
  'fixed',
  'other',
] as const;

/** In the order of their AIPS codes. */
export type Mount = (typeof MOUNTS)[number];

export const FEED_NAMES = ['x', 'y', 'r', 'l'] as const;
export type FeedName = (typeof FEED_NAMES)[number];

export interface Feed {
  name: FeedName;
  /** For a fixed or phased mount, from north through east; otherwise from the mount's axis. */
  angle: number;
}

export interface Antenna {
  /** The antenna's identity. Numbers are sparse and are never indices. */
  number: number;
  name: string;
  /** ITRF offset from the site. */
  position: Vector3;
  diameter?: number;
  mount?: Mount;
  /** Absent when the file does not say how the feeds lie. */
  feeds?: Feed[];
}

export interface Telescope {
  name: string;
  instrument: string;
  site: Site;
  antennas: Antenna[];
}

export type XOrientation = 'east' | 'north';

export function linearFeeds(xOrientation: XOrientation): Feed[] {
  const xAngle = xOrientation === 'east' ? Math.PI / 2 : 0;
  return [
    { name: 'x', angle: xAngle },
    { name: 'y', angle: Math.PI / 2 - xAngle },
  ];
}

/** Reads the spellings that files use for where the x feed points. */
export function parseXOrientation(text: string): XOrientation | undefined {
  if (/^(e|east|ew)$/i.test(text.trim())) return 'east';
  if (/^(n|north|ns)$/i.test(text.trim())) return 'north';
  return undefined;
}

const FEED_ANGLE_TOLERANCE = 1e-5;

/** Where x points, if every antenna's feeds agree and lie along the compass. */
export function xOrientationOf({ antennas }: Telescope): XOrientation | undefined {
  const fits = (orientation: XOrientation, { name, angle }: Feed): boolean => {
    const expected = linearFeeds(orientation)[name === 'x' ? 0 : 1].angle;
    return Math.abs(Math.sin(angle - expected)) < FEED_ANGLE_TOLERANCE;
  };
  return (['east', 'north'] as const).find((orientation) =>
    antennas.every(({ feeds }) => feeds?.every((feed) => fits(orientation, feed))),
  );
}

export function antennasByNumber({ antennas }: Telescope): Map<number, Antenna> {
  return new Map(antennas.map((antenna) => [antenna.number, antenna]));
}
