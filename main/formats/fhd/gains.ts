import { siderealTimes } from '../../science/astrometry/sidereal-time.ts';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import {
  allocateGains,
  type GainBlock,
  type GainDataset,
  gainsFromBlock,
} from '../../science/gains/dataset.ts';
import type { GainMetadata, GainProvenance, SolutionTimes } from '../../science/gains/metadata.ts';
import { extent } from '../../science/numerics/indices.ts';
import type { Keyword } from '../../science/visibilities/metadata.ts';
import type { FileProbe } from '../files/access.ts';
import { isIdlSave, withIdlSave } from '../idl/save-file.ts';
import type { IdlValue } from '../idl/value.ts';
import { earthOrientation } from '../iers/table.ts';
import type { ReaderContext } from '../visibility-reader.ts';
import {
  findObservation,
  groupByObservation,
  hasGains,
  hasVisibilities,
  type Observation,
  observationsAt,
  parseFileName,
  requiredPart,
} from './files.ts';
import { antennaName, readLayout } from './layout.ts';
import { finiteNumber, readChannels, readPhaseCentre, readTimes, singleText } from './obs.ts';
import { readSettings } from './settings.ts';

export interface FhdGainOptions {
  /** The smooth gains that FHD fitted and applied, in place of each channel's own solution. */
  fitted?: boolean;
  /** Which observation, where a folder holds several. */
  observation?: string;
}

/** Keywords, as pyuvdata names them, and the fields of `cal` that they come from. */
const SOLVER_KEYWORDS = {
  AUTOSCAL: 'auto_scale',
  NVIS_CAL: 'n_vis_cal',
  TIME_AVG: 'time_avg',
  CVGTHRES: 'conv_thresh',
};
const FIT_KEYWORDS = {
  POLYFIT: 'polyfit',
  BANDPASS: 'bandpass',
  MODE_FIT: 'mode_fit',
  AMP_DEG: 'amp_degree',
  PHSE_DEG: 'phase_degree',
};

function readKeywords(cal: IdlValue, obs: IdlValue, fitted: boolean): Record<string, Keyword> {
  const keywords: Record<string, Keyword> = {};
  const delays = obs.optionalField('delays');
  if (delays) keywords.delays = `[${delays.numbers().map(Math.trunc).join(', ')}]`;
  for (const [keyword, name] of Object.entries({
    ...SOLVER_KEYWORDS,
    ...(fitted ? FIT_KEYWORDS : {}),
  })) {
    const value = cal.optionalField(name);
    if (!value) continue;
    const texts = Array.from(value.numbers(), (number) =>
      value.type === 'float32' ? singleText(number) : number,
    );
    keywords[keyword] = value.dimensions.length === 0 ? value.number() : `[${texts.join(', ')}]`;
  }
  return keywords;
}

function readProvenance(cal: IdlValue, obs: IdlValue): GainProvenance {
  const sky = cal.optionalField('skymodel');
  const galaxy = sky?.optionalField('galaxy_model');
  const hasGalaxy = galaxy?.type === 'string' ? galaxy.text() !== '' : Boolean(galaxy?.number());
  const map = sky?.optionalField('diffuse_model')?.text().split('/').at(-1);
  return {
    skyCatalogue: sky?.field('catalog_name').text(),
    sourceCount: sky?.field('n_sources').number(),
    diffuseModel: [hasGalaxy && 'gsm', map].filter(Boolean).join(' + ') || undefined,
    baselineRange: [cal.field('min_cal_baseline').number(), cal.field('max_cal_baseline').number()],
    gitOrigin: 'https://github.com/EoRImaging/FHD',
    gitHash: obs.optionalField('code_version')?.text(),
  };
}

/** One solution for all the times that were used, and a quarter of an integration either side. */
function readInterval(obs: IdlValue, longitude: number): SolutionTimes {
  const all = readTimes(obs);
  const used = obs.field('baseline_info').field('time_use').sized(all.length).numbers();
  const kept = all.filter((_, time) => used[time] > 0);
  const [first, last] = extent(kept.length > 0 ? kept : all);
  const seconds = finiteNumber(obs.field('time_res'));
  const margin = seconds / SECONDS_PER_DAY / 4;
  const timeJd = Float64Array.of((first + last) / 2);
  const rangeJd = Float64Array.of(first - margin, last + margin);
  return {
    timeJd,
    rangeJd,
    lst: siderealTimes(timeJd, longitude, earthOrientation()),
    lstRange: siderealTimes(rangeJd, longitude, earthOrientation()),
    integrationTime: Float64Array.of(seconds),
    phaseCentreId: Int32Array.of(0),
  };
}

