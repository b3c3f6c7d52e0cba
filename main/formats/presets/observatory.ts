import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../science/errors.ts';
import type { Observatory } from '../../science/planning/observatory.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import { placeAntennas, readLayout } from '../pyuvsim/layout.ts';
import { readTelescopeConfig } from '../pyuvsim/telescope-config.ts';
import { quoted } from '../text/decode.ts';
import { TELESCOPE_PRESETS, telescopePreset } from './presets.ts';

/** With no receivers, so that noise needs the plan's own SEFD. */
function plainObservatory(telescope: Telescope): Observatory {
  return {
    name: telescope.name,
    title: telescope.name,
    telescope,
    pointing: 'steerable',
    isVlbi: false,
    elementSize: telescope.antennas[0].diameter ?? 12,
    bands: [],
    integrationSeconds: 10,
    minElevationDeg: 0,
    maxElevationDeg: 90,
    sources: [],
  };
}

/** A preset by name, or a pyuvsim layout with a telescope.yaml beside it. */
export function loadObservatory(nameOrPath: string): Observatory {
  const name = TELESCOPE_PRESETS.find((preset) => preset === nameOrPath.toLowerCase());
  if (name) {
    const { telescope, title, element } = telescopePreset(name);
    const pointing = element.kind === 'tile' ? 'phased' : 'drift';
    return { ...plainObservatory(telescope), name, title, pointing };
  }
  if (!existsSync(nameOrPath)) {
    const presets = TELESCOPE_PRESETS.join(', ');
    throw new InputError(`Expected a file or one of ${presets}, found ${quoted(nameOrPath)}.`);
  }
  const { site, name: title } = readTelescopeConfig(join(dirname(nameOrPath), 'telescope.yaml'));
  const antennas = placeAntennas(readLayout(nameOrPath), site);
  return plainObservatory({ name: title, instrument: title, site, antennas });
}
