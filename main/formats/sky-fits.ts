import { InputError } from '../science/errors.ts';
import type { Component } from '../science/sky/component.ts';
import { tableComponents } from './catalogue-table/components.ts';
import { fitsCatalogueTable } from './catalogue-table/fits.ts';
import { isTitleOf } from './catalogue-table/mapping.ts';
import { matchTitle } from './catalogue-table/table.ts';
import { holdsSkyImage } from './fits-image/read.ts';
import { isCompressedImage } from './fits/compressed-image.ts';
import { FitsFile, type Hdu, peekHeader, withFits } from './fits/file.ts';
import { isHealpixMap, readHealpixMap } from './sky-image/healpix.ts';
import { readSkyImage } from './sky-image/image.ts';
import type { SkyContext, SkyReader } from './sky-reader.ts';
import { readWodenFits } from './woden/fits.ts';

const isTable = (hdu: Hdu): boolean => hdu.kind === 'table' && !isCompressedImage(hdu);

const titlesOf = (hdu: Hdu): string[] =>
  isTable(hdu)
    ? [...hdu.header.values]
        .filter(([key]) => key.startsWith('TTYPE'))
        .map(([, title]) => (typeof title === 'string' ? title.trim() : ''))
    : [];

type Read = (hdu: Hdu, context: SkyContext) => Iterable<Component>;

function* readChosen(
  path: string,
  context: SkyContext,
  fits: (hdu: Hdu) => boolean,
  read: Read,
): Generator<Component> {
  const file = new FitsFile(path);
  try {
    const hdus = [...file.hdus()].filter(fits);
    if (hdus.length === 0)
      throw new InputError('expected a table of sources or a map of the sky, found neither.', {
        file: path,
      });
    const { table } = context;
    yield* read(
      table
        ? matchTitle(hdus, ({ name, index }) => name || String(index), table, { file: path })
        : hdus[0],
      context,
    );
  } finally {
    file.close();
  }
}

function fitsReader(format: string, fits: (hdu: Hdu) => boolean, read: Read): SkyReader {
  return {
    format,
    recognises: (probe) =>
      peekHeader(probe) !== undefined &&
      withFits(probe.path, (file) => file.primary.kind === 'image' && [...file.hdus()].some(fits)),
    read: (path, context) => readChosen(path, context, fits, read),
  };
}

const readTable: Read = (hdu, context) => tableComponents(fitsCatalogueTable(hdu), context);

/** Any table, for when the options name its columns. */
export const anyFitsTable = fitsReader('fits-table', isTable, readTable);

export const FITS_READERS: SkyReader[] = [
  fitsReader('woden-fits', (hdu) => titlesOf(hdu).includes('UNQ_SOURCE_ID'), readWodenFits),
  fitsReader('healpix-fits', isHealpixMap, readHealpixMap),
  fitsReader('fits-image', holdsSkyImage, readSkyImage),
  fitsReader(
    'fits-table',
    (hdu) => titlesOf(hdu).some((title) => isTitleOf('ra', title)),
    readTable,
  ),
];
