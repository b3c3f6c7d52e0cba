import type { Warn } from '../../errors.ts';
import { fixed, type Prior } from '../../inference/priors/prior.ts';
import { blamingKey, type KeyPath, ModelFault } from '../faults.ts';
import { stationsWithData, type VlbiObservation } from '../observation.ts';
import { findScans } from '../preparation.ts';
import { buildPrior, type PriorDescription } from '../prior-families.ts';
import type { Segmentation, StationQuantity } from './description.ts';
import type { Epoch } from './stations.ts';

/** One number of the instrument. */
export interface InstrumentParameter {
  /** Such as `gain.phase.AA[3]`. */
  name: string;
  /** Such as `gain.phase`. */
  quantity: string;
  station: string;
  frequency: number;
  /** The first and last measurement that it applies to. */
  startJd: number;
  endJd: number;
  prior: Prior<number>;
}

/** What the terms of one instrument share. */
export interface Setting {
  observation: VlbiObservation;
  epochs: Epoch[];
  scanGapSeconds?: number;
  /** Lower for a more sensitive station. */
  sefdScores: number[];
  /** Those laid out so far. */
  parameters: InstrumentParameter[];
  /** The priors of those that are not references, by their place in θ. */
  priors: Map<number, PriorDescription>;
  /** Where the first of them lies in θ. */
  offset: number;
  warn: Warn;
}

/** A pause this long parts two nights. */
const TRACK_GAP_SECONDS = 6 * 3600;

/** For each epoch, a key that those of one segment and band share. */
function segmentKeys(
  { observation, epochs, scanGapSeconds }: Setting,
  per: Segmentation,
): string[] {
  if (per === 'integration') return epochs.map(({ timeJd, frequency }) => `${timeJd} ${frequency}`);
  const { scanOf } = findScans(observation, per === 'scan' ? scanGapSeconds : TRACK_GAP_SECONDS);
  return epochs.map(({ row, frequency }) => `${scanOf[row]} ${frequency}`);
}

/** Whether each epoch is of the reference station. */
function referenced(
  setting: Setting,
  { per, reference }: StationQuantity,
  path: KeyPath,
): boolean[] {
  const { observation, epochs, sefdScores } = setting;
  if (!reference) return epochs.map(() => false);
  if ('station' in reference) {
    const names = stationsWithData(observation);
    if (!names.includes(reference.station)) {
      const cause = `expected one of the stations ${names.join(', ')}, or "sefd", found "${reference.station}".`;
      throw new ModelFault([...path, 'reference'], cause);
    }
    return epochs.map(({ station }) => observation.stations[station].name === reference.station);
  }
  const keys = segmentKeys(setting, per);
  const present = new Map<string, Set<number>>();
  epochs.forEach(({ station }, at) => {
    present.set(keys[at], (present.get(keys[at]) ?? new Set<number>()).add(station));
  });
  return epochs.map(({ station }, at) => {
    const ranked = [...(present.get(keys[at]) ?? [])].sort((a, b) => sefdScores[a] - sefdScores[b]);
    return station === ranked[Math.min(reference.sefdRank, ranked.length) - 1];
  });
}

export function warnOfAbsentStations(
  observation: VlbiObservation,
  named: string[],
  warn: Warn,
): void {
  const known = observation.stations.map(({ name }) => name);
  for (const name of named.filter((one) => !known.includes(one))) {
    warn(`The instrument names the station "${name}", which is not among ${known.join(', ')}.`);
  }
}

/** Adds a quantity's parameters to the setting, and returns where in θ each epoch's value lies. */
export function layOutQuantity(
  setting: Setting,
  name: string,
  quantity: StationQuantity,
  path: KeyPath,
): Int32Array {
  const { observation, epochs, parameters, offset } = setting;
  const overrides = new Map(Object.entries(quantity.stations ?? {}));
  warnOfAbsentStations(observation, [...overrides.keys()], setting.warn);
  const isReference = referenced(setting, quantity, path);
  const places = new Int32Array(epochs.length);
  observation.stations.forEach(({ name: station }, index) => {
    const own = overrides.get(station);
    const priorPath = own?.prior ? [...path, 'stations', station] : path;
    const description = own?.prior ?? quantity.prior;
    const prior = blamingKey([...priorPath, 'prior'], () => buildPrior(description));
    const keys = segmentKeys(setting, own?.per ?? quantity.per);
    const slots = new Map<string, number>();
    epochs.forEach(({ station: owner, timeJd, frequency }, at) => {
      if (owner !== index) return;
      const slot = slots.get(keys[at]) ?? parameters.length;
      parameters[slot] ??= {
        name: `${name}.${station}[${slots.size}]`,
        quantity: name,
        station,
        frequency,
        startJd: timeJd,
        endJd: timeJd,
        prior,
      };
      slots.set(keys[at], slot);
      parameters[slot].endJd = timeJd;
      if (isReference[at]) parameters[slot].prior = fixed(quantity.reference?.value ?? 0);
      places[at] = offset + slot;
      if (parameters[slot].prior === prior) setting.priors.set(places[at], description);
      else setting.priors.delete(places[at]);
    });
  });
  return places;
}
