import { earthOrientation } from '../../formats/iers/table.ts';
import type { StoredSpectrum } from '../../formats/ssins/spectrum.ts';
import { openUvflag } from '../../formats/uvflag/read.ts';
import { writeUvflag } from '../../formats/uvflag/write.ts';
import { siderealTimes } from '../../science/astrometry/sidereal-time.ts';
import { TIME_TOLERANCE_DAYS } from '../../science/astrometry/time.ts';
import { InputError } from '../../science/errors.ts';
import { flagTableOf, valuesPerEntry, waterfallHeader } from '../../science/flagging/flag-table.ts';
import type { NoiseSpectrum } from '../../science/flagging/ssins/spectrum.ts';
import { withHistory, type VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { Pass } from './tile-work.ts';

export function storedSpectrum(
  spectrum: NoiseSpectrum,
  metadata: VisibilityMetadata,
): StoredSpectrum {
  const { timeJd } = spectrum;
  const lst = siderealTimes(timeJd, metadata.telescope.site.longitude, earthOrientation());
  const described = withHistory(metadata, 'Made a noise spectrum with Fringeworks.');
  return { spectrum, header: waterfallHeader(described, { timeJd, lst }) };
}

export function writeSpectrumMask(
  { header }: StoredSpectrum,
  mask: Uint8Array,
  path: string,
): void {
  const width = valuesPerEntry(header);
  const table = flagTableOf({ ...header, mode: 'flag' }, (first, count) =>
    mask.slice(first * width, (first + count) * width),
  );
  writeUvflag(table, path);
}

/** A mask over the differences of this very night. */
export function readSpectrumMask(path: string, { night }: Pass): Uint8Array {
  const table = openUvflag(path);
  try {
    const { type, mode, timeJd } = table.header;
    const isBetween = (jd: number, time: number): boolean =>
      Math.abs(jd - (night.timeJd[time] + night.timeJd[time + 1]) / 2) < 10 * TIME_TOLERANCE_DAYS;
    const fits =
      timeJd.length === night.timeJd.length - 1 &&
      valuesPerEntry(table.header) === night.samplesPerRow;
    if (type === 'waterfall' && mode === 'flag' && fits && timeJd.every(isBetween))
      return table.readFlags(0, timeJd.length);
    const expected = `a waterfall of flags on these data's ${night.timeJd.length - 1} differences`;
    const found = `${type} ${mode}s at ${timeJd.length} times from JD ${timeJd[0]}`;
    throw new InputError(
      `expected ${expected}, found ${found}. Give other flags with --flag-choice custom --flags.`,
      { file: path },
    );
  } finally {
    table.close();
  }
}
