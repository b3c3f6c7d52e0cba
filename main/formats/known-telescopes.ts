import { readFileSync } from 'node:fs';
import { installedPath } from '../../native/installation.ts';
import { type Site, siteFromGeodetic } from '../science/astrometry/site.ts';
import { DEGREE } from '../science/constants.ts';
import {
  type Antenna,
  linearFeeds,
  type Mount,
  type XOrientation,
} from '../science/telescopes/telescope.ts';
import { publishedAntennas, TELESCOPE_PRESETS } from './presets/presets.ts';
import { plainName } from './text/spelling.ts';

/** An entry of `assets/telescope-sites/sites.json`. */
export interface KnownSite {
  name: string;
  aliases?: string[];
  latitudeDeg: number;
  longitudeDeg: number;
  heightM: number;
  diameterM?: number;
  mount?: Mount;
  xOrientation?: XOrientation;
  origin: string;
}

/** What is published about a telescope, for files that leave it out. */
export interface KnownTelescope extends Pick<Antenna, 'diameter' | 'mount' | 'feeds'> {
  name: string;
  site: Site;
  /** For HERA and the MWA. */
  antennas?: Antenna[];
}

let sites: KnownSite[] | undefined;

export function knownSites(): KnownSite[] {
  const path = installedPath('assets', 'telescope-sites', 'sites.json');
  return (sites ??= JSON.parse(readFileSync(path, 'utf8')) as KnownSite[]);
}

/** Case, spaces and hyphens do not matter. */
export function knownSite(name: string): KnownSite | undefined {
  return knownSites().find((site) =>
    [site.name, ...(site.aliases ?? [])].some((known) => plainName(known) === plainName(name)),
  );
}

export function knownTelescope(name: string): KnownTelescope | undefined {
  const known = knownSite(name);
  if (!known) return undefined;
  const preset = TELESCOPE_PRESETS.find((candidate) => candidate === plainName(known.name));
  return {
    name: known.name,
    site: siteFromGeodetic(known.latitudeDeg * DEGREE, known.longitudeDeg * DEGREE, known.heightM),
    diameter: known.diameterM,
    mount: known.mount,
    feeds: known.xOrientation && linearFeeds(known.xOrientation),
    antennas: preset && publishedAntennas(preset),
  };
}
