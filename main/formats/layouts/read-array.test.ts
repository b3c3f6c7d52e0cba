import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { itrfOffsetToEnu, siteFromGeodetic } from '../../science/astrometry/site.ts';
import { DEGREE } from '../../science/constants.ts';
import { norm, subtract } from '../../science/numerics/vectors.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { knownTelescope } from '../known-telescopes.ts';
import { readArray } from './read-array.ts';

const site = siteFromGeodetic(-30 * DEGREE, 20 * DEGREE, 1000);

function read(text: string, options = {}) {
  const path = join(scratchFolder(), 'layout.txt');
  writeFileSync(path, text);
  return readArray(path, options);
}

const enuOf = (telescope) =>
  telescope.antennas.map(({ position }) =>
    itrfOffsetToEnu(telescope.site, position).map((metres) => Number(metres.toFixed(3)) + 0),
  );

test.each([
  'Name E N U\nA 0 0 0\nB 100.5 0 1\nC 0 -200 0',
  'My array\r\n\r\nstation;EAST (km);north (km);Up\r\nA;0;0;0\r\nB;0,1005;0;1\r\nC;0;-0,2;0\r\n',
  '0 0 0\n100.5\t0\t1\n0 -200 0 # far',
  'A,0,0,0\nB,100.5,0,1\nC,0,-200,0',
  '# coordsys=LOC (local tangent plane)\n# x y z diam\n0 0 0 12. A\n100.5 0 1 12. B\n0\t-200\t0\t12.  C',
])('offsets east, north and up read the same as %j', (text) => {
  expect(enuOf(read(text, { site }))).toEqual([
    [0, 0, 0],
    [100.5, 0, 1],
    [0, -200, 0],
  ]);
});

test("AIPY's y is east, and its z points to the pole", () => {
  const expected = [
    [29.979, 0, 0],
    [0, 25.963, -14.99],
    [0, 14.99, 25.963],
  ];
  const rows = '0 100 0\n0 0 100\n100 0 0';
  expect(enuOf(read(rows, { site, frame: 'aipy' }))).toEqual(expected);
  expect(enuOf(read(`x[ns] y[ns] z[ns]\n${rows}`, { site }))).toEqual(expected);
});

test('a degree of longitude on the equator is the chord that WGS84 gives', () => {
  const { antennas, site: middle } = read('name,latitude,longitude\nA,0,10\nB,0,11');
  expect(norm(subtract(antennas[1].position, antennas[0].position))).toBeCloseTo(
    2 * 6378137 * Math.sin(0.5 * DEGREE),
    5,
  );
  expect(middle.longitude / DEGREE).toBeCloseTo(10.5, 9);
});

test("UTM's central meridian is 0.9996 of the meridian arc, which is 4,984,944.378 m at 45°", () => {
  const { site: found } = read(
    `# coordsys=UTM\n# zone=19\n# hemisphere=S\n500000 ${1e7 - 0.9996 * 4984944.378} 0 12`,
  );
  expect(found.latitude / DEGREE).toBeCloseTo(-45, 7);
  expect(found.longitude / DEGREE).toBeCloseTo(-69, 9);
});

test.each([
  ['0 0 0\n10 0 0', {}, 'names no observatory. Give the site'],
  ['0 0 0\n10 0 10\n0 10 -7', { site }, 'Give the frame'],
  [
    'x y z\n5109465 2006494 -3238931\n510946 2006494 -3238931',
    {},
    'found antenna "1" 3844 km from',
  ],
  [
    '0 0 0\n1..0 0 0',
    { site },
    'line 2, column "x": expected a distance on the Earth, found "1..0"',
  ],
  ['A,n/a,0,0\nB,1,0,0', { site }, 'line 1, column "x"'],
  [
    'A,0,0,0\nB,1,0,0\nTotal,1,0,0',
    { site },
    "line 3: expected an antenna, found a spreadsheet's total",
  ],
  ['lat lon\n95 10', {}, 'line 2, column "lat": expected degrees within ±90'],
  ['Dear observer,\nhello', {}, 'expected antenna positions'],
])('%j is refused with its cause', (text, options, message) => {
  expect(() => read(text, options)).toThrow(message);
});

test.skipIf(!hasRealData)(
  "the VLA's longest baseline in A configuration is its published 36 km",
  () => {
    const { antennas } = readArray(realData('layouts', 'vlaa.itrf.txt'));
    const lengths = antennas.flatMap((a) =>
      antennas.map((b) => norm(subtract(a.position, b.position))),
    );
    expect(antennas).toHaveLength(27);
    expect(Math.max(...lengths) / 1000).toBeCloseTo(36.4, 0);
  },
);

test.skipIf(!hasRealData)(
  "bare ITRF offsets are told from east, north and up: HERA's dishes are 14.6 m apart on level ground",
  () => {
    const [first, second] = enuOf(
      readArray(realData('layouts', 'hera_ant_pos.csv'), { site: knownTelescope('HERA')!.site }),
    );
    expect(subtract(second, first).map((metres) => Number(metres.toFixed(1)) + 0)).toEqual([
      14.6, 0.1, 0,
    ]);
  },
);

test.skipIf(!hasRealData).each([
  ['layouts/1126115208_metafits.fits', 128],
  ['layouts/ska_low_ecef.txt', 512],
  ['layouts/meerkat.itrf.txt', 64],
  ['uvfits/mojave.uvfits', 10],
  ['pyuvsim/test_config/obsparam_hex37_14.6m.yaml', 37],
])('%s has %i antennas', (path, count) => {
  expect(readArray(realData(path)).antennas).toHaveLength(count);
});
