import { group, mean } from 'd3-array';
import type { FeedMetrics } from '../../../../main/science/antenna-health/metrics.ts';
import type {
  ArrayHealth,
  HealthStatus,
} from '../../../../main/science/antenna-health/verdicts.ts';
import { significant } from '../../../notation/numbers.ts';
import { scaleTint, type Tint } from '../../../pictures/array/tint.ts';

export type Metric = keyof FeedMetrics;

export const METRICS: Record<Metric, string> = {
  correlation: 'Correlation',
  polarizationContrast: 'Polarization contrast',
  meanAmplitude: 'Mean amplitude',
  crossHandRatio: 'Cross-hand ratio',
  redundantAgreement: 'Redundant agreement',
  swappedAgreement: 'Swapped agreement',
  autoPower: 'Auto power',
  autoShape: 'Auto shape',
};

/** Worst first. Okabe and Ito's colours, which read in both themes and to the colour-blind. */
export const STATUS_COLOURS: Record<HealthStatus, string> = {
  dead: '#d53e00',
  crossed: '#cc79a7',
  outlier: '#f0b400',
  flagged: '#85898f',
  good: '#56b4e9',
};

export const formatMetric = (value: number): string =>
  Number.isNaN(value) ? '–' : significant(value, 3);

export function statusTint({ antennas, feeds }: ArrayHealth): Tint {
  const statuses = new Map(antennas.map(({ antenna, status }) => [antenna, status]));
  const members = group(antennas, ({ status }): string => status);
  return {
    caption: 'by verdict',
    colourOf: (antenna) => STATUS_COLOURS[statuses.get(antenna) ?? 'flagged'],
    describe: (number) =>
      feeds
        .filter(({ antenna }) => antenna === number)
        .map(({ feed, status, reason }) => `${feed} ${status}${reason ? `: ${reason}` : ''}`)
        .join(' · '),
    key: () =>
      Object.entries(STATUS_COLOURS)
        .filter(([status]) => members.has(status))
        .map(([status, colour]) => [`${members.get(status)?.length} ${status}`, colour]),
  };
}

/** By the mean over each antenna's feeds. */
export function metricTint({ feeds }: ArrayHealth, metric: Metric): Tint {
  const byAntenna = group(feeds, ({ antenna }) => antenna);
  const values = [...byAntenna].map(
    ([antenna, own]) => [antenna, mean(own, ({ metrics }) => metrics[metric]) ?? NaN] as const,
  );
  return scaleTint(METRICS[metric].toLowerCase(), new Map(values), formatMetric);
}
