import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { isoFromJd, MJD_ZERO_JD } from '../../science/astrometry/time.ts';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import {
  type ImageHeader,
  planeCount,
  type PlaneIndex,
  planeNumber,
  planesOf,
  type RestoringBeam,
} from '../../science/imaging/image.ts';
import { aipsCode, parsePolarization } from '../../science/visibilities/polarization.ts';
import { onFile } from '../files/access.ts';
import { BLOCK_BYTES } from '../fits/cards.ts';
import { encodeNumbers } from '../fits/numbers.ts';
import { type Card, encodeHeader, real } from '../fits/write-cards.ts';
import { writeTable } from '../fits/write-table.ts';
import { axisCards, type FitsWriter } from '../fits/writer.ts';
import { type WrittenAxis, writtenAxis } from './axes.ts';
import { beamCards, beamTable } from './beams.ts';
import { wcsCards } from './wcs.ts';

export const IMAGE_ORIGIN = 'Fringeworks';

const PIXELS_PER_WRITE = 2 ** 18;

/** Planes may come in any order, and the beams once they are known. */
export interface FitsImageWriter {
  writePlane(plane: PlaneIndex, pixels: Float32Array): void;
  /** Completes the file. The beams are by default the header's. */
  finish(beams?: RestoringBeam[]): void;
  close(): void;
}

function axesOf({ frequencies, channelWidth, polarizations, timesJd }: ImageHeader): WrittenAxis[] {
  const codes = polarizations.map((name) => aipsCode(parsePolarization(name)));
  const stokes = writtenAxis(4, { type: 'STOKES' }, codes);
  if (stokes.table) throw new Error(`A Stokes axis cannot hold ${polarizations.join()}.`);
  const axes = [
    writtenAxis(3, { type: 'FREQ', unit: 'Hz', loneStep: channelWidth }, frequencies),
    stokes,
  ];
  if (timesJd.length === 1) return axes;
  const seconds = timesJd.map((jd) => (jd - timesJd[0]) * SECONDS_PER_DAY);
  const time = writtenAxis(5, { type: 'TIME', unit: 's' }, seconds);
  time.cards.push(['MJDREF', real(timesJd[0] - MJD_ZERO_JD)]);
  return [...axes, time];
}

function headerCards(header: ImageHeader, axes: WrittenAxis[], beamPart: Card[]): Card[] {
  const { width, height, frequencies, polarizations, timesJd } = header;
  const lengths = [width, height, frequencies.length, polarizations.length, timesJd.length];
  const jd = timesJd[0] || undefined;
  return [
    ['SIMPLE', true],
    ...axisCards(-32, lengths.slice(0, 2 + axes.length)),
    ['EXTEND', true],
    ['BUNIT', header.unit || undefined],
    ...beamPart,
    ...wcsCards(header.wcs),
    ...axes.flatMap(({ cards }) => cards),
    ['SPECSYS', 'TOPOCENT'],
    ['TIMESYS', jd && 'UTC'],
    ['DATE-OBS', jd && isoFromJd(jd).slice(0, -1)],
    ['MJD-OBS', real(jd && jd - MJD_ZERO_JD)],
    ['TELESCOP', header.telescope],
    ['OBJECT', header.object],
    ['ORIGIN', header.origin ?? IMAGE_ORIGIN],
    ['HISTORY', header.history],
  ];
}

/** Always four cards, so that the header keeps its length. A cube's header has its middle beam. */
function beamPartOf(beams: RestoringBeam[]): Card[] {
  const cards: Card[] = [
    ...beamCards(beams.at(beams.length >> 1)),
    ['CASAMBM', beams.length > 1 || undefined],
  ];
  return cards.map((card) => (card[1] === undefined ? ['COMMENT', ' '] : card));
}

const wholeBlocks = (bytes: number): number => Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;

export function createFitsImage(path: string, header: ImageHeader): FitsImageWriter {
  const axes = axesOf(header);
  const encode = (beams: RestoringBeam[]): Buffer =>
    encodeHeader(headerCards(header, axes, beamPartOf(beams)));
  const [start, planeBytes] = [encode([]).length, 4 * header.width * header.height];
  const descriptor = onFile(path, () => openSync(path, 'w'));
  const put = (bytes: Uint8Array, position: number): number => {
    for (let done = 0; done < bytes.length;)
      done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
    return position + bytes.length;
  };
  let end = start + wholeBlocks(planeBytes * planeCount(header));
  const extensions: FitsWriter = {
    isEmpty: false,
    append(cards, _, chunks) {
      for (const chunk of [encodeHeader(cards), ...chunks]) end = put(chunk, end);
      end = wholeBlocks(end);
    },
  };
  return {
    writePlane(plane, pixels) {
      let position = start + planeBytes * planeNumber(header, plane);
      for (let at = 0; at < pixels.length; at += PIXELS_PER_WRITE)
        position = put(encodeNumbers(pixels.subarray(at, at + PIXELS_PER_WRITE), -32), position);
    },
    finish(beams = header.beams) {
      put(encode(beams), 0);
      if (beams.length > 1) writeTable(extensions, beamTable(header, beams));
      for (const { table } of axes) if (table) writeTable(extensions, table);
      ftruncateSync(descriptor, end);
    },
    close: () => closeSync(descriptor),
  };
}

/** Asks for each plane in turn, so that only one need be in memory. */
export function writeFitsImage(
  path: string,
  header: ImageHeader,
  pixelsOf: (plane: Required<PlaneIndex>) => Float32Array,
): void {
  const writer = createFitsImage(path, header);
  try {
    for (const plane of planesOf(header)) writer.writePlane(plane, pixelsOf(plane));
    writer.finish();
  } finally {
    writer.close();
  }
}
