import { readFileSync } from 'node:fs';
import { installedPath } from '../../../native/installation.ts';
import { COARSE_CHANNEL_WIDTH } from './metafits.ts';

/** Gains in power across one coarse channel. MWAX has a table for each width of fine channel. */
export interface Passbands {
  legacy: number[];
  mwax: number[][];
}

export const passbandsPath = (): string => installedPath('assets', 'mwa', 'passbands.json');

/** [fine channel]; undefined for a width that no table serves. */
export function coarsePassband(isMwax: boolean, fineChannelWidth: number): number[] | undefined {
  const { legacy, mwax } = JSON.parse(readFileSync(passbandsPath(), 'utf8')) as Passbands;
  const count = COARSE_CHANNEL_WIDTH / fineChannelWidth;
  if (isMwax) return mwax.find(({ length }) => length === count);
  const averaged = legacy.length / count;
  if (!Number.isInteger(averaged) || !Number.isInteger(count)) return undefined;
  return Array.from(
    { length: count },
    (_, fine) =>
      legacy.slice(fine * averaged, (fine + 1) * averaged).reduce((sum, gain) => sum + gain) /
      averaged,
  );
}
