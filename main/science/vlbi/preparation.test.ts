import { expect, test } from 'vitest';
import { skyGrid } from '../models/maps/map.ts';
import { dirtyBeam, dirtyImage } from './dirty-image.ts';
import { amplitudeOf, polarSample, uvDistanceOf } from './observation.ts';
import { findScans, prepareObservation } from './preparation.ts';
import { everyPair, randomObservation } from './testing/observations.ts';

const observation = randomObservation(everyPair(3), [0, 10, 20, 30, 300, 310]);

test('a pause starts a scan, and a scan average has the noise of its whole time', () => {
  expect(findScans(observation).scans).toHaveLength(2);
  const { measurements } = prepareObservation(observation, { average: 'scan' });
  expect(measurements.map((one) => one.integrationTime)).toEqual([40, 40, 40, 20, 20, 20]);
  const parts = [0, 3, 6, 9].map((row) => observation.measurements[row].intensity);
  expect(measurements[0].intensity.sigma).toBeCloseTo(parts[0].sigma / 2, 12);
  expect(measurements[0].intensity.real).toBeCloseTo(
    parts.reduce((sum, { real }) => sum + real / 4, 0),
    12,
  );
  expect(prepareObservation(observation, { average: 20 }).measurements).toHaveLength(9);
});

test('averages that lie further apart than a pause stay in their scan', () => {
  const long = randomObservation(everyPair(2), [0, 50, 100, 150, 200, 250, 400]);
  expect(findScans(prepareObservation(long, { average: 100 })).scanOf).toEqual([0, 0, 0, 1]);
});

test('the noise floor adds in quadrature', () => {
  const { intensity } = observation.measurements[0];
  const raised = prepareObservation(observation, { noiseFraction: 0.1, noiseJy: 0.2 });
  expect(raised.measurements[0].intensity.sigma).toBeCloseTo(
    Math.hypot(intensity.sigma, 0.1 * amplitudeOf(intensity), 0.2),
    12,
  );
});

test('cuts keep what they say, and refuse to leave nothing', () => {
  const cuts = { uvMin: 2e9, uvMax: 6e9, excludeStations: ['c'] };
  const wanted = observation.measurements.filter(
    (one) => one.station2 === 1 && uvDistanceOf(one) > 2e9 && uvDistanceOf(one) < 6e9,
  );
  expect(prepareObservation(observation, cuts).measurements).toEqual(wanted);
  expect(() => prepareObservation(observation, { minSnr: 1e4 })).toThrow(/leave none of the 18/);
});

test('a point to the north-east peaks there in the dirty image, and the beam peaks at 1', () => {
  const grid = skyGrid(9e-10, 9);
  const measurements = observation.measurements.map((one) => ({
    ...one,
    intensity: polarSample(2, 2 * Math.PI * (one.u * 3e-10 + one.v * 1e-10), one.intensity.sigma),
  }));
  const [pixels] = dirtyImage({ ...observation, measurements }, grid).stokes;
  expect(pixels[5 * 9 + 1]).toBeCloseTo(2, 12);
  expect(dirtyBeam(observation, grid).stokes[0][4 * 9 + 4]).toBeCloseTo(1, 12);
});
