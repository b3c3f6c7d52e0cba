import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { siderealTime } from '../astrometry/sidereal-time.ts';
import { SIDEREAL_RATE, TURN } from '../constants.ts';
import { nearestTurn } from '../numerics/turns.ts';
import { baselineVectorFinder } from '../visibilities/conjugate.ts';
import { allocateRows, type VisibilityMetadata } from '../visibilities/metadata.ts';
import { binOf, centreOf } from './grid.ts';
import type { BinPlan } from './plan.ts';
import { BIN_COUNT_KEYWORD } from './survey.ts';

/** When a bin's centre passed, in the sidereal day that holds the earliest integration. */
function timeOfBin(plan: BinPlan, bin: number, table: EarthOrientationTable): number {
  const { files, binCount, firstBin, header } = plan;
  const sinceFirst = (each: number): number => (each - firstBin + binCount) % binCount;
  const binsLater = sinceFirst(bin) - sinceFirst(binOf(files[0].lst[0], binCount));
  const refined = (jd: number): number => {
    const lst = siderealTime(jd, header.telescope.site.longitude, table);
    return jd + nearestTurn(centreOf(bin, binCount) - lst) / TURN / SIDEREAL_RATE;
  };
  return refined(refined(files[0].timeJd[0] + binsLater / binCount / SIDEREAL_RATE));
}

/** Every baseline at the centre of every bin. The integration time stays that of one sample. */
export function binnedMetadata(plan: BinPlan, table: EarthOrientationTable): VisibilityMetadata {
  const { header, bins, baselines, binCount } = plan;
  const vectors = baselines.map(baselineVectorFinder(header.telescope));
  const rows = allocateRows(bins.length * baselines.length);
  bins.forEach((bin, place) => {
    const [start, end] = [place * baselines.length, (place + 1) * baselines.length];
    rows.timeJd.fill(timeOfBin(plan, bin, table), start, end);
    rows.lst.fill(centreOf(bin, binCount), start, end);
    baselines.forEach(([first, second], baseline) => {
      rows.antenna1[start + baseline] = first;
      rows.antenna2[start + baseline] = second;
      rows.uvw.set(vectors[baseline], 3 * (start + baseline));
    });
  });
  rows.apparentRa.set(rows.lst);
  rows.apparentDec.fill(header.telescope.site.latitude);
  rows.integrationTime.fill(plan.files[0].integrationTime);
  const name = header.phaseCentres.find(({ kind }) => kind === 'unprojected')?.name ?? 'zenith';
  return {
    ...header,
    rows,
    phaseCentres: [{ id: 0, kind: 'unprojected', name }],
    keywords: { ...header.keywords, [BIN_COUNT_KEYWORD]: binCount },
  };
}
