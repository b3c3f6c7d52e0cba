import { TIME_TOLERANCE_DAYS } from '../astrometry/time.ts';
import { InputError } from '../errors.ts';
import { centreFinder } from './apparent-places.ts';
import { describeRow, FREQUENCY_TOLERANCE } from './axes.ts';
import { shapeOf, type VisibilityBlock, type VisibilityDataset } from './dataset.ts';
import { joinRecords, type VisibilityMetadata } from './metadata.ts';
import { isSameDirection } from './phase-centres.ts';
import { polarizationsHeld } from './polarization.ts';
import { recorded } from './view.ts';

const UVW_TOLERANCE = 1;

function rowMismatch(first: VisibilityMetadata, second: VisibilityMetadata): string | undefined {
  const [ours, theirs] = [first.rows, second.rows];
  const [ourCentre, theirCentre] = [first, second].map(({ phaseCentres }) =>
    centreFinder(phaseCentres),
  );
  for (let row = 0; row < ours.timeJd.length; row++) {
    if (
      ours.antenna1[row] !== theirs.antenna1[row] ||
      ours.antenna2[row] !== theirs.antenna2[row] ||
      Math.abs(ours.timeJd[row] - theirs.timeJd[row]) > TIME_TOLERANCE_DAYS
    ) {
      return `row ${row} is ${describeRow(ours, row)} in one and ${describeRow(theirs, row)} in the other. Select, conjugate and order them alike first.`;
    }
    const isNewCentre =
      row === 0 ||
      ours.phaseCentreId[row] !== ours.phaseCentreId[row - 1] ||
      theirs.phaseCentreId[row] !== theirs.phaseCentreId[row - 1];
    if (
      isNewCentre &&
      !isSameDirection(ourCentre(ours.phaseCentreId[row]), theirCentre(theirs.phaseCentreId[row]))
    ) {
      return `${describeRow(ours, row)} has another phase centre in each. Phase them alike first.`;
    }
  }
  const at = ours.uvw.findIndex(
    (value, index) => Math.abs(value - theirs.uvw[index]) > UVW_TOLERANCE,
  );
  return at < 0
    ? undefined
    : `${describeRow(ours, Math.floor(at / 3))} has other uvw in each. Check them both.`;
}

function mismatch(first: VisibilityMetadata, second: VisibilityMetadata): string | undefined {
  const [ours, theirs] = [first, second].map((metadata) => {
    const { rowCount, channelCount } = shapeOf(metadata);
    return `${rowCount} rows of ${channelCount} channels in ${polarizationsHeld(metadata).join(', ')}`;
  });
  if (ours !== theirs)
    return `one has ${ours}, and the other ${theirs}. Select the same of each first.`;
  // Many calibrated files still say "uncalib".
  if (first.units !== second.units && ![first.units, second.units].includes('uncalib'))
    return `their units are ${first.units} and ${second.units}.`;
  const conventions = new Set(
    [first, second].flatMap((metadata) => metadata.polarizationConvention ?? []),
  );
  if (conventions.size > 1) return 'Stokes I is xx + yy in one and half that in the other.';
  const [ourBand, theirBand] = [first.channels.frequency, second.channels.frequency];
  const channel = ourBand.findIndex(
    (hertz, index) => Math.abs(hertz - theirBand[index]) > FREQUENCY_TOLERANCE,
  );
  if (channel >= 0)
    return `channel ${channel} is at ${ourBand[channel]} Hz in one and ${theirBand[channel]} Hz in the other.`;
  return rowMismatch(first, second);
}

function addInto(total: VisibilityBlock, term: VisibilityBlock, sign: number): void {
  const { data, flags, sampleCounts } = total;
  for (let at = 0; at < data.length; at++) data[at] += sign * term.data[at];
  for (let sample = 0; sample < flags.length; sample++) {
    flags[sample] ||= term.flags[sample];
    sampleCounts[sample] = Math.min(sampleCounts[sample], term.sampleCounts[sample]);
  }
}

/**
 * first ± second, sample by sample. A sample is flagged if either is, and has the smaller count.
 * Closing the result closes both.
 */
export function combineVisibilities(
  first: VisibilityDataset,
  second: VisibilityDataset,
  operation: 'sum' | 'difference',
  names = ['the first dataset', 'the second'],
): VisibilityDataset {
  const reason = mismatch(first.metadata, second.metadata);
  if (reason) throw new InputError(`${names.join(' and ')} cannot be combined: ${reason}`);
  const precision = first.precision === 'double' ? 'double' : second.precision;
  const combined: VisibilityDataset = {
    metadata: { ...first.metadata, ...joinRecords([first.metadata, second.metadata]) },
    precision,
    read(request) {
      const total = first.read(request);
      if (first.precision !== precision) total.data = new Float64Array(total.data);
      addInto(total, second.read(request), operation === 'sum' ? 1 : -1);
      return total;
    },
    close() {
      first.close();
      second.close();
    },
  };
  return recorded(combined, `Took the ${operation} of two datasets`);
}
