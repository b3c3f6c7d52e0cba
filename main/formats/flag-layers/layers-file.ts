import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../science/errors.ts';
import type { FlagLayer } from '../../science/flagging/layers.ts';
import { FEED_NAMES } from '../../science/telescopes/telescope.ts';
import { POLARIZATIONS } from '../../science/visibilities/polarization.ts';
import { readJson } from './json.ts';

const index = z.int().min(0);
const hours = z.number().min(0).max(24);
const interval = z
  .tuple([z.number(), z.number()])
  .refine(([first, last]) => first <= last, 'expected a range that increases');

const rule = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('box'),
    timeJd: interval.optional(),
    lstHours: z.tuple([hours, hours]).optional(),
    integrations: interval.optional(),
    frequency: interval.optional(),
    channels: interval.optional(),
    baselines: z.array(z.tuple([index, index])).optional(),
    antennas: z.array(index).optional(),
    polarizations: z.array(z.enum(POLARIZATIONS)).optional(),
  }),
  z.strictObject({
    kind: z.literal('antennas'),
    antennas: z.array(
      z.strictObject({ antenna: index, feed: z.enum([...FEED_NAMES, 'e', 'n']).optional() }),
    ),
  }),
  z.strictObject({
    kind: z.literal('band-edges'),
    channels: index,
    period: z.int().min(1).optional(),
  }),
  z.strictObject({ kind: z.literal('sun'), elevationDeg: z.number().min(-90).max(90) }),
  z.strictObject({ kind: z.literal('mask'), path: z.string().min(1) }),
]);

export const flagLayerSchema: z.ZodType<FlagLayer> = z.object({
  reason: z.string(),
  enabled: z.boolean().optional(),
  rules: z.array(rule),
});

/** Reads `{"layers": […]}`. A mask's path is relative to the file. */
export function readLayersFile(file: string): FlagLayer[] {
  const parsed = z.object({ layers: z.array(flagLayerSchema) }).safeParse(readJson(file));
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new InputError(`${message.replace(/^Invalid input: /, '')}.`, {
      file,
      part: path.join('.'),
    });
  }
  return parsed.data.layers.map((layer) => ({
    ...layer,
    rules: layer.rules.map((each) =>
      each.kind === 'mask' ? { ...each, path: resolve(dirname(file), each.path) } : each,
    ),
  }));
}
