import { basename } from 'node:path';
import { InputError } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import type { FitsFile, Hdu } from '../fits/file.ts';
import { imageAxes } from '../fits/image.ts';
import { COARSE_CHANNEL_WIDTH, type Metafits } from './metafits.ts';

/** Four complex products. */
export const NUMBERS_PER_PAIR = 8;

/** The legacy correlator received the coarse channels above this one in reverse. */
const LAST_ASCENDING_CHANNEL = 128;
/** How far its files can outlast the scheduled observation. */
const OVERRUN_SECONDS = 60;
/** The correlators' shortest integration is 0.25 s, and an observation lasts minutes. */
const MOST_TIMES = 2 ** 14;

/** One coarse channel's files. */
export interface Band {
  /** The receiver's channel number. */
  channel: number;
  /** [time]: an image of one integration, where it is not missing. */
  images: (Hdu | undefined)[];
}

export interface Integrations {
  isMwax: boolean;
  /** The start of the first. */
  startUnix: number;
  timeCount: number;
  fineCount: number;
  /** In ascending frequency. */
  bands: Band[];
}

export const pairCount = (tileCount: number): number => (tileCount * (tileCount + 1)) / 2;

/** MWAX numbers its files by coarse channel, and the legacy correlator by machine, from 1. */
export function channelOfFile(
  { coarseChannels }: Metafits,
  isMwax: boolean,
  number: number,
  path: string,
): number {
  const byMachine = [
    ...coarseChannels.filter((channel) => channel <= LAST_ASCENDING_CHANNEL),
    ...coarseChannels.filter((channel) => channel > LAST_ASCENDING_CHANNEL).reverse(),
  ];
  const channel = isMwax ? coarseChannels.find((each) => each === number) : byMachine[number - 1];
  if (channel !== undefined) return channel;
  const expected = isMwax
    ? `a coarse channel among ${coarseChannels.join(', ')}`
    : `a gpubox from 1 to ${byMachine.length}`;
  throw new InputError(`expected ${expected}, as in the metafits, found ${number}.`, {
    file: path,
  });
}

function numberInName(path: string): number {
  const match = /(?:gpubox|_ch)(\d+)(?:_\d+)?\.[a-z.]+$/i.exec(basename(path));
  if (match) return Number(match[1]);
  const cause =
    'expected a name such as …_gpubox01_00.fits or …_ch137_000.fits, since only the name tells the coarse channel. Give it back its name.';
  throw new InputError(cause, { file: path });
}

const isMwaxFile = (file: FitsFile): boolean =>
  (file.primary.header.optionalNumber('CORR_VER') ?? 1) >= 2;

/** MWAX follows each image of visibilities with one of weights. */
function imagesOf(file: FitsFile, metafits: Metafits, isMwax: boolean): Hdu[] {
  const { header } = file.primary;
  if (isMwaxFile(file) !== isMwax)
    throw header.fault('expected files of one correlator, found legacy and MWAX.');
  const stated = header.optionalNumber('INTTIME') ?? metafits.integrationTime;
  if (Math.abs(stated - metafits.integrationTime) > 1e-3) {
    throw header.fault(
      `expected integrations of ${metafits.integrationTime} s, as in the metafits, found ${stated}.`,
    );
  }
  file.hdu(1);
  return [...file.hdus()].filter(({ index }) => (isMwax ? index % 2 === 1 : index > 0));
}

/** MWAX's images are [baseline][channel][product], and the legacy's [channel][baseline][product]. */
function fineCountOf(image: Hdu, { tiles, fineChannelWidth }: Metafits, isMwax: boolean): number {
  const axes = imageAxes(image);
  const [fast, slow] = [axes[0] / NUMBERS_PER_PAIR, axes[1]];
  const [pairs, fineCount] = isMwax ? [slow, fast] : [fast, slow];
  const most = Math.round(COARSE_CHANNEL_WIDTH / fineChannelWidth);
  if (
    axes.length === 2 &&
    pairs === pairCount(tiles.length) &&
    Number.isInteger(fineCount) &&
    fineCount >= 1 &&
    fineCount <= most
  ) {
    return fineCount;
  }
  const expected = `the ${pairCount(tiles.length)} baselines and ${most} fine channels of the metafits`;
  throw image.header.fault(`expected ${expected}, found an image of ${axes.join(' × ')}.`);
}

const startOf = ({ header }: Hdu): number =>
  header.number('TIME') + header.number('MILLITIM') / 1000;

/** Places every image by its coarse channel and time. No visibility is read. */
export function findIntegrations(files: FitsFile[], metafits: Metafits): Integrations {
  const isMwax = isMwaxFile(files[0]);
  const found = files.flatMap((file) => {
    const channel = channelOfFile(metafits, isMwax, numberInName(file.path), file.path);
    return imagesOf(file, metafits, isMwax).map((image) => ({
      channel,
      image,
      start: startOf(image),
    }));
  });
  const [startUnix] = extent(found.map(({ start }) => start));
  const fineCount = fineCountOf(found[0].image, metafits, isMwax);
  const { integrationTime, duration } = metafits;
  const bands = new Map<number, Band>();
  let timeCount = 0;
  for (const { channel, image, start } of found) {
    const count = fineCountOf(image, metafits, isMwax);
    if (count !== fineCount)
      throw image.header.fault(
        `expected ${fineCount} fine channels, as in the other files, found ${count}.`,
      );
    const offset = start - startUnix;
    const time = Math.round(offset / integrationTime);
    if (
      Math.abs(offset - time * integrationTime) > 2e-3 ||
      offset > duration + OVERRUN_SECONDS ||
      time >= MOST_TIMES
    ) {
      const expected = `a time within the observation's ${duration} s, in steps of ${integrationTime} s`;
      throw image.header.fault(`expected ${expected}, found one ${offset} s after the first.`);
    }
    const band = bands.get(channel) ?? { channel, images: [] };
    const twin = band.images[time];
    if (twin)
      throw image.header.fault(
        `it repeats the channel and time of HDU ${twin.index} of ${basename(twin.file.path)}.`,
      );
    band.images[time] = image;
    bands.set(channel, band);
    timeCount = Math.max(timeCount, time + 1);
  }
  return {
    isMwax,
    startUnix,
    timeCount,
    fineCount,
    bands: [...bands.values()].sort((a, b) => a.channel - b.channel),
  };
}
