import { observerAt } from '../../science/astrometry/horizon.ts';
import type { Site } from '../../science/astrometry/site.ts';
import { InputError } from '../../science/errors.ts';
import { extent, indicesWhere } from '../../science/numerics/indices.ts';
import { type MockArrangement, mockSky } from '../../science/sky/mock.ts';
import { selectSources, type SkyModel } from '../../science/sky/sky-model.ts';
import { requireSkyCovers } from '../../science/sky/spectra.ts';
import { earthOrientation } from '../iers/table.ts';
import { readSky } from '../sky-formats.ts';
import type { Warn } from '../text/warn.ts';
import type { YamlValue } from '../text/yaml.ts';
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

/** A source's [frequency][I, Q, U, V], as its catalogue lists them. */
function listedStokes({ stokes, fluxTable }: SkyModel, source: number): Float64Array {
  const width = 4 * (fluxTable?.frequency.length ?? 1);
  return (fluxTable?.stokes ?? stokes).subarray(width * source, width * (source + 1));
}

const intensities = (stokes: Float64Array): Float64Array => stokes.filter((_, at) => at % 4 === 0);

/** The tests that a source must pass. Flux cuts hold at every listed frequency. */
function cutsOf(section: YamlValue): ((stokes: Float64Array) => boolean)[] {
  const [least, most] = ['min_flux', 'max_flux'].map((key) => section.get(key)?.number('janskys'));
  const dropsNan = section.get('non_nan')?.choice(['any', 'all', 'none']) ?? 'none';
  const unmeasured = (stokes: Float64Array): boolean[] =>
    Array.from(intensities(stokes), (_, entry) =>
      stokes.subarray(4 * entry, 4 * entry + 4).some(Number.isNaN),
    );
  const cuts: ((stokes: Float64Array) => boolean)[] = [];
  if (least !== undefined) cuts.push((stokes) => extent(intensities(stokes))[0] >= least);
  if (most !== undefined) cuts.push((stokes) => extent(intensities(stokes))[1] <= most);
  if (dropsNan === 'any') cuts.push((stokes) => !stokes.some(Number.isNaN));
  if (dropsNan === 'all') cuts.push((stokes) => unmeasured(stokes).includes(false));
  if (section.get('non_negative')?.boolean()) {
    cuts.push((stokes) => !intensities(stokes).some((flux) => flux < 0));
  }
  return cuts;
}

function applyCuts(sky: SkyModel, section: YamlValue): SkyModel {
  const cuts = cutsOf(section);
  if (cuts.length === 0) return sky;
  const { length } = sky.names;
  const kept = indicesWhere(length, (source) =>
    cuts.every((passes) => passes(listedStokes(sky, source))),
  );
  if (kept.length > 0) return selectSources(sky, kept);
  throw section.fault(`none of the ${length} sources passes these cuts. Loosen them.`);
}

/** A spline can bridge a missing flux. Anything else would fill the output with NaN. */
function requireFluxes(sky: SkyModel, file: string): void {
  const columns = [sky.stokes, sky.spectralIndex];
  if (sky.fluxTable?.interpolation === 'none') columns.push(sky.fluxTable.stokes);
  for (const column of columns) {
    const at = column.findIndex((value) => !Number.isFinite(value));
    if (at < 0) continue;
    const name = sky.names[Math.floor((at * sky.names.length) / column.length)];
    const advice = 'Mend it, or drop NaN fluxes with "non_nan: any" under sources.';
    throw new InputError(`the source "${name}" has a flux or index of ${column[at]}. ${advice}`, {
      file,
    });
  }
}

export function readSources(
  section: YamlValue,
  setting: SkySetting,
  context: ObsparamContext,
): SkyModel {
  const catalogue = section.require('catalog');
  if (catalogue.text().toLowerCase() === 'mock') {
    return applyCuts(readMock(section, setting, context.warn), section);
  }
  section.warnOfOtherKeys([...SHARED_KEYS, 'filetype'], context.warn);
  section.get('filetype')?.choice(['text', 'skyh5']);
  const file = linkedFile(catalogue, context);
  const sky = applyCuts(readSky(file, context.warn), section);
  requireFluxes(sky, file);
  requireSkyCovers(sky, setting.frequencies, { file });
  return sky;
}
