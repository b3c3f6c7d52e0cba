import { SECONDS_PER_DAY } from '../../constants.ts';
import { indicesWhere } from '../../numerics/indices.ts';
import { baselineAxis, baselineKey, describeRow, timeAxis } from '../axes.ts';
import { firstMembers, groupByRanks } from '../groups.ts';
import type { Rows } from '../metadata.ts';
import { pickSamples, withColumns } from '../view.ts';
import { rounded, type Rule } from './rule.ts';

const duplicateRows: Rule = ({ rows }) => {
  const firsts = firstMembers(groupByRanks([timeAxis(rows).ofRow, baselineAxis(rows).ofRow]));
  const repeats = rows.timeJd.length - firsts.length;
  if (repeats === 0) return undefined;
  const gap = firsts.sort().findIndex((row, place) => row !== place);
  return {
    code: 'duplicate-rows',
    severity: 'error',
    message: `${repeats} of the rows repeat a baseline and time, such as ${describeRow(rows, gap < 0 ? firsts.length : gap)}.`,
    cause: 'Overlapping files were concatenated, or times were rounded to single precision.',
    repair: {
      description: 'Keep the first of each.',
      apply: (source) => pickSamples(source, { rows: firsts }),
    },
  };
};

const baselinesBothWays: Rule = ({ rows }) => {
  const baselines = baselineAxis(rows).values;
  const keys = new Set(baselines.map((baseline) => baselineKey(...baseline)));
  const both = baselines.filter(
    ([first, second]) => first < second && keys.has(baselineKey(second, first)),
  );
  if (both.length === 0) return undefined;
  return {
    code: 'baselines-both-ways',
    severity: 'warning',
    message: `${both.length} of the baselines, such as ${both[0].join('_')}, also occur reversed, and count as two.`,
    cause: 'Data with different conventions were joined. "convert --conjugate" gives them one.',
  };
};

/** The median step between times, in seconds. */
function cadenceOf(rows: Rows): number | undefined {
  const times = timeAxis(rows).values;
  const steps = times.subarray(1).map((jd, index) => (jd - times[index]) * SECONDS_PER_DAY);
  return steps.sort().at(steps.length >> 1);
}

const integrationNotPositive: Rule = ({ rows }) => {
  const isSound = (seconds: number): boolean => seconds > 0 && seconds < Infinity;
  const bad = indicesWhere(rows.timeJd.length, (row) => !isSound(rows.integrationTime[row]));
  if (bad.length === 0) return undefined;
  const cadence = cadenceOf(rows);
  return {
    code: 'integration-not-positive',
    severity: 'error',
    message: `${bad.length} of the rows have no positive integration time: ${describeRow(rows, bad[0])} has ${rows.integrationTime[bad[0]]} s.`,
    cause: 'The writer left it unset.',
    repair:
      cadence === undefined
        ? undefined
        : {
            description: `Use the step between times, ${rounded(cadence)} s.`,
            apply: (source) =>
              withColumns(source, {
                integrationTime: rows.integrationTime.map((seconds) =>
                  isSound(seconds) ? seconds : cadence,
                ),
              }),
          },
  };
};

const channelsNotPositive: Rule = ({ channels: { frequency, width } }) => {
  const bad = indicesWhere(
    frequency.length,
    (channel) =>
      !(
        frequency[channel] > 0 &&
        width[channel] > 0 &&
        Number.isFinite(frequency[channel] + width[channel])
      ),
  );
  if (bad.length === 0) return undefined;
  return {
    code: 'channels-not-positive',
    severity: 'error',
    message: `${bad.length} of the channels lack a positive frequency or width: channel ${bad[0]} is at ${frequency[bad[0]]} Hz and ${width[bad[0]]} Hz wide.`,
    cause: 'The writer left them unset, or gave offsets from the middle of the band.',
  };
};

export const AXIS_RULES = [
  duplicateRows,
  baselinesBothWays,
  integrationNotPositive,
  channelsNotPositive,
];
