import { z } from 'zod';
import { readFlagLayers } from '../../formats/flag-layers/read.ts';
import { parseAntennaFeed } from '../../formats/hera/bad-antennas.ts';
import { UsageError } from '../../science/errors.ts';
import { type FlagLayer, withoutFlags } from '../../science/flagging/layers.ts';
import type { AntennaFeed, FlagRule } from '../../science/flagging/rules.ts';
import { antennasWithData } from '../../science/visibilities/axes.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { inputOptions } from '../framework/parameters.ts';
import type { Job } from '../framework/task.ts';
import { openInputs, type ReaderParameters, readerParameters } from '../visibility-input.ts';
import { withFlagLayers } from './layers.ts';

/** Flags that need no detection. */
export const knownFlagParameters = {
  flags: inputOptions(
    'flags to add: UVFlag files, a-priori YAML, ant_metrics, bad-antenna lists or layers JSON',
  ).optional(),
  badAntennas: z.string().optional().describe('antennas to flag, or single feeds, such as 0,2,50x'),
  bandEdges: z
    .int()
    .min(0)
    .optional()
    .describe('channels to flag at each end of every spectral window'),
  bandEdgePeriod: z
    .int()
    .min(1)
    .optional()
    .describe('repeat the band edges every so many channels, as for coarse channels'),
  sunAbove: z
    .number()
    .min(-90)
    .max(90)
    .optional()
    .describe('flag while the Sun is above this elevation, in degrees'),
  inputFlags: z
    .enum(['keep', 'discard'])
    .default('keep')
    .describe("what becomes of the input's own flags"),
  ...readerParameters,
};

export type KnownFlagParameters = z.output<z.ZodObject<typeof knownFlagParameters>>;

function antennaOf(word: string): AntennaFeed {
  const antenna = parseAntennaFeed(word);
  if (!antenna)
    throw new UsageError(`--bad-antennas: expected antennas such as 0,2,50x; found "${word}".`);
  return antenna;
}

export function layersOf(parameters: Partial<KnownFlagParameters>, job: Job): FlagLayer[] {
  const { flags = [], badAntennas, bandEdges, bandEdgePeriod, sunAbove } = parameters;
  if (bandEdgePeriod && bandEdges === undefined)
    throw new UsageError('--band-edge-period needs --band-edges.');
  const layers = flags.flatMap((path) => readFlagLayers(path, job.warn));
  const add = (reason: string, rule: FlagRule): void => void layers.push({ reason, rules: [rule] });
  if (badAntennas)
    add('Bad antennas', {
      kind: 'antennas',
      antennas: badAntennas
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(antennaOf),
    });
  if (bandEdges)
    add('Band edges', { kind: 'band-edges', channels: bandEdges, period: bandEdgePeriod });
  if (sunAbove !== undefined)
    add(`Sun above ${sunAbove}°`, { kind: 'sun', elevationDeg: sunAbove });
  return layers;
}

export interface FlaggedInputs {
  /** With the input's own flags, unless they are discarded. */
  source: VisibilityDataset;
  layers: FlagLayer[];
  /** With the layers too. */
  dataset: VisibilityDataset;
}

/** Opens a task's inputs with their known flags, for the length of one action. */
export async function usingFlaggedInputs<Result>(
  parameters: Partial<KnownFlagParameters & ReaderParameters> & { inputs: string[] },
  job: Job,
  action: (inputs: FlaggedInputs) => Result | Promise<Result>,
): Promise<Result> {
  const layers = layersOf(parameters, job);
  const rules = layers.filter((layer) => layer.enabled !== false).flatMap((layer) => layer.rules);
  for (const rule of rules) if (rule.kind === 'mask') job.addInput(rule.path);
  const opened = openInputs(parameters.inputs, parameters, job);
  const source = parameters.inputFlags === 'discard' ? withoutFlags(opened) : opened;
  let dataset = source;
  try {
    const present = new Set(antennasWithData(source.metadata.rows));
    const named = rules.flatMap((rule) => (rule.kind === 'antennas' ? rule.antennas : []));
    const absent = [...new Set(named.map(({ antenna }) => antenna))].filter(
      (antenna) => !present.has(antenna),
    );
    if (absent.length > 0)
      job.warn(`These antennas are to be flagged but have no data: ${absent.join(', ')}.`);
    dataset = withFlagLayers(source, layers);
    return await action({ source, layers, dataset });
  } finally {
    dataset.close();
  }
}
