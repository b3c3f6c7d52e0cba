import { isBeamfits, withBeamfits } from '../../formats/beamfits/read.ts';
import { loadBeam } from '../../formats/beams/description.ts';
import type { FileProbe } from '../../formats/files/access.ts';
import { isMwaCoefficients, readCoefficients } from '../../formats/mwa-beam/coefficients.ts';
import { isImpedanceTable, readImpedances } from '../../formats/mwa-beam/impedances.ts';
import { gridReach } from '../../science/beams/grids.ts';
import { hasTotalPower } from '../../science/beams/tabulated.ts';
import { DEGREE } from '../../science/constants.ts';
import { ignoreWarnings, type Warn } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import { describeGrid } from '../beams/axes.ts';
import { measured, type MeasuredBeam, measureLines } from '../beams/measures.ts';
import { formatFrequency, labelled, span } from '../framework/wording.ts';

interface Band {
  channelCount: number;
  frequencyRange: [number, number];
}

interface TableSummary extends Band {
  kind: 'beam';
  format: 'beamfits';
  telescope: string;
  model: string;
  quantity: 'field' | 'power';
  normalisation: string;
  grid: string;
  greatestZenithAngleDeg: number;
  feeds: { name: string; angleDeg: number }[];
  polarizations: string[];
  /** At the middle frequency. Null for powers that do not add up to Stokes I. */
  measures: MeasuredBeam | null;
}

interface CoefficientSummary extends Band {
  kind: 'beam';
  format: 'mwa-fee';
  telescope: 'MWA';
  /** Of a whole tile with no delays. */
  measures: MeasuredBeam;
}

interface ImpedanceSummary extends Band {
  kind: 'impedances';
  format: 'mwa-lna-impedance';
  resistanceOhm: [number, number];
  reactanceOhm: [number, number];
}

export type BeamSummary = TableSummary | CoefficientSummary | ImpedanceSummary;

const bandOf = (frequencies: ArrayLike<number>): Band => ({
  channelCount: frequencies.length,
  frequencyRange: extent(frequencies),
});

function measuredMidBand(path: string, frequencies: Float64Array): MeasuredBeam {
  const middle = frequencies[frequencies.length >> 1];
  const beam = loadBeam({ beam: path, frequencyInterpolation: 'nearest' }, ignoreWarnings, [
    middle,
    middle,
  ]);
  return measured(beam, middle);
}

function summariseTable(path: string, warn: Warn): TableSummary {
  const header = withBeamfits(path, warn, (table) => table.header);

  return {
    kind: 'beam',
    format: 'beamfits',
    telescope: header.telescope,
    model: header.modelName,
    quantity: header.quantity,
    normalisation: header.normalisation,
    grid: describeGrid(header.grid),
    greatestZenithAngleDeg: gridReach(header.grid) / DEGREE,
    feeds: header.feeds.map(({ name, angle }) => ({ name, angleDeg: angle / DEGREE })),
    polarizations: header.polarizations,
    ...bandOf(header.frequencies),
    measures: hasTotalPower(header) ? measuredMidBand(path, header.frequencies) : null,
  };
}

/** Undefined for a file that is not a beam, nor a table of impedances. */
export function summariseBeam(
  probe: FileProbe,
  warn: Warn = ignoreWarnings,
): BeamSummary | undefined {
  const { path } = probe;
  if (isBeamfits(probe)) return summariseTable(path, warn);
  if (isMwaCoefficients(probe)) {
    const { available } = readCoefficients(path, { interpolation: 'nearest', band: [0, 0] });
    const measures = measuredMidBand(path, available);
    return { kind: 'beam', format: 'mwa-fee', telescope: 'MWA', ...bandOf(available), measures };
  }
  if (!isImpedanceTable(probe)) return undefined;
  const impedances = readImpedances(path);
  return {
    kind: 'impedances',
    format: 'mwa-lna-impedance',
    ...bandOf(impedances.map(({ frequency }) => frequency)),
    resistanceOhm: extent(impedances.map(({ resistance }) => resistance)),
    reactanceOhm: extent(impedances.map(({ reactance }) => reactance)),
  };
}

function tableLines(summary: TableSummary): [string, string][] {
  const feeds = summary.feeds.map(
    ({ name, angleDeg }) => `${name} at ${Number(angleDeg.toFixed(2))}°`,
  );
  return [
    ['Telescope', `${summary.telescope} (${summary.model})`],
    [
      'Values',
      `${[summary.quantity, ...summary.polarizations].join(' ')}, ${summary.normalisation} normalisation`,
    ],
    ['Grid', `${summary.grid}, to ${summary.greatestZenithAngleDeg.toFixed(1)}° from the zenith`],
    ['Feeds', feeds.join(', ')],
  ];
}

export function reportBeam(summary: BeamSummary): string {
  const lines: [string, string][] = [
    ['Format', summary.format],
    ...(summary.format === 'beamfits' ? tableLines(summary) : []),
    ['Channels', `${summary.channelCount}, ${span(summary.frequencyRange, formatFrequency)}`],
  ];
  if (summary.kind === 'beam')
    return labelled([...lines, ...(summary.measures ? measureLines(summary.measures) : [])]);
  const ohms = (ends: number[]): string => span(ends, (value) => `${value} Ω`);
  return labelled([
    ...lines,
    ['Resistance', ohms(summary.resistanceOhm)],
    ['Reactance', ohms(summary.reactanceOhm)],
  ]);
}
