import type { FileProbe } from '../../formats/files/access.ts';
import { declaresPositions, parsePositionTable } from '../../formats/layouts/position-table.ts';
import { readArray } from '../../formats/layouts/read-array.ts';
import { IncompleteLayoutError } from '../../formats/layouts/text-layout.ts';
import { isMetafits } from '../../formats/mwa/file-set.ts';
import { decodeText, readText } from '../../formats/text/decode.ts';
import { type SiteInDegrees, siteInDegrees } from '../../science/astrometry/site.ts';
import { InputError } from '../../science/errors.ts';
import { labelled } from '../framework/wording.ts';

export interface ArraySummary {
  kind: 'array';
  format: 'metafits' | 'layout';
  antennaCount: number;
  /** Null where the positions are offsets from a site that the file does not give. */
  site: SiteInDegrees | null;
}

function summarise(path: string, format: ArraySummary['format']): ArraySummary {
  try {
    const { antennas, site } = readArray(path);
    const place = siteInDegrees(site);
    return { kind: 'array', format, antennaCount: antennas.length, site: place };
  } catch (error) {
    if (!(error instanceof IncompleteLayoutError)) throw error;
    const antennaCount = parsePositionTable(path, readText(path)).antennas.length;
    return { kind: 'array', format, antennaCount, site: null };
  }
}

/** Bare rows of numbers count as a layout only if they read as one without a fault. */
export function summariseArray(probe: FileProbe): ArraySummary | undefined {
  if (isMetafits(probe)) return summarise(probe.path, 'metafits');
  const head = decodeText(probe.head);
  if (head === undefined) return undefined;
  try {
    return summarise(probe.path, 'layout');
  } catch (error) {
    if (error instanceof InputError && !declaresPositions(head)) return undefined;
    throw error;
  }
}

export function reportArray({ format, antennaCount, site }: ArraySummary): string {
  return labelled([
    ['Format', format],
    ['Antennas', String(antennaCount)],
    [
      'Site',
      site ? `${site.latitudeDeg.toFixed(5)}°, ${site.longitudeDeg.toFixed(5)}°` : 'not given',
    ],
  ]);
}
