import type { Warn } from '../../science/errors.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import { antennasWithData } from '../../science/visibilities/axes.ts';
import { probeFile } from '../files/access.ts';
import { isMetafits } from '../mwa/file-set.ts';
import { readMetafits } from '../mwa/metafits.ts';
import { isObsparam, readObsparam } from '../pyuvsim/obsparam.ts';
import { UnrecognisedError } from '../sources.ts';
import { openVisibilities } from '../visibility-formats.ts';
import { type LayoutOptions, readTextLayout } from './text-layout.ts';

function arrayOfData(path: string, warn?: Warn): Telescope {
  const dataset = openVisibilities(path, { warn });
  dataset.close();
  const { telescope, rows } = dataset.metadata;
  const used = new Set(antennasWithData(rows));
  return { ...telescope, antennas: telescope.antennas.filter(({ number }) => used.has(number)) };
}

/** The array of a layout in any text form, a metafits, an obsparam, or the antennas with data in a data file. */
export function readArray(path: string, options: LayoutOptions & { warn?: Warn } = {}): Telescope {
  const probe = probeFile(path);
  if (isMetafits(probe)) return readMetafits(path).telescope;
  if (isObsparam(probe)) return readObsparam(path, options.warn).observation.telescope;
  try {
    return arrayOfData(path, options.warn);
  } catch (error) {
    if (!(error instanceof UnrecognisedError) || probe.isFolder) throw error;
  }
  return readTextLayout(path, options);
}
