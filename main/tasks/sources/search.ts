import { z } from 'zod';
import { InputError, UsageError } from '../../science/errors.ts';
import type { ImageHeader } from '../../science/imaging/image.ts';
import type { FinderSettings } from '../../science/sources/finder.ts';
import { formatBytes } from '../framework/wording.ts';

export const searchParameters = {
  detect: z
    .number()
    .min(1)
    .optional()
    .describe('a source must peak this many times the noise above the background; by default 5'),
  analyse: z
    .number()
    .min(1)
    .optional()
    .describe('its island reaches down to this many times the noise; by default 3'),
  box: z
    .int()
    .min(8)
    .optional()
    .describe(
      'measure the background and noise in boxes of this many pixels, where they vary over the image',
    ),
};

/** A default gives way to the threshold that was given. */
export function settingsOf(given: Partial<FinderSettings>): FinderSettings {
  const {
    detect = Math.max(5, given.analyse ?? 0),
    analyse = Math.min(3, detect),
    negative,
    box,
  } = given;
  if (analyse <= detect) return { detect, analyse, negative, box };
  throw new UsageError(`--analyse (${analyse}) must not be above --detect (${detect}).`);
}

/** Copies of a plane: its sums, signal, significance, labels and residual, or its transform. */
const BYTES_PER_PIXEL = 40;

export function requireRoomToSearch(
  { width, height }: ImageHeader,
  memoryBytes: number,
  file: string,
): void {
  const needed = BYTES_PER_PIXEL * width * height;
  if (needed <= memoryBytes) return;
  throw new InputError(
    `a plane of ${width} × ${height} pixels takes ${formatBytes(needed)} to search, and the budget is ${formatBytes(memoryBytes)}. Give --memory ${Math.ceil(needed / 1e6)}MB.`,
    { file },
  );
}
