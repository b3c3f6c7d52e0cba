// The fixtures are made by scripts/peers/beams.py, which gives its command.
import { describe, expect, test } from 'vitest';
import { withBeamfits } from '../../formats/beamfits/read.ts';
import { type BeamDescription, loadBeam } from '../../formats/beams/description.ts';
import { evaluateJones } from '../../science/beams/beam.ts';
import { ringDirections } from '../../science/beams/grids.ts';
import { celestialNorth, rotateToEquatorial } from '../../science/beams/jones.ts';
import { measureBeam } from '../../science/beams/measures.ts';
import { DEGREE } from '../../science/constants.ts';
import { ignoreWarnings } from '../../science/errors.ts';
import { expectDigest, expectPeerVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { simulateHere } from '../simulation/testing/run.ts';
import { BEAM_CASES, fixture, fixturePath, runBeam, writeBeamCase } from './testing/cases.ts';

const patterns = fixture('patterns.json') as Record<string, Parameters<typeof expectDigest>[1]>;
const DELAYS = [6, 9, 12, 15, 4, 7, 10, 13, 2, 5, 8, 11, 0, 3, 6, 9];
const AMPLITUDES = Array.from({ length: 32 }, (_, dipole) => ((7 * dipole) % 11) / 10);

const radians = (...degrees: number[]) => Float64Array.from(degrees, (angle) => angle * DEGREE);
const azimuths = radians(0, 1e-7, 37, 89.999, 90, 90.001, 180, 251, 359.9999);

/** hyperbeam's own columns are θ̂ and −φ̂. */
function unturned(description: BeamDescription, frequency: number) {
  const directions = ringDirections(radians(0, 0.1, 11, 47, 89.9, 90), azimuths);
  return evaluateJones(loadBeam(description), directions, frequency).map((value, at) =>
    at & 2 ? -value : value,
  );
}

function turned(description: BeamDescription, frequency: number) {
  const directions = ringDirections(radians(0.1, 11, 47, 89.9, 90), azimuths);
  const jones = evaluateJones(loadBeam(description), directions, frequency);
  rotateToEquatorial(jones, celestialNorth(directions, -26.7 * DEGREE));
  return jones;
}

describe.each([
  ['waves', fixturePath('waves.h5')],
  ...(hasRealData ? [['real', realData('beams', 'mwa_full_EE_test.h5')]] : []),
])('the embedded-element model (%s) agrees with hyperbeam', (name, beam) => {
  const amplitudes = AMPLITUDES.slice(0, 16);

  test('for a whole tile, at the zenith, the horizon and the wrap', () => {
    expectDigest(unturned({ beam, unnormalised: true }, 138e6), patterns[`${name} whole`], 1e-9);
  });

  test('when steered and normalised, with 32 amplitudes and a dead dipole', () => {
    const jones = unturned({ beam, delays: DELAYS.with(5, 32), amplitudes: AMPLITUDES }, 175e6);
    expectDigest(jones, patterns[`${name} steered`], 1e-9);
  });

  test("when turned by the parallactic angle, in the IAU's order", () => {
    const jones = turned({ beam, delays: DELAYS, amplitudes, xOrientation: 'north' }, 151e6);
    expectDigest(jones, patterns[`${name} IAU`], 1e-9);
  });

  test('when turned, with east before north', () => {
    const jones = turned({ beam, delays: DELAYS, amplitudes }, 151e6);
    expectDigest(
      jones.map((_, at) => jones[at ^ 2]),
      patterns[`${name} east-west`],
      1e-9,
    );
  });
});

test("the analytic tile is hyperbeam's RTS tile, which drops any imaginary part", () => {
  const tile = { beam: 'mwa-analytic', delays: DELAYS, xOrientation: 'north' } as const;
  expectDigest(turned(tile, 182e6), patterns['analytic whole'], 1e-9);
  const uneven = turned({ ...tile, amplitudes: AMPLITUDES.slice(0, 16) }, 182e6);
  expectDigest(
    uneven.map((value, at) => (at & 1 ? 0 : value)),
    patterns['analytic uneven'],
    1e-9,
  );
});

test.for(
  Object.entries(
    fixture('simulations.json') as Record<string, Parameters<typeof expectPeerVisibilities>[1]>,
  ),
)('simulate agrees with pyuvsim on %s', async ([name, expected], { skip }) => {
  skip(!hasRealData && BEAM_CASES[name].beams[0].includes('DATA'));
  const { dataset } = await simulateHere(writeBeamCase(BEAM_CASES[name]), 'double');
  expectPeerVisibilities(dataset, expected, { data: 1e-6 });
});

test.each(['nested.beamfits', 'power.beamfits'])(
  "the powers from %s are pyuvdata's",
  async (name) => {
    const output = `${scratchFolder()}/power.beamfits`;
    await runBeam({
      beam: fixturePath(name),
      output,
      power: true,
      frequency: 120e6,
      channelCount: 2,
      channelWidth: 20e6,
    });
    const values = withBeamfits(output, ignoreWarnings, (table) =>
      [0, 1].flatMap((channel) => [...table.plane(channel).values]),
    );
    expectDigest(values, patterns.power, 1e-12);
  },
);

test.skipIf(!hasRealData).each([
  ['paper', 'delay-spectrum/test_paper_pI.beamfits', 1e-9],
  // pyuvdata sums pixels of half a degree, and takes its peak from the file's grid.
  ['hera', 'beams/NF_HERA_Dipole_small.fits', 1e-3],
])("the solid angles of %s's beam are pyuvdata's", (name, file, tolerance) => {
  const { solidAngle, squaredSolidAngle } = measureBeam(
    loadBeam(realData(file)),
    name === 'hera' ? 100e6 : 151724137.93,
  );
  const [area, squared] = (fixture('areas.json') as Record<string, number[]>)[name];
  expect(Math.abs(solidAngle / area - 1)).toBeLessThan(tolerance);
  expect(Math.abs(squaredSolidAngle / squared - 1)).toBeLessThan(tolerance);
});
