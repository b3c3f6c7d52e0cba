import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ARCSECOND } from '../../science/constants.ts';
import {
  type ImageHeader,
  planeCount,
  planeNumber,
  planesOf,
} from '../../science/imaging/image.ts';
import { pixelToSky, skyToPixel, synthesisWcs } from '../../science/imaging/wcs.ts';
import { scratchFolder } from '../../testing/folders.ts';
import type { Card } from '../fits/write-cards.ts';
import { writeFits, writeImage } from '../fits/writer.ts';
import expected from './fixtures/astropy.json' with { type: 'json' };
import { withFitsImage } from './read.ts';
import { writeFitsImage } from './write.ts';

/** Each pixel holds its number. */
function imageWith(cards: object, axes = [6, 4]) {
  const path = join(scratchFolder(), 'in.fits');
  const pixels = [...Array(axes.reduce((a, b) => a * b)).keys()];
  writeFits(path, (writer) =>
    writeImage(writer, { bitpix: 16, axes, cards: Object.entries(cards) as Card[] }, [pixels]),
  );
  return path;
}

const headerIn = (path: string) => withFitsImage(path, ({ header }) => header);

test.each(expected)(
  '$cards.CTYPE1 is where astropy has it, both ways and written again',
  ({ cards, corners }) => {
    const header = headerIn(imageWith(cards));
    const copy = join(scratchFolder(), 'copy.fits');
    writeFitsImage(copy, header, () => new Float32Array(24));
    for (const { wcs } of [header, headerIn(copy)]) {
      corners.forEach(([ra, dec], corner) => {
        const pixel = [5 * corner, 3 * corner];
        const found = pixelToSky(wcs)(pixel[0], pixel[1]);
        expect(Math.hypot(found.ra - ra, found.dec - dec) / ARCSECOND).toBeLessThan(0.005);
        skyToPixel(wcs)(found).forEach((place, axis) => expect(place).toBeCloseTo(pixel[axis], 8));
      });
    }
  },
);

test('Stokes may come before a velocity axis, and the beam in the history', () => {
  const cards = {
    ...expected[0].cards,
    ...{
      CTYPE3: 'STOKES',
      CRVAL3: -5,
      CDELT3: -1,
      CTYPE4: 'VRAD',
      CUNIT4: 'km/s',
      CDELT4: 299.792458,
    },
    ...{ RESTFRQ: 1e9, HISTORY: 'AIPS   CLEAN BMAJ=  1.0E-02 BMIN=  5.0E-03 BPA= -30.00' },
  };
  const path = imageWith(cards, [6, 4, 2, 3]);
  const plane = withFitsImage(path, (image) => image.readPlane({ channel: 2, polarization: 1 }));
  expect([plane.pixels[0], plane.polarization]).toEqual([120, 'YY']);
  expect(plane.frequency).toBeCloseTo(0.998e9, 3);
  expect(plane.beam?.major).toBeCloseTo(36 * ARCSECOND, 12);
  expect(() => withFitsImage(path, (image) => image.readPlane({ channel: 3 }))).toThrow(
    'a channel from 0 to 2',
  );
});

test('uneven channels and times, and a beam for each plane, are kept', () => {
  const header: ImageHeader = {
    width: 2,
    height: 2,
    wcs: synthesisWcs({ ra: 1, dec: Math.PI / 2 }, 2, 1e-3),
    unit: 'Jy/beam',
    frequencies: [1e8, 2e8, 5e8],
    polarizations: ['I', 'V'],
    timesJd: [2_460_000, 2_460_000.25, 2_460_001],
    beams: [],
  };
  header.beams = Array.from({ length: planeCount(header) }, (_, at) => ({
    major: 1 + at,
    minor: 1,
    positionAngle: 0,
  }));
  const path = join(scratchFolder(), 'cube.fits');
  writeFitsImage(path, header, (plane) => new Float32Array(4).fill(planeNumber(header, plane)));
  expect(headerIn(path)).toMatchObject({
    ...header,
    beams: { length: 18 },
    wcs: { referencePixel: [1, 1] },
  });
  for (const index of planesOf(header)) {
    const { pixels, beam } = withFitsImage(path, (image) => image.readPlane(index));
    expect(pixels[3]).toBe(planeNumber(header, index));
    expect(beam?.major).toBeCloseTo(1 + pixels[3], 4);
  }
});

test('a file with no sky axes is refused', () => {
  expect(() => headerIn(imageWith({ CTYPE1: 'X' }))).toThrow('first two axes are RA and DEC');
});
