import type { FeedMetrics } from '../../science/antenna-health/metrics.ts';
import {
  type ArrayHealth,
  HEALTH_STATUSES,
  type HealthStatus,
} from '../../science/antenna-health/verdicts.ts';
import { isoFromJd } from '../../science/astrometry/time.ts';
import { HOUR_ANGLE } from '../../science/constants.ts';
import type { FlagCounts } from '../../science/flagging/layers.ts';
import type { Plane } from '../../science/flagging/plane.ts';
import type { NoiseSpectrum } from '../../science/flagging/ssins/spectrum.ts';
import type { Night } from '../../science/flagging/tiles.ts';
import { extent } from '../../science/numerics/indices.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import {
  autocorrelationFigures,
  figure,
  layoutFigure,
  occupancyFigures,
  spectrumFigures,
} from './figures.ts';
import { type Markup, markup } from './markup.ts';
import { STYLE } from './style.ts';

export interface Interference {
  spectrum: NoiseSpectrum;
  zScores: Float32Array;
  /** The match filter's, by shape. */
  events: Record<string, number>;
}

export interface NightReport {
  title?: string;
  notes?: string;
  inputs: string[];
  metadata: VisibilityMetadata;
  night: Pick<Night, 'timeJd' | 'lst'>;
  health: ArrayHealth;
  occupancy: Plane;
  counts: FlagCounts;
  /** Absent where there is nothing to difference. */
  interference?: Interference;
}

const percent = (count: number, { samples }: FlagCounts): string =>
  `${((100 * count) / samples).toFixed(1)} %`;
const badge = (status: HealthStatus, text: string = status): Markup =>
  markup`<span class="badge"><span class="${status}">●</span> ${text}</span>`;

function table(headings: string[], rows: (string | Markup)[][]): Markup {
  const body = rows.map(
    (cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  return markup`<table><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr>${body}</table>`;
}

function summary({ metadata, night, health, counts }: NightReport): Markup {
  const good = health.antennas.filter(({ status }) => status === 'good').length;
  const [start, end] = extent(night.timeJd).map((jd) => isoFromJd(jd).slice(11, 16));
  const [firstLst, lastLst] = [0, night.lst.length - 1].map((time) =>
    (night.lst[time] / HOUR_ANGLE).toFixed(2),
  );
  const [low, high] = extent(metadata.channels.frequency).map((hertz) => (hertz / 1e6).toFixed(1));
  const facts = [
    [
      'Antennas without a fault',
      `${good} of ${health.antennas.length}`,
      `Polarizations: ${metadata.polarizations.join(', ')}`,
    ],
    [
      'Flagged',
      percent(counts.flaggedAfter, counts),
      `of ${counts.samples.toLocaleString('en-US')} samples`,
    ],
    [
      'Time',
      `${start}–${end} UTC`,
      `LST ${firstLst}–${lastLst} h; integrations: ${night.timeJd.length}`,
    ],
    ['Band', `${low}–${high} MHz`, `Channels: ${metadata.channels.frequency.length}`],
  ];
  return markup`<dl>${facts.map(([name, value, detail]) => markup`<div><dt>${name}</dt><dd>${value}<small>${detail}</small></dd></div>`)}</dl>`;
}

const METRIC_HEADINGS: Record<keyof FeedMetrics, string> = {
  correlation: 'Correlation',
  polarizationContrast: 'Parallel − cross',
  meanAmplitude: 'Mean |V|',
  crossHandRatio: 'Cross / parallel',
  redundantAgreement: 'Redundancy',
  swappedAgreement: 'If swapped',
  autoPower: 'Auto power',
  autoShape: 'Auto shape',
};

function antennaSection({ metadata, health }: NightReport): Markup {
  const key = HEALTH_STATUSES.map((status) =>
    badge(
      status,
      `${health.antennas.filter((antenna) => antenna.status === status).length} ${status}`,
    ),
  );
  const faults = health.feeds
    .filter(({ status }) => status !== 'good')
    .map(({ antenna, feed, status, reason = '' }) => [`${antenna}${feed}`, badge(status), reason]);
  const findings =
    faults.length > 0
      ? table(['Feed', 'Status', 'Why'], faults)
      : markup`<p>No feed stands out.</p>`;
  const names = Object.keys(METRIC_HEADINGS) as (keyof FeedMetrics)[];
  const metrics = health.feeds.map((feed) => [
    badge(feed.status, `${feed.antenna}${feed.feed}`),
    ...names.map((name) =>
      Number.isFinite(feed.metrics[name]) ? feed.metrics[name].toPrecision(3) : '–',
    ),
  ]);
  return markup`<h2>Antennas</h2><p>${key}</p>
${figure('Findings', markup`${findings}${health.limits.map((limit) => markup`<p><small>${limit}</small></p>`)}`)}
<section>${layoutFigure(metadata.telescope, health)}${autocorrelationFigures(metadata.channels.frequency, health)}</section>
<details><summary>Every feed's metrics</summary>${table(['Feed', ...Object.values(METRIC_HEADINGS)], metrics)}</details>`;
}

function flagSection({ metadata, night, occupancy, counts }: NightReport): Markup {
  const layers = counts.layers.map(({ reason, total, alone }) => [
    reason,
    percent(total, counts),
    percent(alone, counts),
  ]);
  return markup`<h2>Flags</h2><p>The data came with ${percent(counts.flaggedBefore, counts)} of their samples flagged.</p>
<section>${occupancyFigures(metadata.channels.frequency, night.timeJd, occupancy)}</section>
${layers.length > 0 ? figure('Layers', table(['Reason', 'Covers', 'By this alone'], layers)) : undefined}`;
}

function interferenceSection(interference: Interference | undefined): Markup {
  if (!interference)
    return markup`<h2>Interference</h2><p>A noise spectrum needs two consecutive integrations, and these data have none.</p>`;
  const matches = Object.entries(interference.events).map(([shape, count]) => `${count} ${shape}`);
  return markup`<h2>Interference</h2>
<p>The mean over baselines of the change between integrations, in unflagged data. Grey has none. Matches: ${matches.join(', ') || 'none'}.</p>
<section>${spectrumFigures(interference.spectrum, interference.zScores)}</section>`;
}

/** One page that runs no script and loads nothing. */
export function nightReportPage(report: NightReport): string {
  const { metadata, night, inputs, notes } = report;
  const title =
    report.title ?? `${metadata.telescope.name}, ${isoFromJd(night.timeJd[0]).slice(0, 10)}`;
  const sources =
    inputs.length > 3
      ? `${inputs[0]} … ${inputs[inputs.length - 1]} (${inputs.length} files)`
      : inputs.join(', ');
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}</title><style>${{ markup: STYLE }}</style></head>
<body><main><h1>${title}</h1><p>Night report for JD ${Math.floor(night.timeJd[0])}: ${sources}</p>
${notes ? markup`<p class="notes">${notes}</p>` : undefined}${summary(report)}
${antennaSection(report)}
${flagSection(report)}
${interferenceSection(report.interference)}
<footer>Made with Fringeworks.</footer></main></body></html>
`.markup;
}
