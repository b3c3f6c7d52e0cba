import type { Warn } from '../../science/errors.ts';
import {
  allocateBlock,
  resolveRequest,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import type { FileProbe } from '../files/access.ts';
import { FitsFile, type Hdu, peekHeader } from '../fits/file.ts';
import { type GroupLayout, readGroupLayout } from '../fits/groups.ts';
import { correctFlippedUvw } from '../flipped-uvw.ts';
import type { ReaderContext, VisibilityReader } from '../visibility-reader.ts';
import { readDataAxes } from './axes.ts';
import { readMetadata } from './read-header.ts';
import { readSamples, type Storage } from './samples.ts';

/** AIPS's FITAB marks visibilities in a binary table with this NAXIS1. */
const TABLE_FORM_MARK = 777777701;

function isUvfits(probe: FileProbe): boolean {
  const header = peekHeader(probe);
  const length = header?.get('NAXIS1');
  return header?.get('GROUPS') === true || length === 0 || length === TABLE_FORM_MARK;
}

function readLayout(primary: Hdu): GroupLayout {
  const { header, axes, file } = primary;
  if (axes[0] === TABLE_FORM_MARK || (primary.kind !== 'groups' && file.find('UV_DATA'))) {
    const form = axes[0] === TABLE_FORM_MARK ? "AIPS's table form (FITAB)" : 'FITS-IDI';
    const remedy = "Write it again with AIPS's FITTP or CASA's exportuvfits.";
    throw header.fault(`expected UVFITS with random groups, found ${form}. ${remedy}`);
  }
  const layout = readGroupLayout(primary);
  if (layout.groupCount > 0) return layout;
  throw header.fault('expected visibilities, found none.', 'keyword GCOUNT');
}

function datasetOf(file: FitsFile, warn: Warn): VisibilityDataset {
  const hdu = file.primary;
  const layout = readLayout(hdu);
  const axes = readDataAxes(hdu.header, layout);
  const metadata = readMetadata(hdu, layout, axes, warn);
  const storage: Storage = { hdu, layout, axes };
  const precision = layout.bitpix >= 32 || layout.bitpix === -64 ? 'double' : 'single';
  return {
    metadata,
    precision,
    read(request) {
      const wanted = resolveRequest(metadata, request);
      const block = allocateBlock(wanted, precision);
      if (block.flags.length > 0) readSamples(storage, wanted, block);
      return block;
    },
    close: () => file.close(),
  };
}

/** Reads the metadata now and samples on demand. */
export function openUvfits(path: string, { warn }: ReaderContext = {}): VisibilityDataset {
  const file = new FitsFile(path);
  try {
    const warnOfFile = (message: string): void => warn?.(`${path}: ${message}`);
    return correctFlippedUvw(datasetOf(file, warnOfFile), warnOfFile);
  } catch (error) {
    file.close();
    throw error;
  }
}

export const uvfitsReader: VisibilityReader = {
  format: 'uvfits',
  recognises: isUvfits,
  open: ([path], context) => openUvfits(path, context),
};
