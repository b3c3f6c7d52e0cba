import { describe, expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { readObsparam } from '../../formats/pyuvsim/obsparam.ts';
import { writeSimulationFiles } from '../../formats/pyuvsim/write.ts';
import { DEGREE, SECONDS_PER_DAY } from '../../science/constants.ts';
import { range } from '../../science/numerics/indices.ts';
import { icrsCentre } from '../../science/simulation/observation.ts';
import { phaseTo } from '../../science/visibilities/phase.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { writeCase } from './testing/cases.ts';
import { simulateHere } from './testing/run.ts';
import { aboveSite, observeSource } from './testing/source.ts';

const STOKES = [10, 3, 2, 1];
const AIRY = '{ type: airy, diameter: 4 }';

/** xx, yy, xy and yx of perfect feeds, with x at a position angle and y 90° further round. */
function linear(angle: number, [i, q, u, v] = STOKES) {
  const [cos, sin] = [Math.cos(2 * angle), Math.sin(2 * angle)];
  const [along, across] = [q * cos + u * sin, u * cos - q * sin];
  return [i + along, 0, i - along, 0, across, -v, across, v].map((value) => value / 2);
}

function expectNear(found: ArrayLike<number>, expected: number[], tolerance: number) {
  expected.forEach((value, at) => expect(Math.abs(found[at] - value)).toBeLessThan(tolerance));
}

describe("the IAU's polarization", () => {
  const dipoles = '{ type: short_dipole, x_orientation: north }';
  // A source 0.01° from the zenith, whose north differs from the ground's by 1e-4 at this epoch.
  test.each([0, 45, 100, 200, 315])(
    'is what dipoles see near the zenith, at azimuth %d°',
    async (azimuth) => {
      for (const beam of [dipoles, '{ type: uniform, x_orientation: north }']) {
        const { auto } = await observeSource(aboveSite(azimuth, 89.99), STOKES, beam, {
          polarimetry: 'iau',
        });
        expectNear(auto, linear(0), 2e-3);
      }
    },
  );

  test("differs from pyuvsim's, which stays the default", async () => {
    const { auto } = await observeSource(aboveSite(0, 89.99), STOKES, dipoles);
    expectNear(auto, linear(0, [10, 3, -2, -1]), 2e-3);
  });

  test("far from the meridian is the field's projection on each dipole", async () => {
    const place = aboveSite(70, 35);
    const {
      auto,
      hourAngle: h,
      dec,
      latitude,
    } = await observeSource(place, STOKES, dipoles, { polarimetry: 'iau' });
    const { sin, cos } = Math;
    // The ground's north and east, along the sky's north and east.
    const x = [
      cos(latitude) * cos(dec) + sin(latitude) * sin(dec) * cos(h),
      -sin(latitude) * sin(h),
    ];
    const y = [sin(dec) * sin(h), cos(h)];
    const [i, q, u, v] = STOKES.map((value) => value / 2);
    const real = (a: number[], b: number[]) =>
      a[0] * b[0] * (i + q) + a[1] * b[1] * (i - q) + (a[0] * b[1] + a[1] * b[0]) * u;
    const imaginary = -v * (x[0] * y[1] - x[1] * y[0]);
    expectNear(auto, [real(x, x), 0, real(y, y), 0, real(x, y), imaginary], 2e-3);
  });

  test('leaves the cross hands of an unpolarized source empty, unless the feeds are skew', async () => {
    const seen = async (beam: string) =>
      (await observeSource(aboveSite(20, 60), [2, 0, 0, 0], beam, { polarimetry: 'iau' })).auto;
    expectNear(await seen('uniform'), [1, 0, 1, 0, 0, 0, 0, 0], 1e-12);
    expectNear(
      await seen('{ type: uniform, feed_angle: [0, 1] }'),
      [1, 0, 1, 0, Math.cos(1), 0],
      1e-12,
    );
  });
});

describe('tracking dishes', () => {
  const place = aboveSite(250, 40);
  const track = (mount: string, target = place) => ({
    tracking: { ra_deg: target.raDeg, dec_deg: target.decDeg, mount },
  });
  const north = '{ type: airy, diameter: 25, x_orientation: north }';

  test('on equatorial mounts see the target at full strength, with no phase and no turn', async () => {
    const { cross, dataset } = await observeSource(place, STOKES, north, track('equatorial'));
    expectNear(cross, linear(0), 2e-3);
    expectNear([cross[0] + cross[2], cross[1] + cross[3]], [10, 0], 1e-7);
    expect(dataset.metadata.phaseCentres).toMatchObject([{ kind: 'sidereal', frame: 'icrs' }]);
    expect(dataset.metadata.telescope.antennas[0].mount).toBe('equatorial');
  });

  test('on alt-az mounts turn by the parallactic angle', async () => {
    const { cross, hourAngle, dec, latitude } = await observeSource(
      place,
      STOKES,
      north,
      track('alt-az'),
    );
    const parallactic = Math.atan2(
      Math.sin(hourAngle),
      Math.tan(latitude) * Math.cos(dec) - Math.sin(dec) * Math.cos(hourAngle),
    );
    expect(Math.abs(parallactic)).toBeGreaterThan(1);
    expectNear(cross, linear(parallactic), 2e-3);
  });

  test('with circular feeds give I ± V and Q ∓ iU', async () => {
    const circular = '{ type: airy, diameter: 25, feed_array: [r, l] }';
    const { cross } = await observeSource(place, STOKES, circular, track('equatorial'));
    expectNear(cross, [5.5, 0, 4.5, 0, 1.5, -1, 1.5, 1], 2e-3);
  });

  test('carry the beam with the target, and see nothing behind them', async () => {
    const beside = { ...place, decDeg: place.decDeg + 2 };
    const beam = '{ type: gaussian, sigma: 0.03 }';
    const { auto } = await observeSource(beside, [2, 0, 0, 0], beam, track('alt-az'));
    expectNear(auto, [Math.exp(-(((2 * DEGREE) / 0.03) ** 2))], 1e-4);
    await expect(observeSource(aboveSite(70, 30), STOKES, north, track('alt-az'))).rejects.toThrow(
      'in front of the dishes',
    );
  });

  test('are not pointed into the ground', async () => {
    await expect(
      observeSource(place, STOKES, north, track('alt-az', aboveSite(0, -20))),
    ).rejects.toThrow(
      /line \d+, tracking: the dishes cannot track "target": it is below the horizon at 1 of the 1 times.*elevation -20.0°/,
    );
  });
});

const centre = { ra_deg: 110, dec_deg: -30 };

test('a phase centre gives what phasing a drift scan gives', async () => {
  const drift = await simulateHere(writeCase(), 'double');
  const phased = await simulateHere(writeCase({ phase_centre: centre }), 'double');
  expectSameVisibilities(
    phased.dataset,
    phaseTo(drift.dataset, icrsCentre(110, -30), earthOrientation()),
    { data: 1e-9 },
  );
});

test('tracking and smearing survive being written as files', async () => {
  const original = writeCase({
    tracking: { ...centre, mount: 'equatorial' },
    phase_centre: { ...centre, ra_deg: 111 },
    smearing: 'bandwidth',
    freq: { start_freq: 1e8, Nfreqs: 2, channel_width: 1e5 },
  });
  const copy = writeSimulationFiles(readObsparam(original).observation, scratchFolder());
  const [first, second] = [
    await simulateHere(original, 'double'),
    await simulateHere(copy, 'double'),
  ];
  expectSameVisibilities(second.dataset, first.dataset, { data: 1e-9 });
});

test.each([
  ['a drift scan', {}],
  ['tracking', { tracking: centre }],
])('smearing in %s is the mean of finer samples', async (_, pointing) => {
  const [seconds, hertz, steps] = [120, 4e5, 60];
  const run = async (count: number, more = {}) => {
    const first = 0.5 / count - 0.5;
    const { dataset } = await simulateHere(
      writeCase({
        ...pointing,
        ...more,
        beams: [AIRY],
        polarization_array: ['xx'],
        time: {
          start_time: 2460000 + (first * seconds) / SECONDS_PER_DAY,
          Ntimes: count,
          integration_time: seconds / count,
        },
        freq: { start_freq: 1.5e8 + first * hertz, Nfreqs: count, channel_width: hertz / count },
      }),
      'double',
    );
    const { data, rowCount } = dataset.read();
    const means = new Array<number>((2 * rowCount) / count).fill(0);
    for (const at of range(0, data.length)) {
      means[2 * (Math.floor(at / 2 / count) % (rowCount / count)) + (at % 2)] +=
        data[at] / count ** 2;
    }
    return means;
  };
  const [fine, smeared, sharp] = [
    await run(steps),
    await run(1, { smearing: 'both' }),
    await run(1),
  ];
  const peak = Math.max(...fine);
  expectNear(smeared, fine, 2e-4 * peak);
  expect(Math.max(...sharp.map((value, at) => Math.abs(value - fine[at])))).toBeGreaterThan(
    1e-2 * peak,
  );
});
