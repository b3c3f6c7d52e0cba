import { indicesWhere } from '../../numerics/indices.ts';
import { norm, vectorAt } from '../../numerics/vectors.ts';
import { describeRow } from '../axes.ts';
import type { VisibilityDataset } from '../dataset.ts';
import type { VisibilityMetadata } from '../metadata.ts';
import { compareUvw, type UvwComparison, uvwFromAntennas } from '../uvw.ts';
import { changeSamples, withColumns } from '../view.ts';
import { describeLength, rounded, type Rule } from './rule.ts';
import { hasSoundAntennas } from './telescope-rules.ts';

const autoUvwNotZero: Rule = ({ rows }) => {
  const isAuto = (row: number): boolean => rows.antenna1[row] === rows.antenna2[row];
  const bad = indicesWhere(
    rows.timeJd.length,
    (row) => isAuto(row) && !(norm(vectorAt(rows.uvw, row)) <= 1e-3),
  );
  if (bad.length === 0) return undefined;
  return {
    code: 'auto-uvw-not-zero',
    severity: 'error',
    message: `${bad.length} of the autocorrelations have a length: ${describeRow(rows, bad[0])} has ${describeLength(norm(vectorAt(rows.uvw, bad[0])))}.`,
    cause: 'The antenna numbers are out of step with the uvw, or the writer left the uvw unset.',
    repair: {
      description: 'Set their uvw to zero.',
      apply: (source) =>
        withColumns(source, {
          uvw: rows.uvw.map((value, at) => (isAuto(Math.floor(at / 3)) ? 0 : value)),
        }),
    },
  };
};

function flip(source: VisibilityDataset): VisibilityDataset {
  const { metadata } = withColumns(source, {
    uvw: source.metadata.rows.uvw.map((value) => 0 - value),
  });
  return changeSamples(source, metadata, ({ data }) => {
    for (let at = 1; at < data.length; at += 2) data[at] = -data[at];
  });
}

function causeOfUvwMismatch(metadata: VisibilityMetadata, comparison: UvwComparison): string {
  const [found, expected] = [metadata.rows.uvw, uvwFromAntennas(metadata)].map((uvw) =>
    norm(vectorAt(uvw, comparison.worstRow)),
  );
  const ratio = found / expected;
  if (!(found > 0)) return 'The writer left them unset.';
  if (metadata.rows.uvw.every((value, at) => at % 3 < 2 || value === 0))
    return 'The writer left w at zero, as some do for data that are used only at their phase centre.';
  if (comparison.worstInLength < comparison.worst / 10) {
    return comparison.worst < expected / 100
      ? 'Their lengths agree, and they are turned slightly: the writer used other times or another model of the Earth.'
      : 'Their lengths agree but not their directions: the phase centre or the times are wrong, or the data are phased otherwise than they say.';
  }
  if (ratio > 2 || ratio < 0.5)
    return `That one is ${rounded(ratio)} times as long as its antennas are apart: the unit is not metres, or the antennas are misnumbered.`;
  return 'Their lengths differ too: the antenna positions are not those that the correlator used, or the antennas are misnumbered.';
}

const uvwDisagree: Rule = (metadata) => {
  if (
    !hasSoundAntennas(metadata) ||
    metadata.telescope.antennas.some(({ mount }) => mount === 'orbiting')
  )
    return undefined;
  const comparison = compareUvw(metadata);
  if (comparison.verdict === 'agree') return undefined;
  if (comparison.verdict === 'flipped') {
    return {
      code: 'uvw-flipped',
      severity: 'error',
      message: `The uvw are flipped: they disagree with the antennas by up to ${describeLength(comparison.worst)}, and negated by ${describeLength(comparison.worstIfFlipped)}.`,
      cause:
        'The writer took uvw as antenna 1 minus antenna 2, and then the data are usually conjugated too. If they are not, use "convert --recompute-uvw keep-data".',
      repair: { description: 'Negate the uvw and conjugate the data.', apply: flip },
    };
  }
  return {
    code: 'uvw-mismatch',
    severity: 'warning',
    message: `The uvw disagree with the antennas by up to ${describeLength(comparison.worst)}, on ${describeRow(metadata.rows, comparison.worstRow)}.`,
    cause: causeOfUvwMismatch(metadata, comparison),
    repair: {
      description: 'Recompute the uvw from the antennas, and leave the data as they are.',
      apply: (source) => withColumns(source, { uvw: uvwFromAntennas(source.metadata) }),
    },
  };
};

export const UVW_RULES = [autoUvwNotZero, uvwDisagree];
