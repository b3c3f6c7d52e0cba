import fc from 'fast-check';
import { expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { anyNoiseOptions, driftScanMetadata, noiseDataset } from '../../testing/visibilities.ts';
import { frameToIcrs, FRAMES, icrsToFrame } from '../astrometry/frames.ts';
import { DEGREE } from '../constants.ts';
import { dot, norm, subtract, unitVector, type Vector3, vectorAt } from '../numerics/vectors.ts';
import type { VisibilityDataset } from './dataset.ts';
import { phaseTo, UNPROJECTED, zenithAt } from './phase.ts';
import { fringesOf, pointSource, withLayout } from './testing/point-source.ts';
import { compareUvw, METRES_PER_PARSEC } from './uvw.ts';

const table = earthOrientation();
const anyPosition = fc.record({
  ra: fc.double({ min: 0, max: 6.28, noNaN: true }),
  dec: fc.double({ min: -Math.PI / 2, max: Math.PI / 2, noNaN: true }),
});
const star = (position: { ra: number; dec: number }) =>
  ({ kind: 'sidereal', name: 'star', frame: 'icrs', ...position }) as const;

function expectUnity(dataset: VisibilityDataset, tolerance = 1e-6) {
  const worst = Math.max(
    ...Array.from(dataset.read().data, (value, at) => Math.abs(value - (at % 2 === 0 ? 1 : 0))),
  );
  expect(worst).toBeLessThan(tolerance);
}

test('a source at the phase centre has no fringes, on even and uneven channels', () => {
  const metadata = driftScanMetadata({ channelCount: 7 });
  metadata.channels.frequency.set([170e6, 169e6, 168e6], 4);
  fc.assert(
    fc.property(anyPosition, (position) =>
      expectUnity(phaseTo(pointSource(metadata, position), star(position), table)),
    ),
  );
});

test('phasing, rephasing and unphasing give the data back', () => {
  fc.assert(
    fc.property(
      anyNoiseOptions,
      anyPosition,
      anyPosition,
      fc.constantFrom('antennas', 'uvw'),
      (options, first, second, uvwFrom) => {
        const drift = noiseDataset(options);
        const back = [star(first), star(second), UNPROJECTED].reduce(
          (dataset, target) => phaseTo(dataset, target, table, { uvwFrom }),
          drift,
        );
        expectSameVisibilities(back, drift, { uvw: 1e-9 });
      },
    ),
  );
});

test('a fixed azimuth east of the meridian is in the east', () => {
  const metadata = driftScanMetadata();
  const towards: Vector3 = [Math.cos(1), 0, Math.sin(1)];
  const source = fringesOf(metadata, (row) => dot(vectorAt(metadata.rows.uvw, row), towards));
  expectUnity(
    phaseTo(source, { kind: 'driftscan', name: 'east', azimuth: 90 * DEGREE, elevation: 1 }, table),
  );
});

test('a near-field focus takes the curvature out of a wave from 2 km overhead', () => {
  const places: Vector3[] = [
    [0, 0, 0],
    [100, 50, 0],
    [-80, -30, 0],
  ];
  const metadata = withLayout(
    driftScanMetadata({ antennaNumbers: [0, 1, 2], timeCount: 1 }),
    places,
  );
  const { antenna1, antenna2, timeJd } = metadata.rows;
  const distanceTo = (antenna: number) => norm(subtract(places[antenna], [0, 0, 2000]));
  const source = fringesOf(
    metadata,
    (row) => distanceTo(antenna1[row]) - distanceTo(antenna2[row]),
  );
  const focus = {
    ...zenithAt(metadata.telescope.site, timeJd[0], table),
    kind: 'near_field',
    distanceParsec: 2000 / METRES_PER_PARSEC,
  } as const;
  expectUnity(phaseTo(source, focus, table));
});

test('an ephemeris may pass through zero right ascension, but must cover the data', () => {
  const metadata = driftScanMetadata({ timeCount: 1 });
  const ephemeris = (offset: number) =>
    ({
      kind: 'ephem',
      name: 'comet',
      frame: 'icrs',
      timeJd: [-1, 1].map((day) => metadata.rows.timeJd[0] + day + offset),
      ra: [2 * Math.PI - 0.01, 0.01],
      dec: [0, 0],
    }) as never;
  const source = pointSource(metadata, { ra: 0, dec: 0 });
  expectUnity(phaseTo(source, ephemeris(0), table));
  expect(() => phaseTo(source, ephemeris(5), table)).toThrow(/ephemeris of "comet" runs from/);
});

test('each frame converts to the ICRS and back', () => {
  fc.assert(
    fc.property(
      anyPosition,
      fc.constantFrom(...FRAMES),
      fc.integer({ min: 1900, max: 2050 }),
      (position, frame, epoch) => {
        const back = icrsToFrame(
          frameToIcrs(position, { frame, epoch }, 2459000),
          { frame, epoch },
          2459000,
        );
        expect(
          norm(subtract(unitVector(back.ra, back.dec), unitVector(position.ra, position.dec))),
        ).toBeLessThan(1e-9);
      },
    ),
  );
});

test('uvw are told as agreeing, flipped or neither', () => {
  const { metadata } = phaseTo(noiseDataset(), star({ ra: 1, dec: -0.4 }), table);
  const verdictOf = (factor: number) =>
    compareUvw({
      ...metadata,
      rows: { ...metadata.rows, uvw: metadata.rows.uvw.map((value) => factor * value) },
    }).verdict;
  expect([1, -1, 0.5, 0, NaN].map(verdictOf)).toEqual([
    'agree',
    'flipped',
    'disagree',
    'disagree',
    'disagree',
  ]);
});
