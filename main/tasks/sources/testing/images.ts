import { writeFitsImage } from '../../../formats/fits-image/write.ts';
import { ARCSECOND, DEGREE } from '../../../science/constants.ts';
import type { ImageHeader } from '../../../science/imaging/image.ts';
import { synthesisWcs } from '../../../science/imaging/wcs.ts';

/** Widths at half maximum in pixels, which are arcseconds, and degrees from north through east. */
export type Blob = [
  column: number,
  row: number,
  peak: number,
  major: number,
  minor?: number,
  angle?: number,
];

export function painted(size: number, blobs: Blob[], background: (at: number) => number = () => 0) {
  return new Float32Array(size * size).map((_, at) =>
    blobs.reduce((sum, [column, row, peak, major, minor = major, angle = 0]) => {
      const [east, north] = [column - (at % size), Math.floor(at / size) - row];
      const [sin, cos] = [Math.sin(angle * DEGREE), Math.cos(angle * DEGREE)];
      const square =
        ((east * sin + north * cos) / major) ** 2 + ((east * cos - north * sin) / minor) ** 2;
      return sum + peak * 16 ** -square;
    }, background(at)),
  );
}

/** Centred on 10h, −30°, with channels at 1 GHz, 1.5 GHz and so on, each with a round beam. */
export function writeImage(
  path: string,
  planes: Float32Array[],
  beams: number[],
  changes: Partial<ImageHeader> = {},
) {
  const size = Math.sqrt(planes[0].length);
  const header: ImageHeader = {
    width: size,
    height: size,
    wcs: synthesisWcs({ ra: 150 * DEGREE, dec: -30 * DEGREE }, size, ARCSECOND),
    unit: 'Jy/beam',
    frequencies: planes.map((_, at) => 1e9 + 5e8 * at),
    polarizations: ['I'],
    timesJd: [2_460_000],
    beams: beams.map((width) => ({
      major: width * ARCSECOND,
      minor: width * ARCSECOND,
      positionAngle: 0,
    })),
    ...changes,
  };
  writeFitsImage(path, header, ({ channel }) => planes[channel]);
  return path;
}
