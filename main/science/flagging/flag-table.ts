import type { Telescope } from '../telescopes/telescope.ts';
import type { Channels, VisibilityMetadata } from '../visibilities/metadata.ts';
import type { Polarization } from '../visibilities/polarization.ts';

export const TABLE_TYPES = ['baseline', 'antenna', 'waterfall'] as const;
export type TableType = (typeof TABLE_TYPES)[number];

/** What a UVFlag file says of its values. */
export interface FlagHeader {
  type: TableType;
  /** Flags, or a metric such as a z-score with its weights. */
  mode: 'flag' | 'metric';
  /** Early files have none. */
  telescope?: Telescope;
  /** One for each entry: a row of a baseline table, and a time of the others. */
  timeJd: Float64Array;
  lst: Float64Array;
  /** For each row of a baseline table. */
  antenna1?: Int32Array;
  antenna2?: Int32Array;
  /** The numbers along an antenna table's first axis. */
  antennas?: Int32Array;
  channels: Channels;
  /** For each place on the axis, what it stands for: several where they were collapsed into one. */
  polarizations: Polarization[][];
  label: string;
  history: string;
}

export interface Metrics {
  metric: Float64Array;
  weights: Float64Array;
  squaredWeights?: Float64Array;
}

/**
 * A header, and values on demand for a run of entries. They are [entry][channel][polarization], but
 * [antenna][channel][entry][polarization] in an antenna table.
 */
export interface FlagTable {
  readonly header: FlagHeader;
  /** In metric mode, true where the metric has no weight or is not finite. */
  readFlags(first: number, count: number): Uint8Array;
  /** In flag mode, the flags as numbers with unit weights. */
  readMetrics(first: number, count: number): Metrics;
  close(): void;
}

export function valuesPerEntry({ antennas, channels, polarizations }: FlagHeader): number {
  return (antennas?.length ?? 1) * channels.frequency.length * polarizations.length;
}

/** The header of a waterfall of flags on a dataset's channels and polarizations. */
export function waterfallHeader(
  {
    telescope,
    channels,
    polarizations,
    history,
  }: Pick<VisibilityMetadata, 'telescope' | 'channels' | 'polarizations' | 'history'>,
  { timeJd, lst }: Pick<FlagHeader, 'timeJd' | 'lst'>,
): FlagHeader {
  const separate = polarizations.map((polarization) => [polarization]);
  return {
    type: 'waterfall',
    mode: 'flag',
    telescope,
    timeJd,
    lst,
    channels,
    polarizations: separate,
    label: '',
    history,
  };
}

export function flagsOfMetrics({ metric, weights }: Metrics): Uint8Array {
  return Uint8Array.from(metric, (value, at) =>
    Number(!Number.isFinite(value) || !(weights[at] > 0)),
  );
}

export function metricsOfFlags(flags: Uint8Array): Metrics {
  return { metric: Float64Array.from(flags), weights: new Float64Array(flags.length).fill(1) };
}

export function flagTableOf(header: FlagHeader, readFlags: FlagTable['readFlags']): FlagTable {
  const readMetrics: FlagTable['readMetrics'] = (first, count) =>
    metricsOfFlags(readFlags(first, count));
  return { header, readFlags, readMetrics, close: () => undefined };
}

/** A table over flags in memory, [time][channel], that hold for every polarization. */
export function waterfallTable(header: FlagHeader, flags: Uint8Array): FlagTable {
  const width = header.channels.frequency.length;
  const collapsed = { ...header, polarizations: [header.polarizations.flat()] };
  return flagTableOf(collapsed, (first, count) =>
    flags.slice(first * width, (first + count) * width),
  );
}
