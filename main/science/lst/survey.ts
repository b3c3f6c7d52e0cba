import { InputError, type Warn } from '../errors.ts';
import { median } from '../numerics/medians.ts';
import {
  type Baseline,
  baselineAxis,
  baselineKey,
  FREQUENCY_TOLERANCE,
} from '../visibilities/axes.ts';
import type { Precision, VisibilityDataset } from '../visibilities/dataset.ts';
import { joinTelescopes } from '../visibilities/join/catalogues.ts';
import { joinPolarizations, requireSameScale } from '../visibilities/join/join.ts';
import type { Part } from '../visibilities/join/part.ts';
import { allocateRows, type Channels } from '../visibilities/metadata.ts';
import { centresWithData } from '../visibilities/phase-centres.ts';
import { type Polarization, reversedPolarization } from '../visibilities/polarization.ts';
import { type Integrations, integrationsOf } from './grid.ts';

/** The header keyword of a binned file: how many bins fill the sidereal day. */
export const BIN_COUNT_KEYWORD = 'LSTBINS';

/** All that is kept of a file between the survey and its turn to be read. */
export interface SurveyedFile extends Integrations {
  paths: string[];
  polarizations: Polarization[];
  integrationTime: number;
}

export interface Survey {
  /** By their first times. */
  files: SurveyedFile[];
  /** The earliest file's metadata with no rows, and with every file's antennas and polarizations. */
  header: Part;
  /** Ascending. One runs from the lower antenna number, unless no file has it so. */
  baselines: Baseline[];
  precision: Precision;
}

const megahertz = (hertz: number): string => `${Number((hertz / 1e6).toPrecision(12))} MHz`;

function channelDifference(found: Channels, expected: Channels): string | undefined {
  const describe = ({ frequency }: Channels): string =>
    `${frequency.length} from ${megahertz(frequency[0])} to ${megahertz(frequency[frequency.length - 1])}`;
  if (found.frequency.length !== expected.frequency.length)
    return `expected ${describe(expected)}, found ${describe(found)}`;
  for (const name of ['frequency', 'width'] as const) {
    const channel = found[name].findIndex(
      (hertz, at) => !(Math.abs(hertz - expected[name][at]) <= FREQUENCY_TOLERANCE),
    );
    if (channel < 0) continue;
    const [theirs, ours] = [expected, found].map((each) => megahertz(each[name][channel]));
    return `expected a ${name} of ${theirs} in channel ${channel}, found ${ours}`;
  }
  return undefined;
}

function requireSameChannels(part: Part, first: Part): void {
  const layoutOf = ({ channels, windowPolarizations }: Part): string =>
    windowPolarizations
      ? Array.from(channels.windowId, (id) => windowPolarizations[id]).join()
      : '';
  const difference =
    channelDifference(part.channels, first.channels) ??
    (layoutOf(part) !== layoutOf(first) && 'their windows hold different polarizations');
  if (!difference) return;
  throw new InputError(
    `its channels differ from those of ${first.label}: ${difference}. Give every night the same channels, with convert --frequency-range or --channel-order, or with average.`,
    { file: part.label },
  );
}

function requireDriftScan(part: Part): void {
  const phased = centresWithData(part).find(({ kind }) => kind !== 'unprojected');
  const place = { file: part.label };
  if (phased) {
    const cause = `expected an unprojected drift scan, found data phased to "${phased.name}". Unphase them with phase --drift.`;
    throw new InputError(cause, place);
  }
  const lst = part.rows.lst.find((value) => !Number.isFinite(value));
  if (lst !== undefined) throw new InputError(`expected sidereal times, found ${lst}.`, place);
}

/** Takes in files one at a time, in any order, and refuses those that cannot be binned together. */
export class Surveyor {
  readonly #files: SurveyedFile[] = [];
  readonly #baselines = new Map<number, Baseline>();
  readonly #warn: Warn;
  #header?: Part;
  #startJd = Infinity;
  #precision: Precision = 'single';
  #hasBinnedFile = false;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  add(paths: string[], { metadata, precision }: VisibilityDataset): void {
    const part: Part = { ...metadata, label: paths[0] };
    requireDriftScan(part);
    const { timeJd, lst } = integrationsOf(part.rows);
    this.#joinHeader({ ...part, rows: allocateRows(0), equalization: undefined }, timeJd[0]);
    for (const pair of baselineAxis(part.rows).values)
      this.#baselines.set(baselineKey(...pair), pair);
    if (precision === 'double') this.#precision = precision;
    if (BIN_COUNT_KEYWORD in part.keywords && !this.#hasBinnedFile) {
      this.#hasBinnedFile = true;
      this.#warn(`${part.label} is binned already, and is taken as a night's data.`);
    }
    const integrationTime = median(part.rows.integrationTime);
    this.#files.push({ paths, timeJd, lst, polarizations: part.polarizations, integrationTime });
  }

  #joinHeader(part: Part, startJd: number): void {
    const known = this.#header ?? part;
    requireSameChannels(part, known);
    requireSameScale([known, part]);
    const parts = startJd < this.#startJd ? [part, known] : [known, part];
    this.#startJd = Math.min(startJd, this.#startJd);
    this.#header = {
      ...parts[0],
      telescope: joinTelescopes(parts),
      polarizationConvention: known.polarizationConvention ?? part.polarizationConvention,
    };
  }

  finish(): Survey {
    const header = this.#header;
    if (!header) throw new InputError('Expected files to bin, found none.');
    const files = this.#files.toSorted(
      (a, b) => a.timeJd[0] - b.timeJd[0] || a.paths[0].localeCompare(b.paths[0]),
    );
    const baselines = [...this.#baselines.values()]
      .filter(
        ([first, second]) => first <= second || !this.#baselines.has(baselineKey(second, first)),
      )
      .sort((a, b) => baselineKey(...a) - baselineKey(...b));
    const held = joinPolarizations(files);
    const isAnyReversed = baselines.length < this.#baselines.size;
    const reversed = isAnyReversed ? held.map(reversedPolarization) : [];
    const byWindow = Object.values(header.windowPolarizations ?? {});
    if (isAnyReversed && byWindow.some((name) => name !== reversedPolarization(name))) {
      throw new InputError(
        'These files keep cross-hand polarizations in windows of their own, and store some baselines both ways round. Conjugate them all the same way first.',
      );
    }
    const polarizations = joinPolarizations([{ polarizations: held }, { polarizations: reversed }]);
    const antennas = header.telescope.antennas.toSorted((a, b) => a.number - b.number);
    const telescope = { ...header.telescope, antennas };
    const precision = this.#precision;
    return { files, header: { ...header, telescope, polarizations }, baselines, precision };
  }
}
