import { z } from 'zod';
import { BODIES } from '../astrometry/bodies.ts';
import { SECONDS_PER_DAY } from '../constants.ts';
import { isTimeZone } from './clock.ts';

export const WEIGHTINGS = ['natural', 'uniform', 'briggs'] as const;
const LONGEST_PLAN_DAYS = 370;

const within = (least: number, most: number, unit: string): z.ZodNumber => {
  const message = `expected ${least} to ${most} ${unit}`.trimEnd();
  return z.number(message).min(least, message).max(most, message);
};
const positive = z.number().positive('expected a value above zero');
const seconds = z.number().min(1, 'expected a second or more');
const elevation = within(-90, 90, 'degrees');
const distance = within(0, 180, 'degrees');
const hour = within(0, 24, 'hours');

/** ISO 8601 in UTC. */
const instant = z.iso
  .datetime('expected a time such as 2027-03-01T16:00:00Z')
  .refine((text) => text >= '1901' && text < '2099', 'expected a year from 1901 to 2098');

/** What is absent does not constrain, but the least elevation is by default the telescope's. */
const constraintsSchema = z.object({
  minElevationDeg: elevation.optional(),
  maxElevationDeg: elevation.optional(),
  minSunDistanceDeg: distance.optional(),
  minMoonDistanceDeg: distance.optional(),
  /** Night: the Sun's centre is below this. */
  maxSunElevationDeg: elevation.optional(),
  /** From the first to the second, through 24 h if need be. */
  lstRangeHours: z.tuple([hour, hour]).optional(),
  /** How many dishes may have any part shadowed. */
  maxShadowedAntennas: z.int('expected a whole number').min(0).optional(),
  /** For VLBI, how many stations must have the target within the elevations. By default 2. */
  minStations: z.int('expected a whole number').min(1).optional(),
});

const targetSchema = z.object({
  name: z.string().trim().min(1, 'expected a name'),
  place: z.union([
    z.object({ body: z.enum(BODIES) }),
    z.object({ raDeg: within(0, 360, 'degrees'), decDeg: within(-90, 90, 'degrees') }),
  ]),
  /** 1 is served first. */
  priority: z.number().default(1),
  /** Time on source to schedule. A target without one is left out of the schedule. */
  durationSeconds: seconds.optional(),
  /** The name of another target, ahead of the plan's calibrator. Null for none. */
  calibrator: z.string().nullish(),
  /** Each replaces the plan's. */
  constraints: constraintsSchema.optional(),
});

const scanSchema = z.object({ target: z.string(), start: instant, end: instant });

export const planSchema = z
  .object({
    title: z.string().optional(),
    /** A preset's name or a file's path. */
    telescope: z.string().min(1),
    /** For a layout file that does not say where it is, or what its numbers are. */
    site: z
      .object({
        latitudeDeg: within(-90, 90, 'degrees'),
        longitudeDeg: within(-360, 360, 'degrees'),
        heightM: within(-1000, 10_000, 'metres').default(0),
      })
      .optional(),
    layoutFrame: z.string().optional(),
    /** Names or numbers. */
    excludedAntennas: z.array(z.string()).default([]),
    start: instant,
    end: instant,
    /** By default the telescope's, or UTC. */
    timeZone: z
      .string()
      .refine(isTimeZone, 'expected a time zone such as Africa/Johannesburg')
      .optional(),
    constraints: constraintsSchema.default({}),
    /** When absent, elevations are geometric. The pressure is by default that of the height. */
    refraction: z
      .object({
        pressureHpa: within(0, 1200, 'hPa').optional(),
        temperatureC: within(-90, 60, '°C').default(10),
        humidity: within(0, 1, '').default(0.5),
      })
      .optional(),

    /** These five are by default the telescope's. */
    band: z.string().optional(),
    frequency: z
      .number()
      .refine((hertz) => hertz >= 1e6 && hertz <= 1e13, 'expected 1 MHz to 10 THz')
      .optional(),
    bandwidth: positive.optional(),
    channelWidth: positive.optional(),
    integrationSeconds: positive.optional(),
    /** Jy, for every antenna, ahead of the telescope's figures. */
    sefd: positive.optional(),
    /** Kelvin, ahead of that of a sky away from the Galactic plane. */
    skyTemperature: positive.optional(),
    weighting: z.enum(WEIGHTINGS).default('natural'),
    robust: within(-2, 2, '').default(0),
    wantedNoiseJy: positive.optional(),
    /** A sky model's path or preset, to preview and simulate. By default 1 Jy at each target. */
    sky: z.string().optional(),

    targets: z.array(targetSchema),
    /** The name of a target that is observed before, between and after the others' scans. */
    calibrator: z.string().optional(),
    calibratorSeconds: seconds.default(120),
    /** The longest from the end of one calibrator scan to the start of the next. */
    calibratorEverySeconds: seconds.default(1200),
    /** A target's time is not split into scans shorter than this. */
    minScanSeconds: seconds.default(300),
    /** A timeline made by hand, which is checked instead of a new one being built. */
    scans: z.array(scanSchema).optional(),
  })
  .superRefine((plan, context) => {
    const fault = (path: (string | number)[], message: string): void =>
      context.addIssue({ code: 'custom', path, message });
    const days = (Date.parse(plan.end) - Date.parse(plan.start)) / 1000 / SECONDS_PER_DAY;
    if (days <= 0) fault(['end'], `expected an end after the start, ${plan.start}`);
    if (days > LONGEST_PLAN_DAYS) {
      fault(['end'], `expected an end within ${LONGEST_PLAN_DAYS} days of the start`);
    }
    const names = new Set<string>();
    plan.targets.forEach(({ name }, at) => {
      if (names.has(name)) fault(['targets', at, 'name'], 'expected a name not used already');
      names.add(name);
    });
    const refer = (path: (string | number)[], name?: string | null): void => {
      if (typeof name === 'string' && !names.has(name))
        fault(path, 'expected the name of a target');
    };
    refer(['calibrator'], plan.calibrator);
    plan.targets.forEach(({ calibrator }, at) => refer(['targets', at, 'calibrator'], calibrator));
    plan.scans?.forEach(({ target, start, end }, at) => {
      refer(['scans', at, 'target'], target);
      if (Date.parse(end) > Date.parse(start)) return;
      fault(['scans', at, 'end'], `expected an end after the start, ${start}`);
    });
  });

export type Plan = z.output<typeof planSchema>;
export type Target = z.output<typeof targetSchema>;
export type Constraints = z.output<typeof constraintsSchema>;
export type Scan = z.output<typeof scanSchema>;
export type Weighting = (typeof WEIGHTINGS)[number];
