import { allocateRows, type Rows, type VisibilityMetadata } from '../visibilities/metadata.ts';
import type { GainMetadata } from './metadata.ts';

/**
 * Gains described as visibilities with the given rows, so that telescopes, channels and times are
 * selected, joined and checked by one set of rules.
 */
export function asVisibilityMetadata(
  gains: GainMetadata,
  columns: Partial<Rows> = {},
): VisibilityMetadata {
  const { telescope, channels, jones, windowJones, phaseCentres = [], history, keywords } = gains;
  const rowCount = (columns.timeJd ?? columns.antenna1)?.length ?? 0;
  const rows = allocateRows(rowCount);
  return {
    telescope,
    rows: { ...rows, ...columns, phaseCentreId: columns.phaseCentreId ?? rows.phaseCentreId },
    channels,
    polarizations: jones,
    windowPolarizations: windowJones,
    phaseCentres,
    units: 'uncalib',
    history,
    keywords,
  };
}
