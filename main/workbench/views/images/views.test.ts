import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEGREE } from '../../../science/constants.ts';
import { synthesisWcs } from '../../../science/imaging/wcs.ts';
import { painted, writeImage } from '../../../tasks/sources/testing/images.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import statistics from '../image-statistics.view.ts';
import tile from '../image-tile.view.ts';
import { graticuleOf } from './graticule.ts';

const request = { checkpoint: () => undefined };
const planeOf = (pixels: Float32Array) => ({
  path: writeImage(join(scratchFolder(), 'a.fits'), [pixels], [4]),
});

test('one bright pixel, one dark pixel and blanks all survive zooming out', async () => {
  const pixels = painted(100, [], (at) => (at >= 9000 ? NaN : 0.1))
    .with(1234, 7)
    .with(5678, -3);
  const viewport = {
    x: [-0.5, 99.5] as [number, number],
    y: [-0.5, 99.5] as [number, number],
    width: 10,
    height: 10,
  };
  const { values } = await tile.compute(
    { plane: planeOf(pixels), viewport, corner: [0, 0], lineCounts: [4, 4] },
    request,
  );
  expect([values.length, values[13], values[57], values[95]]).toEqual([100, 7, -3, NaN]);
});

test("a region's flux is its sum over the beam's area", async () => {
  const plane = planeOf(
    painted(64, [
      [20, 20, 2, 4],
      [50, 50, 5, 4],
    ]),
  );
  const { flux, count } = await statistics.compute(
    { plane, box: { x: [10, 30], y: [10, 30] } },
    request,
  );
  expect(count).toBe(21 ** 2);
  expect(flux).toBeCloseTo(2, 4);
});

test('grid lines run across 0 h, and all round a pole', () => {
  const gridAt = (dec: number) =>
    graticuleOf(
      synthesisWcs({ ra: 0, dec }, 100, 0.1 * DEGREE),
      { x: [0, 100], y: [0, 100] },
      [0, 0],
      [8, 8],
    );
  const crossings = gridAt(0)[0].lines.map(({ angle, crossing }) => [Math.sin(angle), crossing!]);
  expect(crossings.length).toBeGreaterThan(3);
  for (const [sine, column] of crossings)
    expect(column).toBeCloseTo(50 - (sine * Math.sqrt(1 - (5 * DEGREE) ** 2)) / (0.1 * DEGREE), 2);
  expect(gridAt(Math.PI / 2)[0].lines).toHaveLength(8);
});
