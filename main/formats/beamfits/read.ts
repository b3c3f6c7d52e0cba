import { gridSize } from '../../science/beams/grids.ts';
import { JONES_LENGTH, ROW_LENGTH } from '../../science/beams/jones.ts';
import { type BeamTable, pixelWidth } from '../../science/beams/table.ts';
import type { Warn } from '../../science/errors.ts';
import { gather } from '../../science/numerics/indices.ts';
import type { FileProbe } from '../files/access.ts';
import { type FitsFile, peekHeader, withFits } from '../fits/file.ts';
import { imageAxes, readImage, readPixels } from '../fits/image.ts';
import { FitsTable } from '../fits/table.ts';
import { type BeamfitsLayout, readLayout } from './header.ts';

export function isBeamfits(probe: FileProbe): boolean {
  const header = peekHeader(probe);
  const says = (name: string, pattern: RegExp): boolean => {
    const value = header?.get(name);
    return typeof value === 'string' && pattern.test(value.trim());
  };
  return says('BTYPE', /^efield$/i) || says('CTYPE1', /^(pix_ind|azimuth|zenx-sin)$/i);
}

/** [vector][φ̂, θ̂, …][pixel]. Without them, the first vector is φ̂ and the second θ̂. */
function readBasis(
  file: FitsFile,
  { header, vectorCount }: BeamfitsLayout,
): Float64Array | undefined {
  const hdu = file.find('BASISVEC');
  if (header.quantity === 'power' || (!hdu && vectorCount === 2)) return undefined;
  const image = hdu ?? file.hdu('BASISVEC');
  const axes = imageAxes(image);
  const pixelAxes = file.primary.axes.slice(0, header.grid.kind === 'healpix' ? 1 : 2);
  const expected = [...pixelAxes, axes.at(-2) === 3 ? 3 : 2, vectorCount].join(' × ');
  if (axes.join(' × ') === expected) return readImage(image);
  throw image.header.fault(
    `expected ${expected} values, as the beam has, found ${axes.join(' × ')}.`,
  );
}

function readBandpass(file: FitsFile, channelCount: number): Float64Array {
  const hdu = file.find('BANDPARM');
  if (!hdu) return new Float64Array(channelCount).fill(1);
  const bandpass = new FitsTable(hdu).numbers('bandpass', 1);
  if (bandpass.length === channelCount) return bandpass;
  throw hdu.header.fault(
    `expected a row for each of ${channelCount} frequencies, found ${bandpass.length}.`,
  );
}

/** Fields are projected on θ̂ and φ̂. Powers along several vectors are added. */
function readValues(
  file: FitsFile,
  layout: BeamfitsLayout,
  channel: number,
  basis?: Float64Array,
): Float64Array {
  const { header, productCount, vectorCount, partCount, pixelOrder } = layout;
  const count = gridSize(header.grid);
  const width = pixelWidth(header);
  const values = new Float64Array(count * width);
  const stored = new Float64Array(count);
  for (let map = 0; map < partCount * vectorCount * productCount; map++) {
    const product = map % productCount;
    const vector = Math.floor(map / productCount) % vectorCount;
    const part = Math.floor(map / productCount / vectorCount);
    readPixels(file.primary, (map * header.frequencies.length + channel) * count, stored);
    const row = ROW_LENGTH * product + part;
    if (basis) {
      const phi = (vector * basis.length) / vectorCount;
      for (let pixel = 0; pixel < count; pixel++) {
        values[JONES_LENGTH * pixel + row] += stored[pixel] * basis[phi + count + pixel];
        values[JONES_LENGTH * pixel + row + 2] += stored[pixel] * basis[phi + pixel];
      }
    } else {
      const first = header.quantity === 'power' ? 2 * product + part : row + 2 - 2 * vector;
      for (let pixel = 0; pixel < count; pixel++) values[width * pixel + first] += stored[pixel];
    }
  }
  return pixelOrder ? gather(values, pixelOrder, width) : values;
}

/** Opens a beamfits file for the length of one action. Its planes are read as they are asked for. */
export function withBeamfits<T>(path: string, warn: Warn, action: (table: BeamTable) => T): T {
  return withFits(path, (file) => {
    const layout = readLayout(file, warn);
    const { header, channelOrder } = layout;
    const basis = readBasis(file, layout);
    const bandpass = readBandpass(file, channelOrder.length);
    return action({
      header,
      plane: (channel) => ({
        values: readValues(file, layout, channelOrder[channel], basis),
        bandpass: bandpass[channelOrder[channel]],
      }),
    });
  });
}
