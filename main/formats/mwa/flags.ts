import { basename } from 'node:path';
import { gpsFromJd, jdFromUnix } from '../../science/astrometry/time.ts';
import type { FitsFile } from '../fits/file.ts';
import { FitsTable } from '../fits/table.ts';
import { channelOfFile, type Integrations, pairCount } from './integrations.ts';
import type { Metafits } from './metafits.ts';
import type { Settings } from './options.ts';

/** An mwaf file: a row of bits, one for each fine channel, for each time and pair. */
export interface FlagFile {
  table: FitsTable;
  /** The row that the observation's first time and pair would have. It can be negative. */
  firstRow: number;
}

/**
 * Birli dates the first row. Cotter does not: it starts once every coarse channel has, so a short
 * file is aligned with the end, and a long one was padded there.
 */
function firstRowOf(
  file: FitsFile,
  table: FitsTable,
  metafits: Metafits,
  { startUnix, timeCount }: Integrations,
): number {
  const pairs = pairCount(metafits.tiles.length);
  const firstGps = file.primary.header.optionalNumber('GPSSTART');
  if (firstGps === undefined) return Math.min(0, table.rowCount - timeCount * pairs);
  const ownGps = gpsFromJd(jdFromUnix(startUnix + metafits.integrationTime / 2));
  return Math.round((ownGps - firstGps) / metafits.integrationTime) * pairs;
}

/** By coarse channel. */
export function openFlagFiles(
  files: FitsFile[],
  metafits: Metafits,
  integrations: Integrations,
): Map<number, FlagFile> {
  const { isMwax, fineCount } = integrations;
  const pairs = pairCount(metafits.tiles.length);
  const byChannel = new Map<number, FlagFile>();
  for (const file of files) {
    const { header } = file.primary;
    const table = new FitsTable(file.hdu(1));
    const channelCount = table.column('FLAGS').repeat;
    if (
      channelCount !== fineCount ||
      table.rowCount % pairs !== 0 ||
      header.count('NANTENNA') !== metafits.tiles.length
    ) {
      const expected = `flags for ${metafits.tiles.length} tiles and ${fineCount} fine channels`;
      throw header.fault(
        `expected ${expected}, found ${table.rowCount} rows for ${header.count('NANTENNA')} and ${channelCount}.`,
      );
    }
    const inName = /(\d+)\.mwaf$/i.exec(basename(file.path))?.[1];
    const number = header.optionalNumber('GPUBOXNO') ?? Number(inName);
    const channel = channelOfFile(metafits, isMwax, number, file.path);
    if (byChannel.has(channel))
      throw header.fault(`expected one flag file for coarse channel ${channel}, found two.`);
    byChannel.set(channel, { table, firstRow: firstRowOf(file, table, metafits, integrations) });
  }
  return byChannel;
}

/** How many steps it takes to cover a length, allowing for rounding. */
const stepsOver = (length: number, step: number): number => Math.ceil(length / step - 1e-6);

/** [fine channel]: the edges of a coarse channel are aliased, and its centre holds an offset. */
export function fineChannelFlags(
  { edgeWidth, flagCentreChannel }: Settings,
  { fineChannelWidth }: Metafits,
  fineCount: number,
): Uint8Array {
  const edge = stepsOver(edgeWidth, fineChannelWidth);
  return new Uint8Array(fineCount).map((_, fine) =>
    Number(
      fine < edge || fine >= fineCount - edge || (flagCentreChannel && fine === fineCount >> 1),
    ),
  );
}

/** [time] */
export function timeFlags(
  settings: Settings,
  { goodTimeUnix, integrationTime }: Metafits,
  { startUnix, timeCount, bands }: Integrations,
): Uint8Array {
  const atStart = stepsOver(
    settings.flagStartSeconds ?? (goodTimeUnix ?? startUnix) - startUnix,
    integrationTime,
  );
  const atEnd = stepsOver(settings.flagEndSeconds, integrationTime);
  return new Uint8Array(timeCount).map((_, time) => {
    const isIncomplete = settings.flagIncompleteTimes && bands.some(({ images }) => !images[time]);
    return Number(time < atStart || time >= timeCount - atEnd || isIncomplete);
  });
}
