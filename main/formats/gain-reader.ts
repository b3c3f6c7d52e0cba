import { InputError, type Place, type Warn } from '../science/errors.ts';
import type { GainDataset } from '../science/gains/dataset.ts';
import type { GainMetadata } from '../science/gains/metadata.ts';
import { type Feed, linearFeeds } from '../science/telescopes/telescope.ts';
import type { ProgressCallback } from '../science/visibilities/dataset.ts';
import type { ReaderContext, VisibilityReader } from './visibility-reader.ts';

export interface GainReader<Options = object> extends Omit<VisibilityReader, 'open'> {
  /** Reads the metadata of one path, or of one group. */
  open(paths: string[], options: Options & ReaderContext): GainDataset;
}

/** Streams gains to a path, which is a temporary name with no telling extension. */
export type GainWriter = (
  gains: GainDataset,
  path: string,
  progress?: ProgressCallback,
  warn?: Warn,
) => void;

/** False in a file whose feeds are stand-ins. */
const FEEDS_ARE_KNOWN = 'HASFEED';

const CIRCULAR_FEEDS: Feed[] = [
  { name: 'r', angle: 0 },
  { name: 'l', angle: 0 },
];

/** calfits and calh5 must give the feeds, and for sky calibration a reference and a catalogue. */
export function withRequiredFields(given: GainMetadata, warn: Warn): GainMetadata {
  const metadata = { ...given };
  const { telescope, provenance, jones, keywords } = given;
  if (given.style === 'sky') {
    metadata.referenceAntennaName ??= 'unknown';
    metadata.provenance = { ...provenance, skyCatalogue: provenance.skyCatalogue ?? 'unknown' };
  }
  if (telescope.antennas.every(({ feeds }) => feeds)) return metadata;
  const isCircular = /[rl]/.test(jones[0]);
  const feeds = isCircular ? CIRCULAR_FEEDS : linearFeeds('east');
  warn(
    `The feeds' angles are unknown but the format needs them, so other programs will find ${isCircular ? 'zeros' : 'x pointing east'}.`,
  );
  return {
    ...metadata,
    telescope: {
      ...telescope,
      antennas: telescope.antennas.map((antenna) => ({ ...antenna, feeds })),
    },
    keywords: { ...keywords, [FEEDS_ARE_KNOWN]: false },
  };
}

/**
 * Checks that the solved antennas are the telescope's, and forgets stand-in feeds.
 *
 * @param place where the file lists the solved antennas
 */
export function acceptGainMetadata(metadata: GainMetadata, place: Place): GainMetadata {
  const { telescope } = metadata;
  const unsolved = new Set(telescope.antennas.map(({ number }) => number));
  const stranger = metadata.antennas.find((number) => !unsolved.delete(number));
  if (stranger !== undefined) {
    throw new InputError(
      `antenna ${stranger} is listed twice, or is not one of the telescope's.`,
      place,
    );
  }
  const { [FEEDS_ARE_KNOWN]: feedsAreKnown, ...keywords } = metadata.keywords;
  if (feedsAreKnown !== false) return metadata;
  const antennas = telescope.antennas.map((antenna) => ({ ...antenna, feeds: undefined }));
  return { ...metadata, telescope: { ...telescope, antennas }, keywords };
}
