import { type Notation, numberAndUnit, significant, withMinus } from './numbers.ts';

export const DEGREE = Math.PI / 180;
export const ARCSECOND = DEGREE / 3600;
export const HOUR = Math.PI / 12;
export const TURN = 2 * Math.PI;

const SEXAGESIMAL =
  /^([+-]?)(\d+)\s*([hd°:\s])\s*(\d+(?:\.\d+)?)\s*(?:[m′':\s]\s*(?:(\d+(?:\.\d*)?)\s*[s″"]?)?)?$/i;
const UNITS = new Map(
  Object.entries({ '': DEGREE, '°': DEGREE, d: DEGREE, deg: DEGREE, h: HOUR, rad: 1 }),
);

/** A bare number is in degrees. `12:30:49` is in `colonUnit`. NaN if it is not an angle. */
function parseAngle(text: string, colonUnit: number): number {
  const match = SEXAGESIMAL.exec(text.trim().replaceAll('−', '-'));
  if (!match) {
    const [value = NaN, unit = ''] = numberAndUnit(text) ?? [];
    return value * (UNITS.get(unit.toLowerCase()) ?? NaN);
  }
  const [, sign, whole, mark, minutes, seconds = '0'] = match;
  if (Number(minutes) >= 60 || Number(seconds) >= 60) return NaN;
  const size = Number(whole) + Number(minutes) / 60 + Number(seconds) / 3600;
  return (sign === '-' ? -size : size) * (UNITS.get(mark.toLowerCase()) ?? colonUnit);
}

/** Rounds first, so that 59.96 s carries into the minutes. */
function sexagesimal(size: number, decimals: number, wrap = Infinity): string[] {
  const steps = 10 ** decimals;
  const total = Math.round(size * 3600 * steps) % (wrap * 3600 * steps);
  const parts = [Math.floor(total / (3600 * steps)), Math.floor(total / (60 * steps)) % 60];
  const seconds = ((total % (60 * steps)) / steps).toFixed(decimals);
  return [
    ...parts.map((part) => String(part).padStart(2, '0')),
    seconds.padStart(decimals > 0 ? decimals + 3 : 2, '0'),
  ];
}

export const wrapped = (angle: number): number => angle - TURN * Math.floor(angle / TURN);

export function formatHours(angle: number, decimals = 1): string {
  const [hours, minutes, seconds] = sexagesimal(wrapped(angle) / HOUR, decimals, 24);
  return `${hours}h${minutes}m${seconds}s`;
}

export const formatDegrees = (angle: number, decimals = 1): string =>
  `${withMinus((angle / DEGREE).toFixed(decimals))}°`;

export function formatDeclination(angle: number, decimals = 0): string {
  const [degrees, minutes, seconds] = sexagesimal(Math.abs(angle) / DEGREE, decimals);
  return `${angle < 0 ? '−' : '+'}${degrees}°${minutes}′${seconds}″`;
}

/** Right ascension or sidereal time. */
export const hourAngle: Notation<number> = {
  parse(text) {
    const angle = parseAngle(text, HOUR);
    if (angle >= 0 && angle <= TURN) return angle;
    throw new Error('Expected 0 to 24 h, such as 12h30m49.4s, 12:30:49.4, 12.5h or 187.7°.');
  },
  format: (angle) => formatHours(angle),
};

/** Declination or latitude. */
export const declination: Notation<number> = {
  parse(text) {
    const angle = parseAngle(text, DEGREE);
    if (Math.abs(angle) <= Math.PI / 2) return angle;
    throw new Error('Expected −90° to +90°, such as -30:43:17, -30d43m17s or -30.72.');
  },
  format: (angle) => formatDeclination(angle),
};

/** East of Greenwich. */
export const longitude: Notation<number> = {
  parse(text) {
    const angle = parseAngle(text, DEGREE);
    if (angle >= -Math.PI && angle <= TURN) return angle;
    throw new Error('Expected −180° to 360° east, such as 21:25:42 or 116.67.');
  },
  format: declination.format,
};

const SIZES = Object.entries({ '°': 1, '′': 60, '″': 3600, ' mas': 3.6e6, ' µas': 3.6e9 });

const ARCSECONDS = new Map(
  Object.entries({
    '': 1,
    '″': 1,
    '"': 1,
    arcsec: 1,
    '′': 60,
    "'": 60,
    arcmin: 60,
    '°': 3600,
    deg: 3600,
    mas: 1e-3,
    µas: 1e-6,
  }),
);

/** A source's width. A bare number is in arcseconds. */
export const angularSize: Notation<number> = {
  parse(text) {
    const [value = NaN, unit = ''] = numberAndUnit(text) ?? [];
    const size = (value * (ARCSECONDS.get(unit.toLowerCase()) ?? NaN) * DEGREE) / 3600;
    if (size >= 0) return size;
    throw new Error('Expected a size, such as 30 arcsec, 2 arcmin or 0.5°.');
  },
  format: (angle) => (angle > 0 ? formatAngularSize(angle) : '0'),
};

/** In the largest unit that it fills. */
export function formatAngularSize(angle: number): string {
  const degrees = angle / DEGREE;
  const [unit, perDegree] =
    SIZES.find(([, count]) => degrees * count >= 1) ?? SIZES[SIZES.length - 1];
  return significant(degrees * perDegree, 3) + unit;
}
