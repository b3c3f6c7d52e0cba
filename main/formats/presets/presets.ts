import { installedPath } from '../../../native/installation.ts';
import { type Site, siteFromGeodetic } from '../../science/astrometry/site.ts';
import { type Beam, standardBeam } from '../../science/beams/beam.ts';
import { DEGREE } from '../../science/constants.ts';
import { fitBeams, type Instrument, type Sampling } from '../../science/simulation/observation.ts';
import { collectSky } from '../../science/sky/component.ts';
import type { SkyModel } from '../../science/sky/sky-model.ts';
import type { Antenna } from '../../science/telescopes/telescope.ts';
import { readTextCatalogue } from '../pyuvsim/catalogue.ts';
import { type LayoutEntry, placeAntennas, readLayout } from '../pyuvsim/layout.ts';

export const TELESCOPE_PRESETS = ['hera', 'mwa'] as const;
export type TelescopePresetName = (typeof TELESCOPE_PRESETS)[number];

export const SKY_PRESETS = ['bright'] as const;
export type SkyPresetName = (typeof SKY_PRESETS)[number];

interface Description {
  title: string;
  /** A dish's diameter or a tile's side, in metres. */
  element: { kind: 'dish' | 'tile'; size: number };
  /** A typical band and integration. */
  sampling: Omit<Sampling, 'startJd' | 'timeCount'>;
}

export interface TelescopePreset extends Instrument, Description {
  name: TelescopePresetName;
}

interface Facts extends Description {
  /** Latitude and longitude in degrees, and height. */
  location: [number, number, number];
  beam: Beam;
}

/** See assets/telescopes/ORIGIN.md. */
const TELESCOPES: Record<TelescopePresetName, Facts> = {
  hera: {
    title: 'Hydrogen Epoch of Reionization Array',
    location: [-30.72152612068925, 21.42830382686301, 1051.69],
    element: { kind: 'dish', size: 14 },
    beam: standardBeam({ kind: 'airy', diameter: 14 }),
    sampling: {
      startFrequency: 100e6,
      channelCount: 64,
      channelWidth: 1.5625e6,
      integrationTime: 10,
    },
  },
  mwa: {
    title: 'Murchison Widefield Array, phase I',
    location: [-26.703319405555554, 116.67081523611111, 377.827],
    element: { kind: 'tile', size: 4.4 },
    beam: standardBeam({ kind: 'airy', diameter: 4.4 }, 'phased'),
    sampling: {
      startFrequency: 167.68e6,
      channelCount: 24,
      channelWidth: 1.28e6,
      integrationTime: 8,
    },
  },
};

export function presetSite(name: TelescopePresetName): Site {
  const [latitude, longitude, height] = TELESCOPES[name].location;
  return siteFromGeodetic(latitude * DEGREE, longitude * DEGREE, height);
}

const publishedLayout = (name: TelescopePresetName): LayoutEntry[] =>
  readLayout(installedPath('assets', 'telescopes', `${name}.csv`));

/** Every antenna that the telescope has had, where pyuvdata puts it. */
export function publishedAntennas(name: TelescopePresetName): Antenna[] {
  return placeAntennas(publishedLayout(name), presetSite(name));
}

/** The MWA's list goes on to later phases, and measures up from sea level instead of the site. */
function firstMwaTiles({ height }: Site): LayoutEntry[] {
  return publishedLayout('mwa')
    .filter(({ name }) => name.startsWith('Tile'))
    .map(({ eastNorthUp: [east, north, up], ...tile }) => ({
      ...tile,
      eastNorthUp: [east, north, up - height],
    }));
}

export function telescopePreset(name: TelescopePresetName): TelescopePreset {
  const { title, element, sampling, beam } = structuredClone(TELESCOPES[name]);
  const site = presetSite(name);
  const layout = name === 'mwa' ? firstMwaTiles(site) : publishedLayout(name);
  const antennas = placeAntennas(layout, site).map((antenna) => ({
    ...antenna,
    diameter: element.size,
  }));
  const telescope = { name: name.toUpperCase(), instrument: name.toUpperCase(), site, antennas };
  return { name, title, element, sampling, ...fitBeams(telescope, [beam]) };
}

export function skyPreset(name: SkyPresetName): SkyModel {
  return collectSky(
    readTextCatalogue(installedPath('assets', 'skies', `${name}.txt`), { warn: () => undefined }),
  );
}