/** FHD keeps the fitted gains, and what is left of the raw ones, as [antenna][channel] for each feed. */
function readSolutions(
  cal: IdlValue,
  obs: IdlValue,
  metadata: GainMetadata,
  fitted: boolean,
): GainBlock {
  const [antennaCount, channelCount] = [
    metadata.antennas.length,
    metadata.channels.frequency.length,
  ];
  const count = antennaCount * channelCount;
  const antennaUse = obs.field('baseline_info').field('tile_use').sized(antennaCount).numbers();
  const channelUse = obs.field('baseline_info').field('freq_use').sized(channelCount).numbers();
  const feeds = metadata.jones.map((_, term) => ({
    gains: cal.field('gain').target(term).sized(count, 'complex').numbers(),
    residuals: fitted
      ? undefined
      : cal.field('gain_residual').target(term).sized(count, 'complex').numbers(),
    convergence: cal.field('convergence').target(term).sized(count).numbers(),
  }));
  const block = allocateGains(metadata);
  feeds.forEach(({ gains, residuals, convergence }, term) => {
    for (let from = 0, to = term; from < count; from++, to += feeds.length) {
      block.values[2 * to] = gains[2 * from] + (residuals?.[2 * from] ?? 0);
      block.values[2 * to + 1] = gains[2 * from + 1] + (residuals?.[2 * from + 1] ?? 0);
      block.flags[to] = Number(
        !antennaUse[Math.floor(from / channelCount)] || !channelUse[from % channelCount],
      );
      if (block.quality) block.quality[to] = convergence[from];
    }
  });
  return block;
}

function readGains(
  observation: Observation,
  cal: IdlValue,
  obs: IdlValue,
  options: FhdGainOptions & ReaderContext,
): GainDataset {
  const { fitted = false } = options;
  const warn = (message: string): void => options.warn?.(`${observation.run}: ${message}`);
  const { telescope, keywords } = readLayout(observation, obs, warn);
  const { history, user } = readSettings(observation, warn);
  const metadata: GainMetadata = {
    telescope,
    solution: 'gain',
    antennas: Int32Array.from(telescope.antennas, ({ number }) => number),
    channels: readChannels(obs),
    wideBand: false,
    times: readInterval(obs, telescope.site.longitude),
    jones: cal.field('n_pol').number() === 1 ? ['xx'] : ['xx', 'yy'],
    convention: 'divide',
    style: 'sky',
    referenceAntennaName: antennaName(obs, cal.field('ref_antenna_name').text()),
    scale: 'Jy',
    polarizationConvention: 'sum',
    hasQuality: true,
    hasTotalQuality: false,
    phaseCentres: [readPhaseCentre(obs)],
    provenance: { ...readProvenance(cal, obs), observer: user },
    history,
    keywords: { ...keywords, ...readKeywords(cal, obs, fitted) },
  };
  return gainsFromBlock(metadata, readSolutions(cal, obs, metadata, fitted));
}

/** A `_cal.sav` file, or any part of a run that has gains and no visibilities. */
export function isFhdCalibration({ path, isFolder, head }: FileProbe): boolean {
  const part = isFolder ? undefined : parseFileName(path)?.part;
  if (!isFolder && part !== 'settings' && !isIdlSave(head)) return false;
  if (part === 'cal') return true;
  const observations = observationsAt(path, () => true);
  return observations.some(hasGains) && !observations.some(hasVisibilities);
}

export const fhdGainReader = {
  format: 'fhd-cal',
  recognises: isFhdCalibration,
  group: (paths: string[]): string[][] => groupByObservation(paths, hasGains),
  open(paths: string[], options: FhdGainOptions & ReaderContext = {}): GainDataset {
    const observation = findObservation(paths, hasGains, options.observation);
    return withIdlSave(requiredPart(observation, 'cal', 'the gains'), (calFile) =>
      withIdlSave(requiredPart(observation, 'obs', 'the times and frequencies'), (obsFile) =>
        readGains(observation, calFile.variable('cal'), obsFile.variable('obs'), options),
      ),
    );
  },
};
