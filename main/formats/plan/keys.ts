// The keys of a plan file that hold one setting each, with how each is read and written.

import { clockOfHours } from '../../science/planning/clock.ts';
import { type Constraints, type Plan, WEIGHTINGS } from '../../science/planning/plan.ts';
import { LAYOUT_FRAMES } from '../layouts/text-layout.ts';
import type { YamlValue } from '../text/yaml.ts';
import {
  ANGLE,
  FLUX,
  FREQUENCY,
  plainNumber,
  type Quantity,
  readDuration,
  readHours,
  readLatitude,
  readLongitude,
  readQuantity,
  type Typed,
} from './quantities.ts';

export const typedOf = (value: YamlValue): Typed => ({
  text: value.text('one value'),
  place: value.place,
});

interface Codec<Value> {
  read(value: YamlValue): Value | undefined;
  write(value: Value): unknown;
}

/** By the name in the plan: the key in the file, and its codec. */
export type Keys<Settings> = {
  [Name in keyof Settings]?: Codec<NonNullable<Settings[Name]>> & { key: string };
};

/** Written in the largest of some units that leaves a number from one up. */
function measured(quantity: Quantity, ...units: string[]): Codec<number> {
  const factor = (unit: string): number => quantity.units[unit.toLowerCase()];
  return {
    read: (value) => readQuantity(typedOf(value), quantity),
    write(value) {
      const unit = units.findLast((name) => value >= factor(name)) ?? units.at(0);
      if (!unit) return value;
      const rounded = Number((value / factor(unit)).toPrecision(15));
      return `${factor(unit) === 1 ? value : rounded} ${unit}`;
    },
  };
}

const text: Codec<string> = { read: (value) => value.text(), write: (value) => value };
const angle = measured(ANGLE, 'deg');
const frequency = measured(FREQUENCY, 'Hz', 'kHz', 'MHz', 'GHz');
const flux = measured(FLUX, 'uJy', 'mJy', 'Jy');
const number = measured(plainNumber('a number'));

export const duration: Codec<number> = {
  read: (value) => readDuration(typedOf(value)),
  write: (seconds) =>
    seconds % 3600 === 0
      ? `${seconds / 3600} h`
      : seconds % 60 === 0
        ? `${seconds / 60} min`
        : `${seconds} s`,
};

const TWILIGHTS = new Map([
  ['civil', -6],
  ['nautical', -12],
  ['astronomical', -18],
]);

const night: Codec<number> = {
  read(value) {
    const word = value.text().toLowerCase();
    if (/^(true|yes|on|false|no|off)$/.test(word)) return value.boolean() ? 0 : undefined;
    const expected = "true, civil, nautical, astronomical, or the Sun's elevation";
    return TWILIGHTS.get(word) ?? readQuantity(typedOf(value), { ...ANGLE, expected });
  },
  write: (degrees) => angle.write(degrees),
};

const lstRange: Codec<[number, number]> = {
  read(value) {
    const ends = value.items().flatMap((item) => item.text().split(/\s*(?:to|[–-])\s*/));
    if (ends.length !== 2) throw value.mismatch('two sidereal times, such as [22:00, 04:30]');
    const [from, to] = ends.map((end) => readHours({ text: end, place: value.place }));
    return [from, to];
  },
  write: (ends) =>
    ends.map((hours) =>
      hours < 24 && Number.isInteger(hours * 3600) ? clockOfHours(hours) : hours,
    ),
};

export const CONSTRAINT_KEYS: Keys<Constraints> = {
  minElevationDeg: { key: 'min_elevation', ...angle },
  maxElevationDeg: { key: 'max_elevation', ...angle },
  minSunDistanceDeg: { key: 'min_sun_distance', ...angle },
  minMoonDistanceDeg: { key: 'min_moon_distance', ...angle },
  maxSunElevationDeg: { key: 'night', ...night },
  lstRangeHours: { key: 'lst_range', ...lstRange },
  maxShadowedAntennas: { key: 'max_shadowed_antennas', ...number },
  minStations: { key: 'min_stations', ...number },
};

type Section<Name extends keyof Plan> = NonNullable<Plan[Name]>;

export const SITE_KEYS: Keys<Section<'site'>> = {
  latitudeDeg: {
    key: 'latitude',
    ...angle,
    read: (value) => readLatitude(typedOf(value), 'a latitude'),
  },
  longitudeDeg: {
    key: 'longitude',
    ...angle,
    read: (value) => readLongitude(typedOf(value), 'a longitude east', false),
  },
  heightM: { key: 'height', ...measured(plainNumber('a height in metres', 'm'), 'm') },
};

export const WEATHER_KEYS: Keys<Section<'refraction'>> = {
  pressureHpa: {
    key: 'pressure',
    ...measured(plainNumber('a pressure in hPa', 'hpa|mbar'), 'hPa'),
  },
  temperatureC: {
    key: 'temperature',
    ...measured(plainNumber('a temperature in °C', 'c|°c'), 'C'),
  },
  humidity: {
    key: 'humidity',
    ...measured({ expected: 'a fraction or a percentage', units: { '': 1, '%': 0.01 } }),
  },
};

export const PLAN_KEYS: Keys<Plan> = {
  title: { key: 'title', ...text },
  layoutFrame: { key: 'layout_frame', ...text, read: (value) => value.choice(LAYOUT_FRAMES) },
  excludedAntennas: {
    key: 'exclude_antennas',
    read: (value) => value.items().flatMap((item) => item.text().split(/\s*,\s*/)),
    write: (names) => (names.length > 0 ? names : undefined),
  },
  timeZone: { key: 'time_zone', ...text },
  band: { key: 'band', ...text },
  frequency: { key: 'frequency', ...frequency },
  bandwidth: { key: 'bandwidth', ...frequency },
  channelWidth: { key: 'channel_width', ...frequency },
  integrationSeconds: { key: 'integration_time', ...duration },
  sefd: { key: 'sefd', ...flux },
  skyTemperature: {
    key: 'sky_temperature',
    ...measured(plainNumber('a temperature in K', 'k'), 'K'),
  },
  weighting: { key: 'weighting', ...text, read: (value) => value.choice(WEIGHTINGS) },
  robust: { key: 'robust', ...number },
  wantedNoiseJy: { key: 'wanted_noise', ...flux },
  sky: { key: 'sky', ...text },
  calibrator: { key: 'calibrator', ...text },
  calibratorSeconds: { key: 'calibrator_duration', ...duration },
  calibratorEverySeconds: { key: 'calibrator_every', ...duration },
  minScanSeconds: { key: 'min_scan', ...duration },
};

export const entriesOf = <Settings>(
  keys: Keys<Settings>,
): [string, Codec<unknown> & { key: string }][] =>
  Object.entries(keys) as [string, Codec<unknown> & { key: string }][];
