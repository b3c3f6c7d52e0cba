import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { loadObservatory } from '../../formats/presets/observatory.ts';
import type { Body, SkyPlace } from '../astrometry/bodies.ts';
import { elevationGrid } from '../astrometry/elevation-grid.ts';
import { icrsToHorizon, observerAt } from '../astrometry/horizon.ts';
import { angleBetween, elevationOf } from '../astrometry/station.ts';
import { jdFromUnix } from '../astrometry/time.ts';
import { ARCSECOND, DEGREE } from '../constants.ts';
import { unitVector, vectorAt } from '../numerics/vectors.ts';
import { yearCalendar } from './calendar.ts';
import { isoOf, secondsOf } from './clock.ts';
import { availabilityOf } from './constraints.ts';
import { passageOf, timeAxisOf, trackOf } from './passage.ts';
import { spansWhere, totalSeconds } from './spans.ts';
import { dishesAt, plannerAt, star } from './testing/planners.ts';

interface Case {
  site: number[];
  start: string;
  seconds: number[];
  lstHours: number[];
  refractedDeg: number[];
  targets: ({ place: SkyPlace } & Record<
    'elevationDeg' | 'azimuthDeg' | 'parallacticAngleDeg' | 'horizon' | 'limit' | 'transits',
    number[]
  >)[];
}

/** Made by scripts/peers/plan.py. */
const fixture = (name: string): unknown =>
  JSON.parse(readFileSync(`${import.meta.dirname}/fixtures/${name}.json`, 'utf8'));

const worst = (found: ArrayLike<number>, expected: number[], turn = Infinity) =>
  Math.max(
    ...expected
      .map((value, at) => Math.abs(found[at] - value))
      .map((gap) => Math.min(gap, Math.abs(turn - gap))),
  );

describe.each(fixture('astropy') as Case[])('from $start at $site, beside astropy', (given) => {
  const [start, end] = [secondsOf(given.start), secondsOf(given.start) + 86_400];
  const plan = {
    start: given.start,
    end: isoOf(end),
    constraints: { minElevationDeg: 15 },
    targets: given.targets.map(({ place }, at) => ({ name: `T${at}`, place })),
  };
  const planner = plannerAt(dishesAt(given.site), plan);
  const seconds = Float64Array.from(given.seconds);

  test('directions agree to 1″, and sidereal times to a millisecond', () => {
    given.targets.forEach((expected, source) => {
      const track = trackOf(planner, source, seconds);
      const grid = { start, step: seconds[1] - start, count: seconds.length };
      const [row] = elevationGrid([expected.place], planner.station, grid, earthOrientation());
      expect(worst(track.elevationDeg, expected.elevationDeg)).toBeLessThan(1 / 3600);
      expect(
        worst(
          row.map((angle) => angle / DEGREE),
          expected.elevationDeg,
        ),
      ).toBeLessThan(1 / 3600);
      expect(worst(track.azimuthDeg, expected.azimuthDeg, 360)).toBeLessThan(1e-3);
      expect(worst(track.parallacticAngleDeg, expected.parallacticAngleDeg, 360)).toBeLessThan(
        1e-2,
      );
    });
    const axis = timeAxisOf(
      plannerAt(dishesAt(given.site), { ...plan, end: isoOf(seconds[7]) }),
      8,
    );
    expect(worst(axis.lstHours, given.lstHours, 24)).toBeLessThan(1e-3 / 3600);
  });

  test('refraction agrees to 1″ above 5°', () => {
    const refracting = plannerAt(dishesAt(given.site), {
      ...plan,
      refraction: { pressureHpa: 900 },
    });
    const high = given.refractedDeg.flatMap((degrees, at) => (degrees > 5 ? [at] : []));
    expect(high.length).toBeGreaterThan(1);
    const found = high.map((at) => refracting.elevation(1, seconds[at]) / DEGREE);
    expect(
      worst(
        found,
        high.map((at) => given.refractedDeg[at]),
      ),
    ).toBeLessThan(1 / 3600);
  });

  test('rises, transits, settings and windows agree to 2 s', () => {
    given.targets.forEach(({ horizon, limit, transits }, source) => {
      const { rise, transit, set, course } = passageOf(planner, source);
      const events = [
        horizon.findLast((time) => time < transit),
        transits.find((time) => time >= start),
        horizon.find((time) => time > transit),
      ].filter((time) => time !== undefined);
      const found = [rise, transit, set].filter((time) => time !== undefined);
      expect(course === 'rises-and-sets').toBe(horizon.length > 0);
      const edges = availabilityOf(planner, source).windows.flatMap((span) => [
        span.start,
        span.end,
      ]);
      const inside = (time: number) => time > start && time < end;
      expect(edges.filter(inside)).toHaveLength(limit.filter(inside).length);
      expect(
        worst([...found, ...edges.filter(inside)], [...events, ...limit.filter(inside)]),
      ).toBeLessThan(2);
    });
  });
});

