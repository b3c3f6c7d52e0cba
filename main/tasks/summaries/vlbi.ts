import type { FileProbe } from '../../formats/files/access.ts';
import { isModelFile } from '../../formats/model-file/read.ts';
import { isoFromJd } from '../../science/astrometry/time.ts';
import type { Warn } from '../../science/errors.ts';
import { MICROARCSECOND } from '../../science/models/parts/description.ts';
import { extent } from '../../science/numerics/indices.ts';
import type { SkyPart } from '../../science/vlbi/fitting/description.ts';
import {
  isPresent,
  type Measurement,
  resolutionOf,
  stationsWithData,
} from '../../science/vlbi/observation.ts';
import { findScans } from '../../science/vlbi/preparation.ts';
import { formatFrequency, labelled, span } from '../framework/wording.ts';
import { readObservation, type TEXT_READERS, textFormatOf } from '../vlbi/observations.ts';
import { openModelFile } from '../vlbi/problem.ts';

export interface VlbiTableSummary {
  kind: 'vlbi-table';
  format: keyof typeof TEXT_READERS;
  holds: 'visibilities' | 'coherencies' | 'amplitudes' | 'closure phases';
  source: string;
  stations: string[];
  rowCount: number;
  scanCount: number;
  start: string;
  end: string;
  frequencyRange: [number, number];
  resolutionUas: number;
}

export interface ModelFileSummary {
  kind: 'fit-model';
  format: 'model-file';
  title: string | null;
  components: string[];
  parameters: string[];
  products: string[];
  instrumentTerms: string[];
}

export type VlbiSummary = VlbiTableSummary | ModelFileSummary;

function contentOf({
  triangle,
  isAmplitudeOnly,
  coherency,
}: Measurement): VlbiTableSummary['holds'] {
  if (triangle !== undefined) return 'closure phases';
  if (isAmplitudeOnly) return 'amplitudes';
  return coherency?.every(isPresent) ? 'coherencies' : 'visibilities';
}

const componentsOf = ({ kind, parts }: SkyPart): string[] => parts?.flatMap(componentsOf) ?? [kind];

function summariseModel(path: string, warn?: Warn): ModelFileSummary {
  const { model } = openModelFile(path, warn);
  return {
    kind: 'fit-model',
    format: 'model-file',
    title: model.title ?? null,
    components: model.sky.flatMap(componentsOf),
    parameters: Object.keys(model.parameters),
    products: model.data.products,
    instrumentTerms: model.instrument?.terms.map(({ kind }) => kind) ?? [],
  };
}

/** Nothing, unless the file is a model file, an EHT table or a ThemisPy file. */
export function summariseVlbi(probe: FileProbe, warn?: Warn): VlbiSummary | undefined {
  const format = textFormatOf(probe);
  if (!format) return isModelFile(probe) ? summariseModel(probe.path, warn) : undefined;
  const observation = readObservation(probe.path);
  const { measurements, source } = observation;
  const holds = contentOf(measurements[0]);
  const [start, end] = extent(measurements.map(({ timeJd }) => timeJd)).map(isoFromJd);
  return {
    kind: 'vlbi-table',
    ...{ format, holds, source, start, end },
    stations: stationsWithData(observation),
    rowCount: measurements.length / (holds === 'closure phases' ? 3 : 1),
    scanCount: findScans(observation).scans.length,
    frequencyRange: extent(measurements.map(({ frequency }) => frequency)),
    resolutionUas: resolutionOf(observation) / MICROARCSECOND,
  };
}

export function reportVlbi(summary: VlbiSummary): string {
  if (summary.kind === 'fit-model') {
    return labelled([
      ['Format', 'model file'],
      ['Title', summary.title ?? 'none'],
      ['Sky', summary.components.join(', ')],
      ['Parameters', summary.parameters.join(', ') || 'none'],
      ['Data', summary.products.join(', ')],
      ['Instrument', summary.instrumentTerms.join(' × ') || 'ideal'],
    ]);
  }
  return labelled([
    ['Format', summary.format],
    ['Source', summary.source || 'not given'],
    ['Data', `${summary.rowCount} ${summary.holds}`],
    ['Stations', summary.stations.join(', ')],
    ['Scans', `${summary.scanCount}, ${summary.start} to ${summary.end}`],
    ['Frequency', span(summary.frequencyRange, formatFrequency)],
    ['Resolution', `${summary.resolutionUas.toPrecision(3)} µas`],
  ]);
}
