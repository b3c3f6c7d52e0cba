import { InputError } from '../../science/errors.ts';
import { resolveRequest, type VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { phaseTo } from '../../science/visibilities/phase.ts';
import { FitsFile } from '../fits/file.ts';
import { earthOrientation } from '../iers/table.ts';
import type { ReaderContext, VisibilityReader } from '../visibility-reader.ts';
import { type FileSet, gatherFileSet, groupByObservation, identify } from './file-set.ts';
import { openFlagFiles } from './flags.ts';
import { findIntegrations } from './integrations.ts';
import { readMetafits } from './metafits.ts';
import { metadataOf, type Observation } from './observation.ts';
import { type MwaOptions, resolveOptions } from './options.ts';
import { sampleReader } from './samples.ts';

export type { MwaOptions };

function readObservation(
  files: FileSet,
  options: MwaOptions & ReaderContext,
  open: (path: string) => FitsFile,
): Observation {
  const warn = (message: string): void => options.warn?.(`${files.metafits}: ${message}`);
  const metafits = readMetafits(files.metafits);
  const integrations = findIntegrations(files.correlator.map(open), metafits);
  const settings = resolveOptions(options, metafits, integrations.isMwax, warn);
  const flagFiles = openFlagFiles(
    settings.useMwafFlags ? files.flags.map(open) : [],
    metafits,
    integrations,
  );
  const present = integrations.bands.map(({ channel }) => channel);
  if (present.length < metafits.coarseChannels.length) {
    warn(
      `files were found for ${present.length} of its ${metafits.coarseChannels.length} coarse channels.`,
    );
  }
  const unflagged = present.filter((channel) => !flagFiles.has(channel));
  if (unflagged.length > 0 && (options.useMwafFlags || flagFiles.size > 0)) {
    const cause = `expected an mwaf file for each coarse channel, found none for ${unflagged.join(', ')}.`;
    if (options.useMwafFlags) throw new InputError(cause, { file: files.metafits });
    warn(cause);
  }
  return { ...integrations, metafits, metafitsPath: files.metafits, settings, flagFiles };
}

/** Opens the files of one observation, or one file with those beside it. Samples are read on demand. */
export function openMwa(
  paths: string[],
  options: MwaOptions & ReaderContext = {},
): VisibilityDataset {
  const opened: FitsFile[] = [];
  const open = (path: string): FitsFile => opened[opened.push(new FitsFile(path)) - 1];
  const close = (): void => opened.forEach((file) => file.close());
  try {
    const observation = readObservation(gatherFileSet(paths), options, open);
    const metadata = metadataOf(observation);
    const readSamples = sampleReader(observation, metadata.channels.frequency);
    const dataset: VisibilityDataset = {
      metadata,
      precision: 'single',
      read: (request) => readSamples(resolveRequest(metadata, request)),
      close,
    };
    if (!observation.settings.phaseToPointing) return dataset;
    const { name, pointing } = observation.metafits;
    const target = {
      kind: 'sidereal',
      name,
      frame: 'fk5',
      epoch: 2000,
      ra: pointing.ra,
      dec: pointing.dec,
    } as const;
    return phaseTo(dataset, target, earthOrientation());
  } catch (error) {
    close();
    throw error;
  }
}

export const mwaReader: VisibilityReader<MwaOptions> = {
  format: 'mwa',
  recognises: (probe) => identify(probe) !== undefined,
  group: groupByObservation,
  open: openMwa,
};
