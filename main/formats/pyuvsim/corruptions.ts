import { z } from 'zod';
import {
  CORRUPTION_DEFAULTS,
  type Corruptions,
  type FeedChoice,
} from '../../science/corruptions/corruptions.ts';
import { UsageError, type Warn } from '../../science/errors.ts';
import { spelt } from '../text/spelling.ts';
import type { YamlValue } from '../text/yaml.ts';

const between = (least: number, most: number, description: string): z.ZodOptional<z.ZodNumber> =>
  z.number().min(least).max(most).optional().describe(description);

const positive = (description: string): z.ZodOptional<z.ZodNumber> =>
  z.number().positive().optional().describe(description);

const count = (description: string): z.ZodOptional<z.ZodInt> =>
  z.int().min(0).max(1000).optional().describe(description);

const { bandpassScale, driftSeconds, reflectionDelayNs, interferenceAmplitude } =
  CORRUPTION_DEFAULTS;

const feedChoices = (text: string): FeedChoice[] =>
  Array.from(text.toLowerCase().matchAll(/(\d+)([xyrl])?/g), (match) => ({
    antenna: Number(match[1]),
    feed: match.at(2),
  }));

/** The flags of `corrupt`. In snake case, they are the keys of an obsparam's `corruptions`. */
export const corruptionParameters = {
  seed: z.int().min(0).default(0).describe('The same seed gives the same instrument and noise'),
  sefd: positive("Noise from each antenna's system equivalent flux density, in Jy"),
  systemTemperature: positive('Noise from a system temperature, in K'),
  effectiveArea: positive('For the system temperature, in m²; by default 70% of the dish'),
  noiseFromAutos: z.boolean().optional().describe('Noise from the power in the autocorrelations'),
  gainSpread: between(0, 3, "Rms of each feed's log amplitude; 0.1 is about 10%"),
  phaseSpreadDeg: between(0, 180, "Each feed's phase offset lies within ± this, in degrees"),
  delayRmsNs: between(0, 1e6, "Rms of each feed's delay, in ns"),
  bandpassRipple: between(
    0,
    3,
    "Rms of the bandpasses' log amplitude, and of their phase in radians",
  ),
  bandpassScale: positive(
    `Correlation length of the bandpasses, in Hz; by default ${bandpassScale}`,
  ),
  rotatedFeeds: z
    .string()
    .regex(/^\s*\d+[xyrl]?\s*(,\s*\d+[xyrl]?\s*)*$/i, 'expected antennas or feeds, such as 3,12x')
    .transform(feedChoices)
    .optional()
    .describe('Antennas or feeds that are turned by 180°, such as 3,12x'),
  driftAmplitude: between(0, 3, 'Rms drift of the log amplitude over time'),
  driftPhaseDeg: between(0, 1e4, 'Rms drift of the phase over time, in degrees'),
  driftSeconds: positive(`Correlation time of the drifts, in s; by default ${driftSeconds}`),
  leakage: between(0, 1, "Rms share of each feed's voltage that comes from the other"),
  reflection: between(0, 0.99, "A cable reflection's share of the voltage"),
  reflectionDelayNs: positive(
    `Its delay in ns, ±10% from feed to feed; by default ${reflectionDelayNs}`,
  ),
  crosstalk: between(0, 1e30, "Amplitude of a steady offset on each baseline, in the data's units"),
  narrowbandCount: count('Transmitters in one channel each'),
  broadbandFraction: between(0, 1, 'Share of the integrations with a burst across the band'),
  televisionCount: count('Television stations, 7 MHz wide, heard in spells'),
  interferenceAmplitude: positive(
    `Of each transmitter, in the data's units; by default ${interferenceAmplitude}`,
  ),
};

type Key = keyof typeof corruptionParameters;

const KEYS = Object.keys(corruptionParameters) as Key[];

/** Settings that only tune others, and those others. */
const TUNES: [Key, Key[]][] = [
  ['effectiveArea', ['systemTemperature']],
  ['bandpassScale', ['bandpassRipple']],
  ['driftSeconds', ['driftAmplitude', 'driftPhaseDeg']],
  ['reflectionDelayNs', ['reflection']],
  ['interferenceAmplitude', ['narrowbandCount', 'broadbandFraction', 'televisionCount']],
];

function contradictionIn(given: Corruptions, name: (key: Key) => string): string | undefined {
  if (given.sefd && given.systemTemperature) {
    return `expected ${name('sefd')} or ${name('systemTemperature')}, found both.`;
  }
  const idle = TUNES.find(
    ([key, tuned]) =>
      given[key] !== undefined && tuned.every((other) => given[other] === undefined),
  );
  return idle && `${name(idle[0])} has no effect without ${idle[1].map(name).join(' or ')}.`;
}

/** The corruptions among a command's parameters. */
export function corruptionsOf(parameters: Corruptions): Corruptions {
  const contradiction = contradictionIn(parameters, (key) => `--${spelt(key, '-')}`);
  if (contradiction) throw new UsageError(contradiction);
  return { seed: 0, ...Object.fromEntries(KEYS.map((key) => [key, parameters[key]])) };
}

function readValue(key: Key, entry: YamlValue): unknown {
  if (key === 'noiseFromAutos') return entry.boolean();
  const items = key === 'rotatedFeeds' ? entry.items().map((item) => item.text()) : undefined;
  const typed = items?.join() ?? entry.number('a number');
  const parsed = corruptionParameters[key].safeParse(typed);
  if (parsed.success) return parsed.data;
  throw entry.fault(`${parsed.error.issues[0].message.replace(/^[\w ]+: /, '')}, found ${typed}.`);
}

export function readCorruptions(section: YamlValue, warn: Warn): Corruptions {
  const name = (key: Key): string => spelt(key, '_');
  section.warnOfOtherKeys([...KEYS.map(name), 'true_gains'], warn);
  const entries = KEYS.flatMap((key) => {
    const entry = section.get(name(key));
    return entry ? [[key, readValue(key, entry)] as const] : [];
  });
  const corruptions: Corruptions = { seed: 0, ...Object.fromEntries(entries) };
  const contradiction = contradictionIn(corruptions, name);
  if (contradiction) throw section.fault(contradiction);
  return corruptions;
}
