import { basename, resolve } from 'node:path';
import type { Warn } from '../../science/errors.ts';
import type { FlagLayer } from '../../science/flagging/layers.ts';
import type { AntennaFeed } from '../../science/flagging/rules.ts';
import { probeFile } from '../files/access.ts';
import { isHdf5 } from '../hdf5/file.ts';
import { readAPrioriFlags } from '../hera/a-priori.ts';
import { readAntennaMetrics } from '../hera/antenna-metrics.ts';
import { readBadAntennas } from '../hera/bad-antennas.ts';
import { readText } from '../text/decode.ts';
import { isUvflag } from '../uvflag/read.ts';
import { readLayersFile } from './layers-file.ts';

/** Reads a UVFlag file, a-priori YAML, ant_metrics, a list of bad antennas or a layers file, told by content. */
export function readFlagLayers(path: string, warn?: Warn): FlagLayer[] {
  const probe = probeFile(path);
  const name = basename(path);
  const layerOf = (reason: string, antennas: AntennaFeed[]): FlagLayer[] => [
    { reason: `${reason} in ${name}`, rules: [{ kind: 'antennas', antennas }] },
  ];
  if (isUvflag(probe))
    return [{ reason: `Flags in ${name}`, rules: [{ kind: 'mask', path: resolve(path) }] }];
  const text = isHdf5(probe) ? undefined : readText(path);
  if (text === undefined || /"xants"\s*:/.test(text))
    return layerOf('Excluded antennas', readAntennaMetrics(path).excluded);
  if (/^\s*\{/.test(text) && !/(_flags|ex_ants)"?\s*:/.test(text)) return readLayersFile(path);
  if (!/^[^#\n]*:/m.test(text)) return layerOf('Bad antennas', readBadAntennas(path));
  const layer = readAPrioriFlags(path, warn);
  return [{ ...layer, reason: `${layer.reason} in ${name}` }];
}
