import { isoFromJd, MJD_ZERO_JD } from './time.ts';

/** The IERS's daily values at 0 h UTC, on consecutive days. */
export interface EarthOrientationTable {
  firstMjd: number;
  /** Seconds. */
  ut1MinusUtc: Float64Array;
  /** Radians. */
  poleX: Float64Array;
  poleY: Float64Array;
}

export interface EarthOrientation {
  ut1MinusUtc: number;
  poleX: number;
  poleY: number;
}

/** Linear between days, with leap seconds kept as steps. Outside the table its ends hold. */
export function earthOrientationAt(table: EarthOrientationTable, jd: number): EarthOrientation {
  const lastDay = table.poleX.length - 1;
  const position = Math.min(Math.max(jd - MJD_ZERO_JD - table.firstMjd, 0), lastDay);
  const day = Math.floor(position);
  const nextDay = Math.min(day + 1, lastDay);
  const fraction = position - day;
  const drift = table.ut1MinusUtc[nextDay] - table.ut1MinusUtc[day];
  return {
    ut1MinusUtc: table.ut1MinusUtc[day] + fraction * (drift - Math.round(drift)),
    poleX: table.poleX[day] + fraction * (table.poleX[nextDay] - table.poleX[day]),
    poleY: table.poleY[day] + fraction * (table.poleY[nextDay] - table.poleY[day]),
  };
}

export function coveredJds(table: EarthOrientationTable): [number, number] {
  const first = table.firstMjd + MJD_ZERO_JD;
  return [first, first + table.poleX.length - 1];
}

/** What is lost between two dates for want of Earth orientation, if anything. */
export function coverageWarning(
  table: EarthOrientationTable,
  startJd: number,
  endJd: number,
): string | undefined {
  const [first, last] = coveredJds(table);
  if (startJd >= first && endJd <= last) return undefined;
  const [from, to] = [first, last].map((jd) => isoFromJd(jd).slice(0, 10));
  return (
    `Earth orientation is known from ${from} to ${to}. Outside that, sidereal times can be off ` +
    'by up to 1.8 s and positions by 27″. "fringeworks earth-orientation" installs a newer table.'
  );
}
