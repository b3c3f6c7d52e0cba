import { SECONDS_PER_DAY } from '../constants.ts';

/** Splits ascending times at pauses longer than `longestGap` seconds, into ranges of places. */
export function stretchesOf(
  timeJd: Float64Array,
  longestGap: number,
): [first: number, end: number][] {
  const stretches: [number, number][] = [];
  timeJd.forEach((jd, at) => {
    if (at === 0 || (jd - timeJd[at - 1]) * SECONDS_PER_DAY > longestGap) stretches.push([at, at]);
    stretches[stretches.length - 1][1]++;
  });
  return stretches;
}

export const secondsFromFirst = (timeJd: Float64Array): Float64Array =>
  timeJd.map((jd) => (jd - timeJd[0]) * SECONDS_PER_DAY);
