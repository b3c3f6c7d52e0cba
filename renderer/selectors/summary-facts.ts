import type { FileSummary } from '../../main/workbench/api/types.ts';
import type { Fact } from '../controls/fact.ts';
import { formatHours, HOUR } from '../notation/angles.ts';
import { counted } from '../notation/numbers.ts';
import { duration, frequency, span } from '../notation/quantities.ts';

const inWords = (key: string): string =>
  key
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/^./, (letter) => letter.toUpperCase());

/** Any kind of summary can show its plain values. */
function plainFacts(summary: FileSummary): Fact[] {
  return Object.entries(summary).flatMap(([key, value]: [string, unknown]): Fact[] => {
    const items = [value].flat();
    const isPlain = items.every((item) => typeof item === 'string' || typeof item === 'number');
    return isPlain && items.length <= 8 ? [[inWords(key), items.join(', ')]] : [];
  });
}

export function summaryFacts(summary: FileSummary | null | undefined): Fact[] {
  if (!summary) return [];
  if (summary.kind !== 'visibilities') return plainFacts(summary);
  const { xOrientation, integrationTimeRange, channelWidthRange } = summary;
  const hertz = (value: number): string => frequency.format(value, 5);
  const lsts = [summary.startLstHours, summary.endLstHours];
  return [
    ['Telescope', summary.telescope],
    ['Antennas', `${summary.antennaCount}, in ${counted(summary.baselineCount, 'baseline')}`],
    [
      'Times',
      `${summary.timeCount} of ${span(integrationTimeRange, (time) => duration.format(time, 3))}`,
    ],
    ['Start (UTC)', summary.start.slice(0, 19).replace('T', ' ')],
    ['LST', span(lsts, (hours) => formatHours(hours * HOUR, 0).slice(0, 6))],
    ['Channels', `${summary.channelCount} of ${span(channelWidthRange, hertz)}`],
    ['Band', span(summary.frequencyRange, (value) => frequency.format(value, 4))],
    [
      'Polarizations',
      summary.polarizations.join(' ') + (xOrientation ? ` (x ${xOrientation})` : ''),
    ],
    ['Units', summary.units === 'uncalib' ? 'uncalibrated' : summary.units],
  ];
}
