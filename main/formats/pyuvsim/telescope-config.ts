import { type Site, siteFromGeodetic } from '../../science/astrometry/site.ts';
import type { Beam } from '../../science/beams/beam.ts';
import type { Interval } from '../../science/beams/spectral-axis.ts';
import { DEGREE } from '../../science/constants.ts';
import { ignoreWarnings, type Warn } from '../../science/errors.ts';
import type { Instrument } from '../../science/simulation/observation.ts';
import { openedFiles } from '../beams/files.ts';
import type { FileProbe } from '../files/access.ts';
import { decodeText } from '../text/decode.ts';
import { parseNumber } from '../text/numbers.ts';
import { readYaml, type YamlValue } from '../text/yaml.ts';
import { readBeam, yamlFloat } from './beams.ts';
import { formatBeams } from './write-beams.ts';

export interface TelescopeConfig {
  name: string;
  site: Site;
  /** By the BeamID of a layout. */
  beams: Map<number, Beam>;
}

export const SITE_KEYS = ['telescope_name', 'telescope_location', 'world'];

/** `Nants` repeats the layout. The last three tune beam files, and mean nothing to analytic beams. */
const KEYS = [
  ...SITE_KEYS,
  'beam_paths',
  'sigma',
  'diameter',
  'Nants',
  'freq_interp_kind',
  'spline_interp_opts',
  'select',
];

/** Reads `(latitude, longitude, height)` in degrees and metres, as text or as a list. */
export function readLocation(location: YamlValue): Site {
  const expected = '(latitude, longitude, height) in degrees and metres';
  const values =
    location.kind === 'list'
      ? location.items().map((item) => item.number(expected))
      : location
          .text(expected)
          .replace(/^[([]|[)\]]$/g, '')
          .split(',')
          .map((part) => parseNumber(part.trim()) ?? NaN);
  const limits = [90, 360, 1e5];
  if (values.length !== 3 || !values.every((value, part) => Math.abs(value) <= limits[part])) {
    throw location.mismatch(expected);
  }
  return siteFromGeodetic(values[0] * DEGREE, values[1] * DEGREE, values[2]);
}

/** The keys that a telescope configuration and an obsparam's `telescope` section share. */
export function readNameAndSite(section: YamlValue): Omit<TelescopeConfig, 'beams'> {
  section.get('world')?.choice(['earth'], 'earth, the only world that can be simulated');
  return {
    name: section.require('telescope_name').text(),
    site: readLocation(section.require('telescope_location')),
  };
}

export function isTelescopeConfig({ head }: FileProbe): boolean {
  return /^["']?beam_paths["']?\s*:/im.test(decodeText(head) ?? '');
}

/** @param band only what is needed within this is read from beam files */
export function readTelescopeConfig(
  file: string,
  warn: Warn = ignoreWarnings,
  band?: Interval,
): TelescopeConfig {
  const configuration = readYaml(file);
  const context = { configuration, warn, band, ...openedFiles() };
  const beams = new Map<number, Beam>();
  const feedNames = ({ feeds }: Beam): string => feeds.map(({ name }) => name).join(', ');
  for (const [key, entry] of configuration.require('beam_paths').entries()) {
    if (!/^\d+$/.test(key)) throw entry.fault('expected a BeamID, a whole number, as the key.');
    const beam = readBeam(entry, context);
    const [first = beam] = beams.values();
    if (feedNames(first) !== feedNames(beam)) {
      const feeds = `the feeds ${feedNames(first)}, as the first beam has`;
      throw entry.fault(`expected ${feeds}, found ${feedNames(beam)}.`);
    }
    beams.set(Number(key), beam);
  }
  configuration.warnOfOtherKeys(KEYS, warn);
  return { ...readNameAndSite(configuration), beams };
}

export function formatTelescopeConfig({ telescope, beams }: Instrument): string {
  const { latitude, longitude, height } = telescope.site;
  const location = [latitude / DEGREE, longitude / DEGREE, height].map(yamlFloat);
  return [
    `telescope_name: ${JSON.stringify(telescope.name)}`,
    `telescope_location: (${location.join(', ')})`,
    ...formatBeams(beams),
    '',
  ].join('\n');
}
