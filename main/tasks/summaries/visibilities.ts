import { type SiteInDegrees, siteInDegrees } from '../../science/astrometry/site.ts';
import { isoFromJd } from '../../science/astrometry/time.ts';
import { DEGREE, HOUR_ANGLE } from '../../science/constants.ts';
import { extent } from '../../science/numerics/indices.ts';
import { type XOrientation, xOrientationOf } from '../../science/telescopes/telescope.ts';
import { antennasWithData, baselineAxis, timeAxis } from '../../science/visibilities/axes.ts';
import type {
  PhaseCentre,
  VisibilityMetadata,
  VisibilityUnits,
} from '../../science/visibilities/metadata.ts';
import type { Polarization } from '../../science/visibilities/polarization.ts';
import { formatDuration, formatFrequency, labelled, span } from '../framework/wording.ts';

export interface VisibilitySummary {
  kind: 'visibilities';
  format: string;
  telescope: string;
  site: SiteInDegrees;
  /** Those with data. */
  antennaCount: number;
  baselineCount: number;
  timeCount: number;
  rowCount: number;
  channelCount: number;
  windowCount: number;
  polarizations: Polarization[];
  xOrientation: XOrientation | null;
  units: VisibilityUnits;
  /** The centres of the first and last integrations. */
  start: string;
  end: string;
  startLstHours: number;
  endLstHours: number;
  integrationTimeRange: [number, number];
  frequencyRange: [number, number];
  channelWidthRange: [number, number];
  phaseCentres: { name: string; kind: PhaseCentre['kind']; raDeg?: number; decDeg?: number }[];
}

function summariseCentre(centre: PhaseCentre): VisibilitySummary['phaseCentres'][number] {
  const { name, kind } = centre;
  if (centre.kind !== 'sidereal' && centre.kind !== 'near_field') return { name, kind };
  return { name, kind, raDeg: centre.ra / DEGREE, decDeg: centre.dec / DEGREE };
}

export function summariseVisibilities(
  format: string,
  metadata: VisibilityMetadata,
): VisibilitySummary {
  const { telescope, rows, channels, windowPolarizations } = metadata;
  const [startJd, endJd] = extent(rows.timeJd);
  return {
    kind: 'visibilities',
    format,
    telescope: telescope.name,
    site: siteInDegrees(telescope.site),
    antennaCount: antennasWithData(rows).length,
    baselineCount: baselineAxis(rows).values.length,
    timeCount: timeAxis(rows).values.length,
    rowCount: rows.timeJd.length,
    channelCount: channels.frequency.length,
    windowCount: new Set(channels.windowId).size,
    polarizations: windowPolarizations
      ? [...new Set(Object.values(windowPolarizations))]
      : metadata.polarizations,
    xOrientation: xOrientationOf(telescope) ?? null,
    units: metadata.units,
    start: isoFromJd(startJd),
    end: isoFromJd(endJd),
    startLstHours: rows.lst[rows.timeJd.indexOf(startJd)] / HOUR_ANGLE,
    endLstHours: rows.lst[rows.timeJd.indexOf(endJd)] / HOUR_ANGLE,
    integrationTimeRange: extent(rows.integrationTime),
    frequencyRange: extent(channels.frequency),
    channelWidthRange: extent(channels.width),
    phaseCentres: metadata.phaseCentres.map(summariseCentre),
  };
}

export function reportVisibilities(summary: VisibilitySummary): string {
  const { site, xOrientation, channelWidthRange, frequencyRange, integrationTimeRange } = summary;
  const place = `latitude ${site.latitudeDeg.toFixed(5)}°, longitude ${site.longitudeDeg.toFixed(5)}°`;
  const centres = summary.phaseCentres.map(({ name, kind, raDeg, decDeg }) =>
    raDeg === undefined
      ? `${name} (${kind})`
      : `${name} (RA ${raDeg.toFixed(5)}°, Dec ${decDeg?.toFixed(5)}°)`,
  );
  const band = span(frequencyRange, formatFrequency);
  return labelled([
    ['Format', summary.format],
    ['Telescope', `${summary.telescope}, at ${place}`],
    ['Antennas', `${summary.antennaCount} with data`],
    ['Baselines', String(summary.baselineCount)],
    ['Times', `${summary.timeCount} of ${span(integrationTimeRange, formatDuration)}`],
    ['UTC', [...new Set([summary.start, summary.end])].join(' to ')],
    ['LST', span([summary.startLstHours, summary.endLstHours], (hours) => `${hours.toFixed(4)} h`)],
    ['Channels', `${summary.channelCount} of ${span(channelWidthRange, formatFrequency)}, ${band}`],
    [
      'Polarizations',
      summary.polarizations.join(', ') + (xOrientation ? ` (x points ${xOrientation})` : ''),
    ],
    ['Phase centres', centres.join(', ')],
    ['Units', summary.units],
  ]);
}
