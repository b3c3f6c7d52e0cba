import { type SiteInDegrees, siteInDegrees } from '../../science/astrometry/site.ts';
import { isoFromJd } from '../../science/astrometry/time.ts';
import type { GainConvention, GainMetadata, JonesTerm } from '../../science/gains/metadata.ts';
import { extent } from '../../science/numerics/indices.ts';
import { type XOrientation, xOrientationOf } from '../../science/telescopes/telescope.ts';
import { counted, formatDuration, formatFrequency, labelled, span } from '../framework/wording.ts';

export interface GainSummary {
  kind: 'gains';
  format: string;
  telescope: string;
  site: SiteInDegrees;
  solution: GainMetadata['solution'];
  wideBand: boolean;
  /** Those with solutions. */
  antennaCount: number;
  timeCount: number;
  /** For wide-band solutions, the number of bands. */
  channelCount: number;
  windowCount: number;
  jones: JonesTerm[];
  xOrientation: XOrientation | null;
  convention: GainConvention;
  style: GainMetadata['style'];
  referenceAntenna: string | null;
  scale: string | null;
  /** The first and last times, or the ends of their ranges. */
  start: string;
  end: string;
  integrationTimeRange: [number, number];
  /** The centres of the outer channels, or the edges of the bands. */
  frequencyRange: [number, number];
}

export function summariseGains(format: string, metadata: GainMetadata): GainSummary {
  const { telescope, times, channels, wideBand, windowJones } = metadata;
  const [start, end] = extent(times.rangeJd ?? times.timeJd).map(isoFromJd);
  const edges = [...channels.frequency].flatMap((centre, band) =>
    [-0.5, 0.5].map((side) => centre + side * channels.width[band]),
  );
  return {
    kind: 'gains',
    format,
    telescope: telescope.name,
    site: siteInDegrees(telescope.site),
    solution: metadata.solution,
    wideBand,
    antennaCount: metadata.antennas.length,
    timeCount: times.timeJd.length,
    channelCount: channels.frequency.length,
    windowCount: new Set(channels.windowId).size,
    jones: windowJones ? [...new Set(Object.values(windowJones))] : metadata.jones,
    xOrientation: xOrientationOf(telescope) ?? null,
    convention: metadata.convention,
    style: metadata.style,
    referenceAntenna: metadata.referenceAntennaName ?? null,
    scale: metadata.scale ?? null,
    start,
    end,
    integrationTimeRange: extent(times.integrationTime),
    frequencyRange: extent(wideBand ? edges : channels.frequency),
  };
}

export function reportGains(summary: GainSummary): string {
  const { xOrientation, referenceAntenna, scale, channelCount } = summary;
  const channels = summary.wideBand ? counted(channelCount, 'wide band') : channelCount;
  const applied = summary.convention === 'divide' ? 'divided' : 'multiplied';
  return labelled([
    ['Format', summary.format],
    ['Telescope', summary.telescope],
    [
      'Solutions',
      `${summary.solution}s from ${summary.style} calibration${scale ? `, to ${scale}` : ''}`,
    ],
    ['Convention', `data are ${applied} by the gains`],
    [
      'Antennas',
      `${summary.antennaCount} with solutions${referenceAntenna ? ` (reference: ${referenceAntenna})` : ''}`,
    ],
    ['Times', `${summary.timeCount} of ${span(summary.integrationTimeRange, formatDuration)}`],
    ['UTC', [...new Set([summary.start, summary.end])].join(' to ')],
    ['Channels', `${channels}, ${span(summary.frequencyRange, formatFrequency)}`],
    ['Jones terms', summary.jones.join(', ') + (xOrientation ? ` (x points ${xOrientation})` : '')],
  ]);
}
