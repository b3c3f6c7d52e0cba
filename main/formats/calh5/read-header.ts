import { isUsableJd } from '../../science/astrometry/time.ts';
import type { GainShape } from '../../science/gains/dataset.ts';
import {
  type GainMetadata,
  type GainProvenance,
  isJonesTerm,
  type JonesTerm,
  type SolutionTimes,
} from '../../science/gains/metadata.ts';
import { timesAt, timesOver } from '../../science/gains/times.ts';
import type { Channels } from '../../science/visibilities/metadata.ts';
import { polarizationFromAipsCode } from '../../science/visibilities/polarization.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import { readKeywords } from '../hdf5/values.ts';
import { earthOrientation } from '../iers/table.ts';
import { readPhaseCentres } from '../uvh5/phase-centres.ts';
import { requireShape } from '../uvh5/shapes.ts';
import { readTelescope } from '../uvh5/telescope.ts';

/** The header's datasets, each checked against the shape of the data. */
function arraysOf(file: Hdf5File): {
  has(name: string): boolean;
  floats(name: string, ...shape: number[]): Float64Array;
  integers(name: string, length: number): Int32Array;
} {
  const checked = (name: string, shape: number[]): string => {
    requireShape(file, `Header/${name}`, 'to match the data', shape);
    return `Header/${name}`;
  };
  return {
    has: (name) => file.hasValue(`Header/${name}`),
    floats: (name, ...shape) => file.readFloats(checked(name, shape)),
    integers: (name, length) => file.readIntegers(checked(name, [length])),
  };
}

export function readChoice<T extends string>(
  file: Hdf5File,
  name: string,
  choices: readonly T[],
): T {
  const text = file.readString(`Header/${name}`);
  const choice = choices.find((known) => known === text.toLowerCase());
  if (choice) return choice;
  throw file.fault(`Header/${name}`, `expected ${choices.join(' or ')}, found "${text}".`);
}

function readTimes(file: Hdf5File, count: number, longitude: number): SolutionTimes {
  const { has, floats, integers } = arraysOf(file);
  const isRange = has('time_range') && !has('time_array');
  const jds = isRange ? floats('time_range', count, 2) : floats('time_array', count);
  const wrong = jds.find((jd) => !isUsableJd(jd));
  if (wrong !== undefined) {
    const cause = `expected Julian dates from 1900 to 2099, found ${wrong}.`;
    throw file.fault(isRange ? 'Header/time_range' : 'Header/time_array', cause);
  }
  const times = (isRange ? timesOver : timesAt)(
    jds,
    floats('integration_time', count),
    longitude,
    earthOrientation(),
  );
  const optional = (name: string): Int32Array | undefined =>
    has(name) ? integers(name, count) : undefined;
  return {
    ...times,
    lst: has('lst_array') ? floats('lst_array', count) : times.lst,
    lstRange: isRange && has('lst_range') ? floats('lst_range', count, 2) : times.lstRange,
    referenceAntenna: optional('ref_antenna_array'),
    phaseCentreId: optional('phase_center_id_array'),
    scanNumber: optional('scan_number_array'),
  };
}

function readChannels(file: Hdf5File, count: number, wideBand: boolean): Channels {
  const { has, floats, integers } = arraysOf(file);
  if (wideBand) {
    const windowId = integers('spw_array', count);
    const ends = floats('freq_range', count, 2);
    return {
      frequency: Float64Array.from(
        windowId,
        (_, band) => (ends[2 * band] + ends[2 * band + 1]) / 2,
      ),
      width: Float64Array.from(windowId, (_, band) =>
        Math.abs(ends[2 * band + 1] - ends[2 * band]),
      ),
      windowId,
    };
  }
  return {
    frequency: floats('freq_array', count),
    width: floats('channel_width', count).map(Math.abs),
    windowId: has('flex_spw_id_array')
      ? integers('flex_spw_id_array', count)
      : new Int32Array(count).fill(file.readIntegers('Header/spw_array')[0]),
  };
}

function readJones(file: Hdf5File, count: number): Pick<GainMetadata, 'jones' | 'windowJones'> {
  const { has, integers } = arraysOf(file);
  const terms = (name: string, length: number): JonesTerm[] =>
    Array.from(integers(name, length), (code) => {
      const term = polarizationFromAipsCode(code);
      if (term && isJonesTerm(term)) return term;
      throw file.fault(`Header/${name}`, `expected Jones terms from -8 to -1, found ${code}.`);
    });
  if (count !== 1 || !has('flex_jones_array')) return { jones: terms('jones_array', count) };
  const windowIds = [...file.readIntegers('Header/spw_array')];
  const byWindow = terms('flex_jones_array', windowIds.length);
  return {
    jones: byWindow.slice(0, 1),
    windowJones: Object.fromEntries(windowIds.map((id, index) => [id, byWindow[index]])),
  };
}

function readProvenance(file: Hdf5File): GainProvenance {
  const { has, floats } = arraysOf(file);
  const range = has('baseline_range') ? floats('baseline_range', 2) : undefined;
  return {
    skyCatalogue: file.optionalString('Header/sky_catalog'),
    sourceCount: file.optionalNumber('Header/Nsources'),
    diffuseModel: file.optionalString('Header/diffuse_model'),
    baselineRange: range && [range[0], range[1]],
    observer: file.optionalString('Header/observer'),
    gitOrigin: file.optionalString('Header/git_origin_cal'),
    gitHash: file.optionalString('Header/git_hash_cal'),
  };
}

export function readHeader(
  file: Hdf5File,
  solution: GainMetadata['solution'],
  shape: GainShape,
): GainMetadata {
  const telescope = readTelescope(file);
  const wideBand = solution === 'delay' || file.readNumber('Header/wide_band') !== 0;
  const convention = file.optionalString('Header/pol_convention');
  return {
    telescope,
    solution,
    antennas: arraysOf(file).integers('ant_array', shape.antennaCount),
    channels: readChannels(file, shape.channelCount, wideBand),
    wideBand,
    times: readTimes(file, shape.timeCount, telescope.site.longitude),
    ...readJones(file, shape.jonesCount),
    convention: readChoice(file, 'gain_convention', ['divide', 'multiply']),
    style: readChoice(file, 'cal_style', ['sky', 'redundant']),
    referenceAntennaName: file.optionalString('Header/ref_antenna_name'),
    scale: file.optionalString('Header/gain_scale'),
    polarizationConvention: convention === 'sum' || convention === 'avg' ? convention : undefined,
    hasQuality: file.hasValue('Data/qualities'),
    hasTotalQuality: file.hasValue('Data/total_qualities'),
    phaseCentres: file.has('Header/phase_center_catalog') ? readPhaseCentres(file) : undefined,
    provenance: readProvenance(file),
    history: file.optionalString('Header/history') ?? '',
    keywords: readKeywords(file, 'Header/extra_keywords'),
  };
}
