import { existsSync, readFileSync } from 'node:fs';
import { installedPath } from '../../../native/installation.ts';
import { siteFromItrf } from '../../science/astrometry/site.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import { add, norm, subtract } from '../../science/numerics/vectors.ts';
import type { Observatory } from '../../science/planning/observatory.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import { readArray } from '../layouts/read-array.ts';
import { type LayoutOptions, readTextLayout } from '../layouts/text-layout.ts';
import { quoted } from '../text/decode.ts';
import { plainName } from '../text/spelling.ts';
import { TELESCOPE_PRESETS, telescopePreset } from './presets.ts';

/** An entry of `assets/observatories/facts.json`, which an observatory's configurations share. */
interface Facts extends Omit<Observatory, 'name' | 'title' | 'telescope' | 'isVlbi'> {
  /** Titles by name. */
  presets: Record<string, string>;
  isVlbi?: boolean;
}

/** Antennas farther than this from the site see noticeably different skies. */
const VLBI_METRES = 500e3;

const asset = (name: string): string => installedPath('assets', 'observatories', name);
const allFacts = (): Facts[] => JSON.parse(readFileSync(asset('facts.json'), 'utf8')) as Facts[];

export function observatoryPresets(): { name: string; title: string }[] {
  return allFacts().flatMap(({ presets }) =>
    Object.entries(presets).map(([name, title]) => ({ name, title })),
  );
}

/** The middle of a VLBI array is nowhere in particular, so its first station stands for it. */
function fromFirstStation(telescope: Telescope): Telescope {
  const [{ position: first }] = telescope.antennas;
  const antennas = telescope.antennas.map((antenna) => ({
    ...antenna,
    position: subtract(antenna.position, first),
  }));
  return { ...telescope, site: siteFromItrf(add(telescope.site.itrf, first)), antennas };
}

function presetTelescope(name: string): Telescope {
  const simulated = TELESCOPE_PRESETS.find((preset) => preset === name);
  if (simulated) return telescopePreset(simulated).telescope;
  const { site, antennas } = readTextLayout(asset(`${name}.csv`));
  const mount = name === 'ska-low' ? 'phased' : 'alt-az';
  const label = name.toUpperCase();
  return {
    name: label,
    instrument: label,
    site,
    antennas: antennas.map((antenna) => ({ ...antenna, mount })),
  };
}

function findPreset(wanted: string): Observatory | undefined {
  for (const { presets, isVlbi = false, ...facts } of allFacts()) {
    const name = Object.keys(presets).find((known) => plainName(known) === plainName(wanted));
    if (!name) continue;
    const telescope = presetTelescope(name);
    return {
      ...facts,
      name,
      title: presets[name],
      isVlbi,
      telescope: isVlbi ? fromFirstStation(telescope) : telescope,
    };
  }
  return undefined;
}

/** A user's array. It has the receivers and limits of the observatory that it names, if it names one. */
export function observatoryOf(telescope: Telescope): Observatory {
  const isVlbi = telescope.antennas.some(({ position }) => norm(position) > VLBI_METRES);
  const [{ diameter, mount }] = telescope.antennas;
  const namesake = findPreset(telescope.name.replace(/^[EJ]?VLA$/i, 'vla-a'));
  return {
    pointing: mount === 'phased' ? 'phased' : mount === 'fixed' ? 'drift' : 'steerable',
    elementSize: diameter ?? 12,
    bands: [],
    integrationSeconds: 10,
    minElevationDeg: 0,
    maxElevationDeg: 90,
    sources: [],
    ...namesake,
    name: telescope.name,
    title: telescope.name,
    telescope: isVlbi ? fromFirstStation(telescope) : telescope,
    isVlbi,
  };
}

/** A preset by name, or the array of any layout or data file. */
export function loadObservatory(
  nameOrPath: string,
  options: LayoutOptions & { warn?: Warn } = {},
): Observatory {
  const preset = findPreset(nameOrPath);
  if (preset) return preset;
  if (existsSync(nameOrPath)) return observatoryOf(readArray(nameOrPath, options));
  const names = observatoryPresets()
    .map(({ name }) => name)
    .join(', ');
  throw new InputError(`Expected a file or one of ${names}, found ${quoted(nameOrPath)}.`);
}
