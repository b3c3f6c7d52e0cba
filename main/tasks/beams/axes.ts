import { existsSync } from 'node:fs';
import { z } from 'zod';
import { isMetafits } from '../../formats/beams/description.ts';
import { probeFile } from '../../formats/files/access.ts';
import { COARSE_CHANNEL_WIDTH, readMetafits } from '../../formats/mwa/metafits.ts';
import type { Beam } from '../../science/beams/beam.ts';
import { tabulatedFrequencies } from '../../science/beams/coverage.ts';
import { type BeamGrid, evenAxis, gridReach, gridSize, stepOf } from '../../science/beams/grids.ts';
import { JONES_LENGTH } from '../../science/beams/jones.ts';
import { DEGREE, TURN } from '../../science/constants.ts';
import { UsageError } from '../../science/errors.ts';
import { LARGEST_NSIDE, pixelCount } from '../../science/numerics/healpix.ts';
import { range } from '../../science/numerics/indices.ts';
import { counted, formatBytes } from '../framework/wording.ts';

export const axisParameters = {
  frequency: z
    .number()
    .positive()
    .optional()
    .describe("of the first channel, in hertz (default: the file's own, or 150e6)"),
  channelCount: z
    .int()
    .positive()
    .max(100_000)
    .optional()
    .describe('from --frequency on (default: 1)'),
  channelWidth: z.number().positive().optional().describe('the step between channels, in hertz'),
  stepDeg: z
    .number()
    .positive()
    .max(30)
    .optional()
    .describe("of a grid in azimuth and zenith angle (default: a beamfits file's own grid, or 1)"),
  nside: z
    .int()
    .positive()
    .max(LARGEST_NSIDE)
    .refine((nside) => (nside & (nside - 1)) === 0, 'expected a power of two')
    .optional()
    .describe('write a HEALPix map of this resolution instead'),
};

type Axes = z.output<z.ZodObject<typeof axisParameters>>;

const DEFAULT_FREQUENCY = 150e6;

/** The channels asked for, or the middle coarse channel of a metafits. */
export function givenFrequencies(
  name: string,
  { frequency, channelCount = 1, channelWidth }: Axes,
): Float64Array | undefined {
  if (channelCount > 1 && !(frequency && channelWidth)) {
    throw new UsageError('--channel-count needs --frequency and --channel-width.');
  }
  if (frequency) return evenAxis(frequency, channelWidth ?? 0, channelCount);
  if (!existsSync(name) || !isMetafits(probeFile(name))) return undefined;
  const { coarseChannels } = readMetafits(name);
  return Float64Array.of(coarseChannels[coarseChannels.length >> 1] * COARSE_CHANNEL_WIDTH);
}

export function ownFrequencies(beam: Beam): Float64Array {
  const own = tabulatedFrequencies(beam) ?? Float64Array.of(DEFAULT_FREQUENCY);
  const even = evenAxis(own[0], stepOf(own), own.length);
  if (even.every((frequency, channel) => Math.abs(frequency - own[channel]) < 1)) return own;
  throw new UsageError(
    "This beam's frequencies are uneven, and beamfits needs even ones. Give --frequency.",
  );
}

/** A direction, a Jones matrix and the powers made from it. */
const BYTES_PER_PIXEL = 8 * (3 + 2 * JONES_LENGTH);

/** A model's grid ends at the horizon, and a table's where the table does. HEALPix maps are whole. */
export function gridFor(beam: Beam, { stepDeg, nside }: Axes, memoryBytes: number): BeamGrid {
  function requireRoom(pixels: number): void {
    if (pixels * BYTES_PER_PIXEL <= memoryBytes) return;
    const need = `${counted(pixels, 'pixel')} take ${formatBytes(pixels * BYTES_PER_PIXEL)}`;
    throw new UsageError(
      `${need}, and ${formatBytes(memoryBytes)} is allowed. Choose a coarser grid, or raise --memory.`,
    );
  }
  if (nside && stepDeg) throw new UsageError('Give --step-deg or --nside, not both.');
  if (nside) {
    requireRoom(pixelCount(nside));
    return { kind: 'healpix', nside, pixels: range(0, pixelCount(nside)) };
  }
  const own = beam.kind === 'tabulated' ? beam.header.grid : undefined;
  if (own && !stepDeg) {
    requireRoom(gridSize(own));
    return own;
  }
  const columns = Math.round(360 / (stepDeg ?? 1));
  const step = TURN / columns;
  const rows = 1 + Math.floor((own ? gridReach(own) : 90 * DEGREE) / step + 1e-6);
  requireRoom(rows * columns);
  return {
    kind: 'az-za',
    azimuths: evenAxis(0, step, columns),
    zenithAngles: evenAxis(0, step, rows),
  };
}

export const describeGrid = (grid: BeamGrid): string =>
  grid.kind === 'healpix'
    ? `${counted(grid.pixels.length, 'HEALPix pixel')} of nside ${grid.nside}`
    : `${counted(grid.azimuths.length, 'azimuth')} × ${counted(grid.zenithAngles.length, 'zenith angle')}`;
