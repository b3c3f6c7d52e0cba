import { ignoreWarnings, type Warn } from '../../science/errors.ts';
import type { FlagLayer } from '../../science/flagging/layers.ts';
import type { AntennaFeed, BoxRule, FlagRule, Interval } from '../../science/flagging/rules.ts';
import { readYaml, type YamlValue } from '../text/yaml.ts';
import { parseFeed } from './feeds.ts';

interface Axis {
  field: keyof BoxRule;
  expected: string;
  accepts(value: number): boolean;
  /** Whether a lone number stands for itself. */
  isIndex?: boolean;
}

const isIndex = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;

const AXES: Record<string, Axis> = {
  freq_flags: { field: 'frequency', expected: 'a frequency in Hz', accepts: () => true },
  channel_flags: {
    field: 'channels',
    expected: 'a channel number',
    accepts: isIndex,
    isIndex: true,
  },
  JD_flags: { field: 'timeJd', expected: 'a Julian date', accepts: () => true },
  LST_flags: {
    field: 'lstHours',
    expected: 'an LST from 0 to 24 hours',
    accepts: (hours) => hours >= 0 && hours <= 24,
  },
  integration_flags: {
    field: 'integrations',
    expected: 'an integration number',
    accepts: isIndex,
    isIndex: true,
  },
};

const KEYS = [...Object.keys(AXES), 'ex_ants'];

function boxOf(item: YamlValue, axis: Axis, warn: Warn): BoxRule {
  const ends = item.items().map((end) => end.number(axis.expected, (value) => axis.accepts(value)));
  if (axis.isIndex && item.kind === 'scalar') ends.push(ends[0]);
  if (ends.length !== 2)
    throw item.fault(
      `expected a range such as [first, last], found ${ends.join(', ') || 'nothing'}.`,
    );
  if (ends[0] > ends[1] && axis.field !== 'lstHours')
    throw item.fault(`expected a range that increases, found [${ends.join(', ')}].`);
  if (axis.field === 'frequency' && ends[1] < 1e5)
    warn(item.remark(`[${ends.join(', ')}] is read as Hz. Write 150 MHz as 150e6.`));
  return { kind: 'box', [axis.field]: ends as Interval };
}

function antennaOf(item: YamlValue): AntennaFeed {
  const parts = item.items();
  if (item.kind !== 'scalar' && parts.length !== 2)
    throw item.mismatch('an antenna number, or a pair such as [11, Jee]');
  const antenna = parts[0].wholeNumber('an antenna number');
  if (parts.length === 1) return { antenna };
  const feed = parseFeed(parts[1].text('a feed'));
  if (!feed) throw parts[1].mismatch('a feed such as Jee, Jnn, Jxx or Jyy');
  return { antenna, feed };
}

/** HERA's a-priori flags. Ranges include both ends, and an LST range may wrap through 24 h. */
export function readAPrioriFlags(path: string, warn: Warn = ignoreWarnings): FlagLayer {
  const root = readYaml(path);
  const given = [...root.entries().keys()].map((key) => key.toLowerCase());
  if (given.length > 0 && !KEYS.some((key) => given.includes(key.toLowerCase()))) {
    throw root.fault(`expected some of ${KEYS.join(', ')}; found ${given.slice(0, 8).join(', ')}.`);
  }
  root.warnOfOtherKeys(KEYS, warn);
  const rules: FlagRule[] = Object.entries(AXES).flatMap(([key, axis]) =>
    (root.get(key)?.items() ?? []).map((item) => boxOf(item, axis, warn)),
  );
  const antennas = root.get('ex_ants')?.items().map(antennaOf) ?? [];
  if (antennas.length > 0) rules.push({ kind: 'antennas', antennas });
  return { reason: 'A-priori flags', rules };
}
