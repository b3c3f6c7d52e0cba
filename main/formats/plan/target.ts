import type { SkyPlace } from '../../science/astrometry/bodies.ts';
import { frameToIcrs } from '../../science/astrometry/frames.ts';
import { DEGREE } from '../../science/constants.ts';
import { InputError, type Place } from '../../science/errors.ts';
import type { Target } from '../../science/planning/plan.ts';
import { mismatch } from '../text/fields.ts';
import { knownSources } from './known-sources.ts';
import {
  plainNumber,
  readDuration,
  readLatitude,
  readLongitude,
  readQuantity,
  type Typed,
} from './quantities.ts';

export const TARGET_KEYS = [
  'name',
  'ra',
  'dec',
  'frame',
  'l',
  'b',
  'body',
  'priority',
  'duration',
  'calibrator',
] as const;
export type TargetKey = (typeof TARGET_KEYS)[number];

/** A row of a list, or an entry of a plan. */
export type TargetFields = Partial<Record<TargetKey, Typed>>;

/** J2000 is taken as the ICRS, which it is to 0.03″. */
const FRAMES: Partial<Record<string, string>> = {
  icrs: 'icrs',
  j2000: 'icrs',
  2000: 'icrs',
  fk5: 'fk5',
  b1950: 'fk4',
  1950: 'fk4',
  fk4: 'fk4',
};
const B1950_JD = 2_433_282.42345905;

function inIcrs(raDeg: number, decDeg: number, frame: string): SkyPlace {
  if (frame === 'icrs') return { raDeg, decDeg };
  const { ra, dec } = frameToIcrs(
    { ra: raDeg * DEGREE, dec: decDeg * DEGREE },
    { frame },
    B1950_JD,
  );
  return { raDeg: ra / DEGREE, decDeg: dec / DEGREE };
}

function frameOf(typed?: Typed): string {
  if (!typed) return 'icrs';
  const key = typed.text.toLowerCase().replace(/[.,]0+$/, '');
  const frame = Object.hasOwn(FRAMES, key) ? FRAMES[key] : undefined;
  if (frame) return frame;
  throw mismatch('icrs, j2000, fk5, b1950 or fk4', typed.text, typed.place);
}

function placeOf({ name, ra, dec, l, b, body, frame }: TargetFields, where: Place): SkyPlace {
  if (ra && dec) {
    return inIcrs(
      readLongitude(ra, 'a right ascension', true),
      readLatitude(dec, 'a declination'),
      frameOf(frame),
    );
  }
  if (l && b)
    return inIcrs(
      readLongitude(l, 'a longitude', false),
      readLatitude(b, 'a latitude'),
      'galactic',
    );
  const [half, known] = [ra ?? dec ?? l ?? b, body ?? name];
  if (known && !half) return knownSources().lookUp(known.text, known.place);
  const found = half ? `only one coordinate, "${half.text}"` : 'neither';
  throw new InputError(`expected a target's name, or its ra and dec, found ${found}.`, where);
}

export function targetOf(fields: TargetFields, where: Place): Target {
  const { name, body, ra, dec, l, b, priority, duration, calibrator } = fields;
  const place = placeOf(fields, where);
  const durationSeconds = duration && readDuration(duration);
  if (duration && Number(durationSeconds) < 1)
    throw mismatch('a second or more', duration.text, duration.place);
  return {
    name: (name ?? body)?.text ?? (ra ? [ra, dec] : [l, b]).map((part) => part?.text).join(' '),
    place,
    priority: priority ? readQuantity(priority, plainNumber('a number; 1 is served first')) : 1,
    durationSeconds,
    calibrator: calibrator?.text.toLowerCase() === 'none' ? null : calibrator?.text,
  };
}

const PART = String.raw`[+−–-]?\d[\d.,:hdms°º'′’"″”]*`;
const ANGLES = [3, 1].map((count) => `(${PART}(?:\\s+${PART}){${count - 1}})`);
const TYPED_LINES = ANGLES.map(
  (angle) => new RegExp(`^(?:(.*?)[\\s,;|]+)??${angle}[\\s,;|]+${angle}$`, 'i'),
);

/** A name, two coordinates, or a name and then two coordinates. */
export function parseTarget(line: string, place: Place): Target {
  const text = line
    .replaceAll(/(?<=^|[,;|\t])\s*"([^"]*)"\s*(?=$|[,;|\t])/g, '$1')
    .replace(/[\s,;|]+$/, '')
    .trim();
  const typed = (part?: string): Typed | undefined =>
    part ? { text: part.trim(), place } : undefined;
  if (text.length > 300 || knownSources().has(text)) return targetOf({ name: typed(text) }, place);
  const cells = text.split(/[;|\t]/.test(text) ? /\s*[;|\t]\s*/ : /\s*,\s*/);
  const spaced = TYPED_LINES.map((pattern) => pattern.exec(text)).find(Boolean);
  const [name, ra, dec] = cells.length === 3 ? cells : (spaced?.slice(1) ?? [text]);
  return targetOf({ name: typed(name), ra: typed(ra), dec: typed(dec) }, place);
}
