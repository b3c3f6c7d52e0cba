import { pixelArea, pixelDirections } from '../../science/imaging/wcs.ts';
import {
  cross,
  norm,
  sphericalAngles,
  subtract,
  type Vector3,
} from '../../science/numerics/vectors.ts';
import type { Component, Stokes } from '../../science/sky/component.ts';
import { icrsConverter, northAngle } from '../../science/sky/frames.ts';
import { axisCoordinates } from '../fits-image/axes.ts';
import { readWcs } from '../fits-image/wcs.ts';
import type { Hdu } from '../fits/file.ts';
import { imageAxes, readPixels } from '../fits/image.ts';
import type { SkyContext } from '../sky-reader.ts';
import { brightnessOf, hertzPer, statedFrequency } from './brightness.ts';

/** What each plane of a cube holds. */
interface Planes {
  frequencies: number[];
  planes: { channel: number; part: number }[];
}

function planesOf(hdu: Hdu, axes: number[], given?: number): Planes {
  const { header } = hdu;
  let frequencies = [given ?? statedFrequency(header)];
  let planes = [{ channel: 0, part: 0 }];
  for (let axis = 3; axis <= Math.max(4, axes.length); axis++) {
    const [type, length] = [header.optionalText(`CTYPE${axis}`) ?? '', axes.at(axis - 1) ?? 1];
    const values = axisCoordinates(hdu, axis, length);
    const before = planes;
    if (type.startsWith('FREQ') && (length > 1 || given === undefined)) {
      frequencies = values.map((value) => value * hertzPer(header.optionalText(`CUNIT${axis}`)));
      if (!frequencies.every((hertz, at) => hertz > 0 && hertz !== frequencies[at - 1])) {
        throw header.fault(`expected distinct frequencies above zero on axis ${axis}.`);
      }
      planes = values.flatMap((_, channel) => before.map((plane) => ({ ...plane, channel })));
    } else if (type === 'STOKES') {
      if (!values.every((code) => [1, 2, 3, 4].includes(code))) {
        throw header.fault(
          `expected Stokes I, Q, U or V (1 to 4) on axis ${axis}, found ${values.join(', ')}.`,
        );
      }
      planes = values.flatMap((code) => before.map((plane) => ({ ...plane, part: code - 1 })));
    } else if (length > 1)
      throw header.fault(`expected FREQ or STOKES for axis ${axis}, found "${type}".`);
  }
  return { frequencies, planes };
}

/** From the projection's slope at the pixel's centre. */
function solidAngleOf(
  direction: (column: number, row: number) => Vector3,
  column: number,
  row: number,
): number {
  const step = 0.01;
  const across = subtract(direction(column + step, row), direction(column - step, row));
  const up = subtract(direction(column, row + step), direction(column, row - step));
  return norm(cross(across, up)) / (2 * step) ** 2 || 0;
}

/** From Q and U measured from a north that has this position angle. */
function turnPolarization(stokes: Stokes, north: number): void {
  const [cos, sin] = [Math.cos(2 * north), Math.sin(2 * north)];
  [stokes[1], stokes[2]] = [stokes[1] * cos - stokes[2] * sin, stokes[1] * sin + stokes[2] * cos];
}

/** Each pixel with any flux becomes a point. Blank pixels and those off the sky have none. */
export function* readSkyImage(hdu: Hdu, context: SkyContext): Generator<Component> {
  const { header } = hdu;
  const axes = imageAxes(hdu);
  const [width, height] = axes;
  const wcs = readWcs(header, context.frame);
  const { frame } = wcs;
  const direction = pixelDirections(wcs);
  const toIcrs = icrsConverter(frame);
  const { frequencies, planes } = planesOf(hdu, axes, context.referenceFrequency);
  const brightness = brightnessOf(
    header,
    { unit: header.optionalText('BUNIT'), frequencies, planeArea: pixelArea(wcs) },
    context,
  );
  const isTurned = frame.frame !== 'icrs' && planes.some(({ part }) => part === 1 || part === 2);
  const lines = planes.map(() => new Float64Array(width));
  for (let row = 0; row < height; row++) {
    lines.forEach((line, plane) => readPixels(hdu, (plane * height + row) * width, line));
    for (let column = 0; column < width; column++) {
      if (!lines.some((line) => line[column])) continue;
      const { longitude, latitude } = sphericalAngles(direction(column, row));
      if (Number.isNaN(latitude)) continue;
      const values = frequencies.map((): Stokes => [0, 0, 0, 0]);
      planes.forEach(({ channel, part }, plane) => {
        values[channel][part] =
          frequencies.length > 1 ? lines[plane][column] : lines[plane][column] || 0;
      });
      if (isTurned)
        for (const stokes of values)
          turnPolarization(stokes, northAngle(toIcrs, longitude, latitude));
      const { ra, dec } = toIcrs(longitude, latitude);
      yield {
        name: `pixel_${column + 1}_${row + 1}`,
        ra,
        dec,
        ...brightness(values, () => solidAngleOf(direction, column, row)),
      };
    }
  }
}
