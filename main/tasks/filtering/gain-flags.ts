import { earthOrientation } from '../../formats/iers/table.ts';
import { UnrecognisedError } from '../../formats/sources.ts';
import { openUvflag } from '../../formats/uvflag/read.ts';
import { listVisibilities } from '../../formats/visibility-formats.ts';
import {
  asAutocorrelations,
  flagsOnBothAntennas,
  withGainMarkers,
} from '../../science/calibration/smoothing/gain-flags.ts';
import { flagTableFrom } from '../../science/flagging/collapse.ts';
import type { FlagTable } from '../../science/flagging/flag-table.ts';
import { maskMarker } from '../../science/flagging/masks.ts';
import { type Marker, ruleMarker } from '../../science/flagging/rules.ts';
import type { GainDataset } from '../../science/gains/dataset.ts';
import { type KnownFlagParameters, layersOf } from '../flagging/known-flags.ts';
import type { Job } from '../framework/task.ts';
import { openInputs } from '../visibility-input.ts';

export type Keep = <Opened extends { close(): void }>(opened: Opened) => Opened;

function holdsVisibilities(path: string): boolean {
  try {
    return listVisibilities(path).length > 0;
  } catch (error) {
    if (error instanceof UnrecognisedError) return false;
    throw error;
  }
}

/**
 * Gains with the flags of flag files, flagged visibilities and rules added to their own.
 *
 * @param keep is given whatever must be closed when the gains are done with
 */
export function withKnownFlags(
  gains: GainDataset,
  parameters: Partial<KnownFlagParameters>,
  job: Job,
  keep: Keep,
): GainDataset {
  const { flags = [] } = parameters;
  const dataFiles = flags.filter(holdsVisibilities);
  const layers = layersOf(
    { ...parameters, flags: flags.filter((path) => !dataFiles.includes(path)) },
    job,
  );
  const rules = layers.filter(({ enabled }) => enabled !== false).flatMap((layer) => layer.rules);
  if (rules.length + dataFiles.length === 0) return gains;
  const described = asAutocorrelations(gains.metadata);
  const feeds = [...new Set(gains.metadata.jones.join(''))];
  function markerOf(table: FlagTable, path: string): Marker {
    const { type, mode } = table.header;
    const isByBaseline = type === 'baseline' && mode === 'flag';
    return maskMarker(
      described,
      isByBaseline ? flagsOnBothAntennas(table, feeds, () => job.checkpoint()) : table,
      path,
    );
  }
  const markers = rules.map((rule) => {
    if (rule.kind !== 'mask') return ruleMarker(described, rule, earthOrientation);
    job.addInput(rule.path);
    return markerOf(keep(openUvflag(rule.path)), rule.path);
  });
  for (const path of dataFiles) {
    const data = openInputs(path, {}, job);
    try {
      markers.push(markerOf(flagTableFrom(data, 'baseline'), path));
    } finally {
      data.close();
    }
  }
  return withGainMarkers(gains, described, markers);
}
