import type { ProjectFile } from '../../../main/workbench/api/types.ts';
import { declination, DEGREE, HOUR, hourAngle, longitude } from '../../notation/angles.ts';
import { counted, type Notation, significant } from '../../notation/numbers.ts';
import { duration, frequency, length } from '../../notation/quantities.ts';
import { instant } from '../../notation/times.ts';
import type { Look, Looks } from '../looks.ts';
import type { DataSummary } from './operations.ts';

export const VISIBILITY_FORMATS = { '.uvh5': 'UVH5', '.uvfits': 'UVFITS', '.uv': 'MIRIAD' };
const GAIN_FORMATS = { '.calh5': 'calh5', '.calfits': 'calfits' };

/** For a task that takes in `unit` what a notation gives in radians. */
function inUnits(notation: Notation<number>, unit: number): Notation<number> {
  return {
    parse: (text) => Number((notation.parse(text) / unit).toPrecision(14)),
    format: (value) => notation.format(value * unit),
  };
}

/** Values that the task takes as text, with commas between them. A range has two. */
function written(item: Notation<number>, isRange = false): Notation<string> {
  return {
    parse(text) {
      const items = text.split(/\s+to\s+|[,;–]/).filter((word) => word.trim() !== '');
      if (isRange && items.length !== 2) throw new Error('Expected two values: this to that.');
      return items.map((word) => item.parse(word)).join(',');
    },
    format: (value) =>
      value
        .split(',')
        .map((word) => item.format(Number(word) || (word.includes('T') ? item.parse(word) : 0)))
        .join(isRange ? ' to ' : ', '),
  };
}

/** Where a bare number is likelier to be hours than degrees. */
const siderealHours: Notation<number> = {
  ...inUnits(hourAngle, HOUR),
  parse: (text) => inUnits(hourAngle, HOUR).parse(text.replace(/^\s*[\d.]+\s*$/, '$&h')),
};

export const lstRange = written(siderealHours, true);

function selectionLooks(summary: DataSummary): Looks {
  const ranged = (label: string, item: Notation<number>, ends: unknown[], hint: string): Look => {
    const notation = written(item, true);
    return {
      label,
      notation,
      placeholder: ends.length > 0 ? notation.format(ends.join()) : 'all',
      hint,
    };
  };
  const isData = summary.kind === 'visibilities';
  const band = summary.frequencyRange.map((hertz) => Number(hertz.toPrecision(6)));
  const lsts = isData ? [summary.startLstHours, summary.endLstHours] : [];
  return {
    antennas: { placeholder: `all ${summary.antennaCount}`, hint: 'Numbers, such as 1, 2, 11' },
    excludeAntennas: { label: 'Without antennas', placeholder: 'none', hint: '' },
    baselines: {
      placeholder: isData ? `all ${summary.baselineCount}` : '',
      hint: 'Such as 1_2, 3_4 or 1_2_xy',
    },
    pols: {
      label: isData ? 'Polarizations' : 'Jones terms',
      placeholder: (isData ? summary.polarizations : summary.jones).join(', '),
      hint: '',
    },
    frequencyRange: ranged('Band', frequency, band, ''),
    channels: {
      placeholder: `0:${summary.channelCount}`,
      hint: 'Counted from 0, with the end of a range left out',
    },
    timeRange: ranged(
      'UTC',
      instant,
      [summary.start, summary.end].map((iso) => iso.slice(0, 19)),
      '',
    ),
    lstRange: ranged('LST', siderealHours, lsts, ''),
    times: { label: 'Integrations', placeholder: `0:${summary.timeCount}`, hint: '' },
    frequencies: {
      notation: written(frequency),
      hint: 'Single channels, such as 150 MHz, 151 MHz',
    },
    atTimes: { notation: written(instant) },
    lsts: { label: 'At LSTs', notation: written(siderealHours) },
  };
}

/** How the parameters of operations on a file are shown, with what the file holds as a guide. */
export function dataLooks(summary: DataSummary): Looks {
  const isAlike = (file: ProjectFile): boolean => file.summary?.kind === summary.kind;
  const degrees: Notation<number> = {
    ...inUnits(longitude, DEGREE),
    format: (value) => `${significant(value, 9)}°`,
  };
  const lasts = duration.format(summary.integrationTimeRange[0], 3);
  const width =
    summary.kind === 'visibilities'
      ? ` of ${frequency.format(summary.channelWidthRange[0], 4)}`
      : '';
  const unchanged = { placeholder: 'as it is' };
  return {
    ...selectionLooks(summary),
    output: {
      label: 'New file',
      formats: summary.kind === 'gains' ? GAIN_FORMATS : VISIBILITY_FORMATS,
    },
    inputs: { label: 'Files', accepts: isAlike, hint: '' },
    first: { accepts: isAlike, hint: 'Join a dataset of several files into one first' },
    second: { accepts: isAlike },
    channelsFrom: { accepts: (file) => file.summary?.kind === 'visibilities' || isAlike(file) },
    timeCount: {
      label: 'Integrations',
      placeholder: '1',
      hint: `How many to average. The file has ${counted(summary.timeCount, 'integration')} of ${lasts}`,
    },
    seconds: {
      label: 'Integration time',
      notation: duration,
      placeholder: lasts,
      hint: 'The length to aim for, such as 30 s or 2 min',
    },
    channelCount: {
      label: 'Channels',
      placeholder: '1',
      hint: `How many to average. The file has ${counted(summary.channelCount, 'channel')}${width}`,
    },
    maxGap: { label: 'Longest gap', notation: duration },
    ra: {
      label: 'Right ascension',
      notation: inUnits(hourAngle, DEGREE),
      hint: 'Such as 03h22m41.7s, 03:22:41.7 or 50.67°',
    },
    dec: {
      label: 'Declination',
      notation: inUnits(declination, DEGREE),
      hint: 'Such as -37:12:30 or -37.21',
    },
    time: {
      label: 'Time (UTC)',
      notation: written(instant),
      hint: 'A date and time, a JD or an MJD',
    },
    azimuth: { notation: degrees, hint: 'From north through east' },
    elevation: { notation: degrees, hint: '' },
    focus: { notation: length },
    tolerance: { notation: length },
    uvwFrom: { label: 'uvw from' },
    from: { label: 'Group by' },
    basis: { label: 'Convert to' },
    xOrientation: { label: 'x points', ...unchanged },
    stokesConvention: { placeholder: "the file's own" },
    order: { label: 'Rows by', ...unchanged },
    minorOrder: { label: 'Then by' },
    channelOrder: unchanged,
    windowOrder: unchanged,
    polOrder: { label: 'Polarization order', ...unchanged },
    recomputeUvw: { label: 'Recompute uvw', placeholder: 'no' },
    column: { placeholder: 'data' },
    mwaWith: { label: 'Also do' },
    mwaWithout: { label: 'Leave out' },
    mwaEdgeWidth: { label: 'Flag edges (Hz)' },
    mwaFlagStart: { label: 'Flag the start (s)' },
    mwaFlagEnd: { label: 'Flag the end (s)' },
  };
}
