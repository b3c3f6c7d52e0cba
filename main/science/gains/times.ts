import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { siderealTimes } from '../astrometry/sidereal-time.ts';
import { gather, type Indices } from '../numerics/indices.ts';
import type { SolutionTimes } from './metadata.ts';

/** Solutions at instants, with their sidereal times. */
export function timesAt(
  timeJd: Float64Array,
  integrationTime: Float64Array,
  longitude: number,
  table: EarthOrientationTable,
): SolutionTimes {
  return { timeJd, lst: siderealTimes(timeJd, longitude, table), integrationTime };
}

/** @param rangeJd [time][start, end] */
export function timesOver(
  rangeJd: Float64Array,
  integrationTime: Float64Array,
  longitude: number,
  table: EarthOrientationTable,
): SolutionTimes {
  const centres = integrationTime.map((_, time) => (rangeJd[2 * time] + rangeJd[2 * time + 1]) / 2);
  const lstRange = siderealTimes(rangeJd, longitude, table);
  return { ...timesAt(centres, integrationTime, longitude, table), rangeJd, lstRange };
}

export function pickTimes(times: SolutionTimes, indices: Indices): SolutionTimes {
  const { rangeJd, lstRange, referenceAntenna, phaseCentreId, scanNumber } = times;
  return {
    timeJd: gather(times.timeJd, indices),
    lst: gather(times.lst, indices),
    integrationTime: gather(times.integrationTime, indices),
    rangeJd: rangeJd && gather(rangeJd, indices, 2),
    lstRange: lstRange && gather(lstRange, indices, 2),
    referenceAntenna: referenceAntenna && gather(referenceAntenna, indices),
    phaseCentreId: phaseCentreId && gather(phaseCentreId, indices),
    scanNumber: scanNumber && gather(scanNumber, indices),
  };
}

/** One list after another. A column is kept only if every list has it. */
export function concatenateTimes(lists: SolutionTimes[]): SolutionTimes {
  const joined = (name: keyof SolutionTimes): number[] =>
    lists.flatMap((list) => [...(list[name] ?? [])]);
  const isShared = (name: keyof SolutionTimes): true | undefined =>
    lists.every((list) => list[name]) || undefined;
  return {
    timeJd: Float64Array.from(joined('timeJd')),
    lst: Float64Array.from(joined('lst')),
    integrationTime: Float64Array.from(joined('integrationTime')),
    rangeJd: isShared('rangeJd') && Float64Array.from(joined('rangeJd')),
    lstRange: isShared('lstRange') && Float64Array.from(joined('lstRange')),
    referenceAntenna: isShared('referenceAntenna') && Int32Array.from(joined('referenceAntenna')),
    phaseCentreId: isShared('phaseCentreId') && Int32Array.from(joined('phaseCentreId')),
    scanNumber: isShared('scanNumber') && Int32Array.from(joined('scanNumber')),
  };
}