// SOFA's stated worst errors, in the Moon's place and in each planet's heliocentric longitude. The
// Earth can be nearer than the Sun is, which magnifies them by up to the second figure.
test.each<[Body, number, number]>([
  ['sun', 0.1, 1],
  ['moon', 18.3, 1],
  ['mercury', 7, 1],
  ['venus', 7, 2.7],
  ['mars', 26, 3.7],
  ['jupiter', 78, 1.25],
  ['saturn', 87, 1.12],
  ['uranus', 86, 1.06],
  ['neptune', 11, 1.04],
])("the place of %s is as near to DE405's as SOFA says", (body, arcseconds, nearness) => {
  const { seconds, bodies } = fixture('de405') as {
    seconds: number[];
    bodies: Record<Body, number[][]>;
  };
  const planner = plannerAt(dishesAt([-30.7124, 21.4433, 1050]), {
    targets: [{ name: body, place: { body } }],
  });
  const errors = bodies[body].map(([ra, dec], at) => {
    const { raDeg, decDeg } = planner.icrsPlace(0, seconds[at]);
    return angleBetween(
      unitVector(ra * DEGREE, dec * DEGREE),
      unitVector(raDeg * DEGREE, decDeg * DEGREE),
    );
  });
  expect(Math.max(...errors) / ARCSECOND).toBeLessThan(arcseconds * nearness);
});

test("fastimgproto's MeerKAT example stands at 89.1759° when the sidereal time is its catalogue RA", () => {
  const day = {
    start: '2017-01-01T00:00:00Z',
    end: '2017-01-02T00:00:00Z',
    targets: [star('Centre', 0, -30)],
  };
  const planner = plannerAt(dishesAt([-30.712485463619643, 21.443270030936162, 1050]), day);
  const [{ end: wrap }] = spansWhere(
    { at: (time) => -Math.sin(planner.siderealTime(time)), rate: 1e-4 },
    planner.span,
  );
  expect(Math.abs(planner.elevation(0, wrap) / DEGREE - 89.17591321744462)).toBeLessThan(1 / 3600);
  // Precession puts the true transit 52 s later and a little higher.
  const { transit, maxElevation } = passageOf(plannerAt(loadObservatory('meerkat'), day), 0);
  expect(Math.abs(transit - wrap - 52)).toBeLessThan(3);
  expect(maxElevation / DEGREE).toBeCloseTo(89.19, 1);
});

test('a target that clears the limit by a hair has one short window, and by less than nothing has none', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: -60, max: 60 }),
      fc.integer({ min: 20, max: 140 }),
      (latitude, ra) => {
        const targets = [star('Low', ra, latitude - Math.sign(latitude + 0.5) * 70)];
        const site = dishesAt([latitude, 150, 0]);
        const { transit, maxElevation } = passageOf(plannerAt(site, { targets }), 0);
        const windowsAt = (arcseconds: number) => {
          const constraints = { minElevationDeg: maxElevation / DEGREE + arcseconds / 3600 };
          const around = { start: isoOf(transit - 30_011), end: isoOf(transit + 20_000) };
          return availabilityOf(plannerAt(site, { targets, constraints, ...around }), 0).windows;
        };
        const [window, ...others] = windowsAt(-0.2);
        expect([others, windowsAt(0.2)]).toEqual([[], []]);
        expect(Math.abs((window.start + window.end) / 2 - transit)).toBeLessThan(2);
      },
    ),
    { numRuns: 15 },
  );
});

test("a star that passes behind the Sun has its light bent as SOFA's full sum bends it", () => {
  const place = { raDeg: 342.96, decDeg: -7.1 };
  const planner = plannerAt(dishesAt([-30, 21, 0]), { targets: [{ name: 'Grazed', place }] });
  const grid = { start: planner.span.start - 5 * 86_400, step: 3600, count: 240 };
  const [row] = elevationGrid([place], planner.station, grid, earthOrientation());
  const icrs = Float64Array.from(unitVector(place.raDeg * DEGREE, place.decDeg * DEGREE));
  const times = Array.from(row, (_, at) => grid.start + at * grid.step);
  const fromSun = times.map((time) =>
    angleBetween(planner.direction(0, time), planner.direction(planner.sun, time)),
  );
  expect(Math.min(...fromSun)).toBeLessThan(0.25 * DEGREE);
  const expected = times.map((time) => {
    const observer = observerAt(planner.station.site, jdFromUnix(time), earthOrientation());
    return elevationOf(vectorAt(icrsToHorizon(observer, icrs), 0));
  });
  expect(worst(row, expected)).toBeLessThan(ARCSECOND);
});

test('an impossible target is told which constraints clash', () => {
  const site = dishesAt([-30, 21, 0]);
  const targets = [star('North', 0, 80), star('By the Sun', 343, -7)];
  const planner = plannerAt(site, {
    targets,
    constraints: { minElevationDeg: 15, maxSunElevationDeg: -6 },
  });
  expect(availabilityOf(planner, 0).obstacle).toBe(
    'It is never above 15° between the start and the end.',
  );
  expect(availabilityOf(planner, 1).obstacle).toBe(
    'It is never in the night, with the Sun below -6° while it is above 15°.',
  );
});

test("the calendar's hours are those of each day's windows, to a slot at each edge", () => {
  const constraints = { minElevationDeg: 20, maxSunElevationDeg: -12, minMoonDistanceDeg: 30 };
  for (const observatory of [dishesAt([34, -107, 0]), loadObservatory('vlba')]) {
    const plan = { constraints, targets: [star('Field', 80, 20)] };
    const { start, targets, dates } = yearCalendar(plannerAt(observatory, plan));
    expect(dates).toHaveLength(365);
    expect(Math.max(...targets[0].hours)).toBeGreaterThan(8);
    for (let day = 0; day < 365; day += 19) {
      const span = { start: isoOf(start + day * 86_400), end: isoOf(start + (day + 1) * 86_400) };
      const { observable } = availabilityOf(plannerAt(observatory, { ...plan, ...span }), 0);
      const gap = Math.abs(totalSeconds(observable) - 3600 * targets[0].hours[day]);
      expect(gap).toBeLessThanOrEqual(600 * observable.length + 1e-6);
    }
  }
});
