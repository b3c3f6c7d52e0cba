import { observerAt } from '../../science/astrometry/horizon.ts';
import type { Site } from '../../science/astrometry/site.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import { inOneChunk, type SkyChunks, skyInChunks } from '../../science/sky/chunks.ts';
import {
  collectSky,
  type Component,
  componentsOf,
  entriesOf,
  isMeasured,
} from '../../science/sky/component.ts';
import { type MockArrangement, mockSky } from '../../science/sky/mock.ts';
import type { SkyModel } from '../../science/sky/sky-model.ts';
import { requireSkyCovers } from '../../science/sky/spectra.ts';
import { earthOrientation } from '../iers/table.ts';
import { readComponents } from '../sky-formats.ts';
import type { YamlValue } from '../text/yaml.ts';
import { CATALOGUE_KEYS, catalogueOptions } from './catalogue-options.ts';
import { linkedFile, type ObsparamContext } from './linked-files.ts';
import { requireDates } from './sampling.ts';
import { readLocation } from './telescope-config.ts';

/** Where, when and at which frequencies the sky is wanted. */
export interface SkySetting {
  site: Site;
  firstJd: number;
  frequencies: Float64Array;
}

/** `horizon_buffer` only pads pyuvsim's first guess at what is up. The horizon itself is exact. */
const SHARED_KEYS = [
  'catalog',
  'min_flux',
  'max_flux',
  'non_nan',
  'non_negative',
  'horizon_buffer',
];

const MOCK_KEYS: Record<MockArrangement, string[]> = {
  zenith: ['Nsrcs'],
  'off-zenith': ['alt'],
  triangle: ['alt'],
  cross: [],
  'long-line': ['Nsrcs', 'min_alt'],
  hera_text: [],
  random: ['Nsrcs', 'min_alt', 'rseed'],
};

const LARGEST_MOCK = 1e7;

function readMock(section: YamlValue, { site, firstJd }: SkySetting, warn: Warn): SkyModel {
  const arrangement = section
    .require('mock_arrangement')
    .choice(Object.keys(MOCK_KEYS) as MockArrangement[]);
  const keys = MOCK_KEYS[arrangement];
  section.warnOfOtherKeys(
    [...SHARED_KEYS, 'mock_arrangement', 'time', 'array_location', ...keys],
    warn,
  );
  const option = (key: string): YamlValue | undefined =>
    keys.includes(key) ? section.get(key) : undefined;
  const elevation = (key: string): number | undefined =>
    option(key)?.number('an elevation in degrees', (degrees) => Math.abs(degrees) <= 90);
  const whole = (key: string, least: number, most: number): number | undefined =>
    option(key)?.number(
      `a whole number from ${least} to ${most}`,
      (value) => Number.isInteger(value) && value >= least && value <= most,
    );
  const altitude = option('alt');
  if (altitude) warn(altitude.remark('this is used here, though pyuvsim 1.4 passes over it.'));
  const [time, location] = [section.get('time'), section.get('array_location')];
  const jd = time?.number('a Julian date') ?? firstJd;
  requireDates([jd], time ?? section);
  const observer = observerAt(location ? readLocation(location) : site, jd, earthOrientation());
  return mockSky(arrangement, observer, {
    count: whole('Nsrcs', 1, LARGEST_MOCK),
    elevationDeg: elevation('alt'),
    minElevationDeg: elevation('min_alt'),
    seed: whole('rseed', 0, 2 ** 32 - 1),
  });
}

/** The tests that a component's [ν, I, Q, U, V] must pass. Flux cuts hold at every frequency. */
function cutsOf(section: YamlValue): ((entries: number[][]) => boolean)[] {
  const [least, most] = ['min_flux', 'max_flux'].map((key) => section.get(key)?.number('janskys'));
  const dropsNan = section.get('non_nan')?.choice(['any', 'all', 'none']) ?? 'none';
  const isWhole = (entry: number[]): boolean => !entry.some(Number.isNaN);
  const cuts: ((entries: number[][]) => boolean)[] = [];
  if (least !== undefined) cuts.push((entries) => !entries.some(([, flux]) => flux < least));
  if (most !== undefined) cuts.push((entries) => !entries.some(([, flux]) => flux > most));
  if (dropsNan === 'any') cuts.push((entries) => entries.every(isWhole));
  if (dropsNan === 'all') cuts.push((entries) => entries.some(isWhole));
  if (section.get('non_negative')?.boolean()) {
    cuts.push((entries) => !entries.some(([, flux]) => flux < 0));
  }
  return cuts;
}

function* passing(
  components: Iterable<Component>,
  section: YamlValue,
  file: string,
): Generator<Component> {
  const cuts = cutsOf(section);
  let [count, kept] = [0, 0];
  for (const component of components) {
    count++;
    if (cuts.length > 0) {
      const entries = entriesOf(component);
      const hasNoIndex = Number.isNaN(component.spectralIndex) && section.get('non_nan');
      if (hasNoIndex || !cuts.every((passes) => passes(entries))) continue;
    }
    if (!isMeasured(component)) {
      const advice = 'Mend it, or drop NaN fluxes with "non_nan: any" under sources.';
      const cause = `the source "${component.name}" has a flux or index of NaN or infinity. ${advice}`;
      throw new InputError(cause, { file });
    }
    kept++;
    yield component;
  }
  if (kept === 0)
    throw section.fault(`none of the ${count} sources passes these cuts. Loosen them.`);
}

/** @param chunkSize the most components to hold at once */
export function readSources(
  section: YamlValue,
  setting: SkySetting,
  context: ObsparamContext,
  chunkSize: number,
): SkyChunks {
  const catalogue = section.require('catalog');
  if (catalogue.text().toLowerCase() === 'mock') {
    const mock = readMock(section, setting, context.warn);
    return inOneChunk(collectSky(passing(componentsOf(mock), section, section.place.file)));
  }
  section.warnOfOtherKeys([...SHARED_KEYS, ...CATALOGUE_KEYS], context.warn);
  const [file, options] = [linkedFile(catalogue, context), catalogueOptions(section)];
  return skyInChunks(
    (isAgain) =>
      passing(readComponents(file, isAgain ? undefined : context.warn, options), section, file),
    chunkSize,
    (chunk) => requireSkyCovers(chunk, setting.frequencies, { file }),
  );
}
