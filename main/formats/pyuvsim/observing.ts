// The parts of an obsparam that pyuvsim does not have, and passes over.

import { frameToIcrs } from '../../science/astrometry/frames.ts';
import { DEGREE } from '../../science/constants.ts';
import type { Warn } from '../../science/errors.ts';
import { icrsCentre, type Observation, phasedTo } from '../../science/simulation/observation.ts';
import { POLARIMETRIES } from '../../science/simulation/polarimetry.ts';
import { SMEARINGS } from '../../science/simulation/smearing.ts';
import { requireTargetsUp, STEERED_MOUNTS, tracking } from '../../science/simulation/steering.ts';
import type { PhaseCentre } from '../../science/visibilities/metadata.ts';
import { earthOrientation } from '../iers/table.ts';
import type { YamlValue } from '../text/yaml.ts';
import { yamlFloat } from './beams.ts';

export const OBSERVING_KEYS = ['tracking', 'phase_centre', 'smearing', 'polarimetry'];

const TARGET_KEYS = ['ra_deg', 'dec_deg', 'name'];

function readTarget(section: YamlValue): PhaseCentre {
  const degrees = (key: string, most: number): number =>
    section
      .require(key)
      .number(`degrees from −${most} to ${most}`, (angle) => Math.abs(angle) <= most);
  return icrsCentre(degrees('ra_deg', 360), degrees('dec_deg', 90), section.get('name')?.text());
}

function readPointing(observation: Observation, obsparam: YamlValue, warn: Warn): Observation {
  const [followed, centre] = [obsparam.get('tracking'), obsparam.get('phase_centre')];
  centre?.warnOfOtherKeys(TARGET_KEYS, warn);
  followed?.warnOfOtherKeys([...TARGET_KEYS, 'mount'], warn);
  if (!followed) return centre ? phasedTo(observation, readTarget(centre)) : observation;
  const isEquatorial = observation.beams.every(({ mount }) => mount === 'equatorial');
  const mount =
    followed.get('mount')?.choice(STEERED_MOUNTS) ?? (isEquatorial ? 'equatorial' : 'alt-az');
  const tracked = tracking(observation, readTarget(followed), mount, centre && readTarget(centre));
  requireTargetsUp([tracked], earthOrientation(), followed.place);
  return tracked;
}

export function readObserving(
  observation: Observation,
  obsparam: YamlValue,
  warn: Warn,
): Observation {
  const pointed = readPointing(observation, obsparam, warn);
  return {
    ...pointed,
    smearing: obsparam.get('smearing')?.choice(SMEARINGS),
    polarimetry: obsparam.get('polarimetry')?.choice(POLARIMETRIES) ?? pointed.polarimetry,
  };
}

/** Only a fixed place on the sky can be written. */
export function observingLines(observation: Observation): string[] {
  const { centres, steering, smearing, polarimetry, timeJd } = observation;
  const section = (key: string, centre?: PhaseCentre, ...more: string[]): string[] => {
    if (centre?.kind !== 'sidereal') return [];
    const { ra, dec } = frameToIcrs(centre, centre, timeJd[0]);
    const place = [`ra_deg: ${yamlFloat(ra / DEGREE)}`, `dec_deg: ${yamlFloat(dec / DEGREE)}`];
    const lines = [`name: ${JSON.stringify(centre.name)}`, ...place, ...more];
    return [`${key}:`, ...lines.map((line) => `  ${line}`)];
  };
  return [
    ...(steering
      ? section('tracking', steering.target ?? centres?.[0], `mount: ${steering.mount}`)
      : []),
    ...(steering && !steering.target ? [] : section('phase_centre', centres?.[0])),
    ...(smearing ? [`smearing: ${smearing}`] : []),
    ...(polarimetry ? [`polarimetry: ${polarimetry}`] : []),
  ];
}
