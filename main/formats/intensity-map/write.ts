import { type ImageHeader, STOKES_PARAMETERS } from '../../science/imaging/image.ts';
import { columnAt, type IntensityMap, rowAt } from '../../science/models/maps/map.ts';
import { writeFitsImage } from '../fits-image/write.ts';

/** A FITS image, with a Stokes axis, whose reference pixel is the phase centre. */
export function writeIntensityMap(
  path: string,
  { grid, stokes, header = {} }: IntensityMap,
  unit = 'Jy/pixel',
): void {
  const described: ImageHeader = {
    width: grid.columns,
    height: grid.rows,
    wcs: {
      projection: 'SIN',
      frame: { frame: 'icrs' },
      reference: [header.ra ?? 0, header.dec ?? 0],
      referencePixel: [columnAt(grid, 0), rowAt(grid, 0)],
      steps: [-grid.pixelWidth, 0, 0, grid.pixelHeight],
    },
    unit,
    frequencies: [header.frequency ?? 0],
    polarizations: STOKES_PARAMETERS.slice(0, stokes.length),
    timesJd: [header.timeJd ?? 0],
    beams: header.beam ? [header.beam] : [],
    object: header.source,
  };
  writeFitsImage(path, described, ({ polarization }) => Float32Array.from(stokes[polarization]));
}
