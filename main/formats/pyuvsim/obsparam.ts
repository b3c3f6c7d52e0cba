import type { Corruptions } from '../../science/corruptions/corruptions.ts';
import { ignoreWarnings, type Warn } from '../../science/errors.ts';
import { type Observation, polarizationsOf } from '../../science/simulation/observation.ts';
import type { SkyChunks } from '../../science/sky/chunks.ts';
import type { Feed } from '../../science/telescopes/telescope.ts';
import { aipsCode, type Polarization } from '../../science/visibilities/polarization.ts';
import type { FileProbe } from '../files/access.ts';
import { decodeText } from '../text/decode.ts';
import { readYaml, type YamlValue } from '../text/yaml.ts';
import { readCorruptions } from './corruptions.ts';
import { type Filing, readFiling } from './filing.ts';
import { readInstrument } from './instrument.ts';
import { OBSERVING_KEYS, readObserving } from './observing.ts';
import { applyOrdering } from './ordering.ts';
import { keepRows, readRowChoice } from './row-choice.ts';
import { readChannels, readTimes } from './sampling.ts';
import {
  candidateBaselines,
  checkSelection,
  selectBaselines,
  selectChannels,
  selectTimes,
} from './selection.ts';
import { readSources } from './sources.ts';

export interface Obsparam {
  observation: Observation;
  /** The first is the observation's sky. */
  skyChunks: SkyChunks;
  /** The layout, telescope configuration and catalogue that it names. */
  inputs: string[];
  filing: Filing;
  corruptions?: Corruptions;
  /** Where to save the corruptions' gains, from the working folder. */
  trueGains?: string;
}

/** pyuvsim writes the last two into obsparams that it makes, and replaces them when it reads. */
const KEYS = [
  'telescope',
  'sources',
  'freq',
  'time',
  'select',
  'ordering',
  'filing',
  'polarization_array',
  'cat_name',
  'object_name',
  ...OBSERVING_KEYS,
  'corruptions',
  'config_path',
  'obs_param_file',
];

/** Each row's metadata takes about a hundred bytes of memory. */
const MOST_ROWS = 2e8;

export function isObsparam({ head }: FileProbe): boolean {
  const sections = decodeText(head)?.match(
    /^["']?(telescope|sources|freq|time|filing)["']?\s*:/gim,
  );
  return sections?.some((key) => /freq|filing/i.test(key)) === true && sections.length > 1;
}

/** Takes AIPS codes or names. */
function readPolarizations(list: YamlValue | undefined, feeds: Feed[]): Polarization[] {
  const possible = polarizationsOf(feeds);
  if (!list) return possible;
  const polarizations = list.items().map((item) => {
    const typed = item.text().toLowerCase();
    const found = possible.find((name) => name === typed || String(aipsCode(name)) === typed);
    if (found) return found;
    const choices = possible.map((name) => `${aipsCode(name)} (${name})`).join(', ');
    throw item.mismatch(`a polarization that the beams' feeds give: ${choices}`);
  });
  if (polarizations.length > 0 && new Set(polarizations).size === polarizations.length) {
    return polarizations;
  }
  throw list.fault('expected one or more polarizations, each only once.');
}

/**
 * Reads pyuvsim's description of a simulation, with the files that it names.
 *
 * @param chunkSize the most components for the observation's sky to hold
 */
export function readObsparam(
  file: string,
  warn: Warn = ignoreWarnings,
  chunkSize = Infinity,
): Obsparam {
  const obsparam = readYaml(file);
  const [telescope, sources, freq, time] = KEYS.slice(0, 4).map((key) => obsparam.require(key));
  obsparam.warnOfOtherKeys(KEYS, warn);
  const select = obsparam.get('select');
  if (select) checkSelection(select, warn);
  const context = { warn, inputs: [] };
  const channels = selectChannels(readChannels(freq, warn), select);
  const { centres, widths } = readTimes(time, warn);
  const instrument = readInstrument(telescope, channels.frequency, context);
  const candidates = candidateBaselines(instrument.telescope, obsparam);
  const rows = readRowChoice(select, centres, candidates);
  const times = selectTimes({ timeJd: centres, integrationTime: widths }, select, rows?.times);
  const baselines = selectBaselines(
    rows?.baselinesAt(times.timeJd) ?? candidates,
    instrument.telescope,
    select,
  );
  if (baselines.length * times.timeJd.length > MOST_ROWS) {
    const size = `${times.timeJd.length} times of ${baselines.length} baselines`;
    throw time.fault(`${size} are too many rows for one file. Split the times among several.`);
  }
  const setting = {
    site: instrument.telescope.site,
    firstJd: times.timeJd.reduce((a, b) => Math.min(a, b)),
    frequencies: channels.frequency,
  };
  const skyChunks = readSources(sources, setting, context, chunkSize);
  const observation = {
    ...instrument,
    ...times,
    channels,
    baselines,
    polarizations: readPolarizations(obsparam.get('polarization_array'), instrument.beams[0].feeds),
    sky: skyChunks.first,
    fieldName: (obsparam.get('object_name') ?? obsparam.get('cat_name'))?.text(),
  };
  const ordered = applyOrdering(observation, obsparam.get('ordering'), warn);
  const corruptions = obsparam.get('corruptions');
  return {
    observation: readObserving(rows ? keepRows(ordered, rows) : ordered, obsparam, warn),
    skyChunks,
    corruptions: corruptions && readCorruptions(corruptions, warn),
    trueGains: corruptions?.get('true_gains')?.text('the name of a file'),
    inputs: context.inputs,
    filing: readFiling(obsparam.get('filing'), warn),
  };
}
