import { SPEED_OF_LIGHT } from '../constants.ts';
import { InputError } from '../errors.ts';
import { antennaSizes, type Band, type Observatory, valueAt } from './observatory.ts';
import type { Plan } from './plan.ts';

/** Boltzmann's constant in Jy m² / K. */
const BOLTZMANN = 1380.649;

/** A dish's half-power width, in λ/D, for the usual taper of its illumination. */
const DISH_WIDTH = 1.13;
/** That of an evenly filled square. */
const TILE_WIDTH = 0.886;

/** How the receivers and the correlator are set. */
export interface Tuning {
  band?: string;
  frequency: number;
  bandwidth: number;
  channelWidth: number;
  channelCount: number;
  integrationSeconds: number;
  /** The primary beam's full width at half power, for the largest antenna. */
  beamWidth: number;
  /** Jy towards the zenith, for each antenna: Infinity if it has no receiver. Absent if unknown. */
  sefds?: number[];
}

/** For a telescope with no bands: 21 cm, and 5 % of the frequency in 64 channels. */
const FALLBACK = { frequency: 1.42e9, fraction: 0.05, channels: 64 };

const megahertz = (hertz: number): string => `${Number((hertz / 1e6).toPrecision(6))} MHz`;

export const describeBands = (bands: Band[]): string =>
  bands
    .map(
      (band) =>
        `${band.name} (${megahertz(band.lowFrequency)} to ${megahertz(band.highFrequency)})`,
    )
    .join(', ');

function chooseBand({ band: name, frequency }: Plan, { bands }: Observatory): Band | undefined {
  const covers = ({ lowFrequency, highFrequency }: Band): boolean =>
    frequency === undefined || (frequency >= lowFrequency && frequency <= highFrequency);
  if (name === undefined) return bands.find(covers);
  const band = bands.find((known) => known.name.toLowerCase() === name.toLowerCase());
  if (band && covers(band)) return band;
  const wanted = frequency === undefined ? 'a band' : `a band that covers ${megahertz(frequency)}`;
  const known = describeBands(bands) || 'none';
  throw new InputError(`Expected ${wanted}, found "${name}". The telescope has ${known}.`);
}

/** Away from the Galactic plane: 60 λ^2.55 K, as SKA design studies take it, and the microwave background. */
const typicalSkyTemperature = (frequency: number): number =>
  60 * (SPEED_OF_LIGHT / frequency) ** 2.55 + 2.73;

/** SEFD = 2 k (T_receiver + T_sky) / A_effective, unless it is published. */
function sefdsOf(
  plan: Plan,
  { telescope: { antennas } }: Observatory,
  band: Band | undefined,
  frequency: number,
): number[] | undefined {
  const { sefd, skyTemperature = typicalSkyTemperature(frequency) } = plan;
  if (sefd !== undefined) return antennas.map(() => sefd);
  if (!band) return undefined;
  const { receiverTemperature: receiver, effectiveArea: area, antennaSefds = {} } = band;
  const modelled =
    receiver === undefined || area === undefined
      ? undefined
      : (2 * BOLTZMANN * (valueAt(receiver, frequency) + skyTemperature)) /
        valueAt(area, frequency);
  const shared = (plan.skyTemperature ? modelled : undefined) ?? band.sefd ?? modelled ?? Infinity;
  const sefds = antennas.map(({ name }) =>
    valueAt(Object.hasOwn(antennaSefds, name) ? antennaSefds[name] : shared, frequency),
  );
  return sefds.some(Number.isFinite) ? sefds : undefined;
}

/** The correlator's, or what the receiver leaves of it on either side of the frequency. */
function usualBandwidth(band: Band, frequency: number): number {
  const room = 2 * Math.min(frequency - band.lowFrequency, band.highFrequency - frequency);
  return Math.max(band.channelWidth, Math.min(band.bandwidth, room));
}

export function tuningOf(plan: Plan, observatory: Observatory): Tuning {
  const band = chooseBand(plan, observatory);
  const frequency =
    plan.frequency ?? (band ? (band.lowFrequency + band.highFrequency) / 2 : FALLBACK.frequency);
  const bandwidth =
    plan.bandwidth ?? (band ? usualBandwidth(band, frequency) : FALLBACK.fraction * frequency);
  if (bandwidth >= 2 * frequency) {
    const [found, centre] = [bandwidth, frequency].map(megahertz);
    throw new InputError(
      `Expected a bandwidth under twice the frequency, ${centre}, found ${found}.`,
    );
  }
  const wantedWidth = plan.channelWidth ?? band?.channelWidth ?? bandwidth / FALLBACK.channels;
  const channelCount = Math.max(1, Math.round(bandwidth / wantedWidth));
  const width = observatory.pointing === 'phased' ? TILE_WIDTH : DISH_WIDTH;
  const size = Math.max(...antennaSizes(observatory));
  return {
    band: band?.name,
    frequency,
    bandwidth,
    channelWidth: bandwidth / channelCount,
    channelCount,
    integrationSeconds: plan.integrationSeconds ?? observatory.integrationSeconds,
    beamWidth: Math.min(Math.PI, (width * SPEED_OF_LIGHT) / frequency / size),
    sefds: sefdsOf(plan, observatory, band, frequency),
  };
}
