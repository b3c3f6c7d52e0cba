import { UsageError, type Warn } from '../../science/errors.ts';
import { isFlaggedTile, type Metafits } from './metafits.ts';
import { coarsePassband } from './passband.ts';

/** The defaults are pyuvdata's. */
export interface MwaOptions {
  /** Default: yes, unless MWAX did it. */
  correctCableLengths?: boolean;
  /** Default: yes. */
  removeDigitalGains?: boolean;
  /** The filter bank's shape across each coarse channel. Default: yes, unless MWAX did it. */
  removeCoarseBand?: boolean;
  /** For the legacy correlator's 4-bit samples. Default: no. */
  correctVanVleck?: boolean;
  /** Default: yes, where there are mwaf files. */
  useMwafFlags?: boolean;
  /** Hz to flag at each edge of a coarse channel. Default: 80 kHz. */
  edgeWidth?: number;
  /** Default: yes. */
  flagCentreChannel?: boolean;
  /** Default: until the metafits's GOODTIME. */
  flagStartSeconds?: number;
  /** Default: 0. */
  flagEndSeconds?: number;
  /** Flag a whole time where any coarse channel lacks it. Default: yes. */
  flagIncompleteTimes?: boolean;
  /** Keep the tiles that the metafits flags, as flagged rows. Default: as pyuvdata does. */
  keepFlaggedTiles?: boolean;
  /** Phase to where the tiles point. Default: no. */
  phaseToPointing?: boolean;
}

export type Settings = Required<Omit<MwaOptions, 'flagStartSeconds' | 'removeCoarseBand'>> & {
  flagStartSeconds?: number;
  /** [fine channel], if it is to be removed. */
  passband?: number[];
};

/** It drops flagged tiles only if the place of one in the list is also the number of some tile. */
function pyuvdataDropsTiles({ tiles }: Metafits): boolean {
  return tiles.some(({ number }) => number < tiles.length && isFlaggedTile(tiles[number]));
}

export function resolveOptions(
  options: MwaOptions,
  metafits: Metafits,
  isMwax: boolean,
  warn: Warn,
): Settings {
  for (const name of ['edgeWidth', 'flagStartSeconds', 'flagEndSeconds'] as const) {
    if (!((options[name] ?? 0) >= 0))
      throw new UsageError(`Expected ${name} to be zero or more, found ${options[name]}.`);
  }
  if (options.correctVanVleck && isMwax) {
    throw new UsageError(
      'The Van Vleck correction is for the legacy correlator, and these files are from MWAX.',
    );
  }
  const isNeeded = (wanted: boolean | undefined, keyword: string, what: string): boolean => {
    const isDone = isMwax && Number(metafits.keywords[keyword]) > 0;
    if (isDone && wanted)
      warn(`MWAX has already corrected ${what} (${keyword}), so that was not done again.`);
    return !isDone && wanted !== false;
  };
  const needsPassband = isNeeded(options.removeCoarseBand, 'DERIPPLE', 'the coarse band');
  const passband = needsPassband ? coarsePassband(isMwax, metafits.fineChannelWidth) : undefined;
  if (needsPassband && !passband) {
    const cause = `no coarse-band shape is known for fine channels of ${metafits.fineChannelWidth / 1e3} kHz`;
    if (options.removeCoarseBand)
      throw new UsageError(`Expected to remove the coarse band, but ${cause}.`);
    warn(`${cause}, so it was left in the data.`);
  }
  if (options.flagStartSeconds === undefined && metafits.goodTimeUnix === undefined) {
    warn('it has no GOODTIME, so the start of the observation was not flagged.');
  }
  return {
    correctCableLengths: isNeeded(options.correctCableLengths, 'CABLEDEL', 'the cable lengths'),
    removeDigitalGains: options.removeDigitalGains ?? true,
    passband,
    correctVanVleck: options.correctVanVleck ?? false,
    useMwafFlags: options.useMwafFlags ?? true,
    edgeWidth: options.edgeWidth ?? 80e3,
    flagCentreChannel: options.flagCentreChannel ?? true,
    flagStartSeconds: options.flagStartSeconds,
    flagEndSeconds: options.flagEndSeconds ?? 0,
    flagIncompleteTimes: options.flagIncompleteTimes ?? true,
    keepFlaggedTiles: options.keepFlaggedTiles ?? !pyuvdataDropsTiles(metafits),
    phaseToPointing: options.phaseToPointing ?? false,
  };
}
