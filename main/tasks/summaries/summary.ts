import { type FileProbe, probeFile } from '../../formats/files/access.ts';
import { openGains } from '../../formats/gain-formats.ts';
import { groupByObservation, isMetafits } from '../../formats/mwa/file-set.ts';
import { ifRecognised } from '../../formats/sources.ts';
import { isUvflag } from '../../formats/uvflag/read.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import { type ArraySummary, reportArray, summariseArray } from './array.ts';
import { type BeamSummary, reportBeam, summariseBeam } from './beam.ts';
import { type FlagSummary, reportFlags, summariseFlags } from './flags.ts';
import { type GainSummary, reportGains, summariseGains } from './gains.ts';
import { type ImageSummary, reportImage, summariseImage } from './image.ts';
import { type PipelineSummary, reportPipeline, summarisePipeline } from './pipeline.ts';
import { type PlanSummary, reportPlan, summarisePlan } from './plan.ts';
import {
  reportSimulationInput,
  type SimulationInputSummary,
  summariseSimulationInput,
} from './simulation-inputs.ts';
import { reportSpectrum, type SpectrumSummary, summariseSpectrum } from './spectrum.ts';
import {
  reportVisibilities,
  summariseVisibilities,
  type VisibilitySummary,
} from './visibilities.ts';
import { reportVlbi, summariseVlbi, type VlbiSummary } from './vlbi.ts';

/** What a file is and holds, by its `kind`. */
export type FileSummary =
  | VisibilitySummary
  | GainSummary
  | FlagSummary
  | BeamSummary
  | ArraySummary
  | ImageSummary
  | PipelineSummary
  | PlanSummary
  | SpectrumSummary
  | VlbiSummary
  | SimulationInputSummary;

/** The metadata of a dataset, which outlive its open files, if the paths are of that sort. */
function described<Dataset extends { close(): void }>(open: () => Dataset): Dataset | undefined {
  const dataset = ifRecognised(open);
  dataset?.close();
  return dataset;
}

function summariseDataset(paths: string[], warn?: Warn): FileSummary | undefined {
  const visibilities = described(() => openVisibilities(paths, { warn }));
  if (visibilities) return summariseVisibilities(visibilities.format, visibilities.metadata);
  const gains = described(() => openGains(paths, { warn }));
  return gains && summariseGains(gains.format, gains.metadata);
}

/** With no correlator files beside it, a metafits describes only an array. */
function isLoneMetafits([path, ...others]: string[]): boolean {
  return (
    others.length === 0 && isMetafits(probeFile(path)) && groupByObservation([path]).length === 0
  );
}

/** Each gives nothing for a file that is not of its kind. Those that guess from text come last. */
const RECOGNISERS: ((probe: FileProbe, warn?: Warn) => FileSummary | undefined)[] = [
  (probe) => (isUvflag(probe) ? summariseFlags(probe.path) : undefined),
  (probe) => (isMetafits(probe) ? summariseArray(probe) : undefined),
  summarisePipeline,
  summariseVlbi,
  summarisePlan,
  summariseSpectrum,
  summariseBeam,
  summariseImage,
  summariseSimulationInput,
  summariseArray,
];

function summariseLoneFile(probe: FileProbe, warn?: Warn): FileSummary | undefined {
  for (const recognise of RECOGNISERS) {
    const summary = recognise(probe, warn);
    if (summary) return summary;
  }
  return undefined;
}

/** Several paths, or a folder of them, are summarised as the one dataset that they make. */
export function summariseFile(given: string | string[], warn?: Warn): FileSummary {
  const paths = [given].flat();
  const dataset = isLoneMetafits(paths) ? undefined : summariseDataset(paths, warn);
  if (dataset) return dataset;
  if (paths.length > 1) {
    throw new InputError(
      'Expected files that are all visibilities or all gains. Give others one at a time.',
    );
  }
  const probe = probeFile(paths[0]);
  const summary = probe.isFolder ? undefined : summariseLoneFile(probe, warn);
  if (summary) return summary;
  const cause = probe.isFolder
    ? 'found no visibilities or gains in this folder.'
    : 'this is not in any format that Fringeworks reads.';
  throw new InputError(cause, { file: probe.path });
}

export function reportSummary(summary: FileSummary): string {
  if ('image' in summary) return reportImage(summary);
  switch (summary.kind) {
    case 'visibilities':
      return reportVisibilities(summary);
    case 'gains':
      return reportGains(summary);
    case 'flags':
      return reportFlags(summary);
    case 'beam':
    case 'impedances':
      return reportBeam(summary);
    case 'array':
      return reportArray(summary);
    case 'delay-spectrum':
      return reportSpectrum(summary);
    case 'pipeline':
      return reportPipeline(summary);
    case 'plan':
      return reportPlan(summary);
    case 'vlbi-table':
    case 'fit-model':
      return reportVlbi(summary);
    default:
      return reportSimulationInput(summary);
  }
}
