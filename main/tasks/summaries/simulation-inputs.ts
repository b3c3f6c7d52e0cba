import type { FileProbe } from '../../formats/files/access.ts';
import { isLayout, readLayout } from '../../formats/pyuvsim/layout.ts';
import { isObsparam, readObsparam } from '../../formats/pyuvsim/obsparam.ts';
import { isTelescopeConfig, readTelescopeConfig } from '../../formats/pyuvsim/telescope-config.ts';
import { readComponents, skyReaderFor } from '../../formats/sky-formats.ts';
import { type SiteInDegrees, siteInDegrees } from '../../science/astrometry/site.ts';
import { isoFromJd } from '../../science/astrometry/time.ts';
import type { Warn } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import { chunkSizeFor } from '../../science/sky/chunks.ts';
import { counted, formatFrequency, labelled } from '../framework/wording.ts';
import { reportSky, type SkySummary, summariseSky } from './sky.ts';

interface LayoutSummary {
  kind: 'layout';
  format: 'pyuvsim-layout';
  antennaCount: number;
  beamIds: number[];
  /** From end to end: east, north and up. */
  extentM: number[];
}

interface TelescopeSummary {
  kind: 'telescope';
  format: 'pyuvsim-telescope';
  telescope: string;
  site: SiteInDegrees;
  beams: string[];
}

interface ObsparamSummary {
  kind: 'obsparam';
  format: 'pyuvsim-obsparam';
  telescope: string;
  antennaCount: number;
  baselineCount: number;
  timeCount: number;
  channelCount: number;
  polarizations: string[];
  sourceCount: number;
  start: string;
  frequencyRangeHz: [number, number];
}

export type SimulationInputSummary =
  SkySummary | LayoutSummary | TelescopeSummary | ObsparamSummary;

function summariseLayout(path: string): LayoutSummary {
  const layout = readLayout(path);
  const extents = [0, 1, 2].map((axis) =>
    extent(layout.map(({ eastNorthUp }) => eastNorthUp[axis])),
  );
  return {
    kind: 'layout',
    format: 'pyuvsim-layout',
    antennaCount: layout.length,
    beamIds: [...new Set(layout.map(({ beamId }) => beamId))].sort((a, b) => a - b),
    extentM: extents.map(([least, greatest]) => greatest - least),
  };
}

function summariseTelescope(path: string, warn?: Warn): TelescopeSummary {
  const { name, site, beams } = readTelescopeConfig(path, warn);
  return {
    kind: 'telescope',
    format: 'pyuvsim-telescope',
    telescope: name,
    site: siteInDegrees(site),
    beams: Array.from(beams.values(), ({ kind }) => kind),
  };
}

function summariseObsparam(path: string, warn?: Warn): ObsparamSummary {
  const { observation, skyChunks } = readObsparam(path, warn, chunkSizeFor(Infinity));
  const { telescope, baselines, timeJd, channels, polarizations } = observation;
  return {
    kind: 'obsparam',
    format: 'pyuvsim-obsparam',
    telescope: telescope.name,
    antennaCount: new Set(baselines.flat()).size,
    baselineCount: baselines.length,
    timeCount: timeJd.length,
    channelCount: channels.frequency.length,
    polarizations,
    sourceCount: skyChunks.count,
    start: isoFromJd(extent(timeJd)[0]),
    frequencyRangeHz: extent(channels.frequency),
  };
}

/** Nothing, unless the file is a catalogue, a layout, a telescope configuration or an obsparam. */
export function summariseSimulationInput(
  probe: FileProbe,
  warn?: Warn,
): SimulationInputSummary | undefined {
  if (isTelescopeConfig(probe)) return summariseTelescope(probe.path, warn);
  if (isObsparam(probe)) return summariseObsparam(probe.path, warn);
  if (isLayout(probe)) return summariseLayout(probe.path);
  const reader = skyReaderFor(probe);
  return reader && summariseSky(reader.format, readComponents(probe.path, warn));
}

function linesOf(summary: Exclude<SimulationInputSummary, SkySummary>): [string, string][] {
  if (summary.kind === 'layout') {
    const [east, north, up] = summary.extentM.map((metres) => metres.toFixed(1));
    return [
      ['Antennas', String(summary.antennaCount)],
      ['Beams', summary.beamIds.join(', ')],
      ['Extent', `${east} m east, ${north} m north, ${up} m up`],
    ];
  }
  if (summary.kind === 'telescope') {
    const { latitudeDeg, longitudeDeg, heightM } = summary.site;
    return [
      ['Telescope', summary.telescope],
      ['Site', `${latitudeDeg.toFixed(5)}°, ${longitudeDeg.toFixed(5)}°, ${heightM.toFixed(1)} m`],
      ['Beams', summary.beams.join(', ')],
    ];
  }
  return [
    ['Telescope', summary.telescope],
    ['Baselines', `${summary.baselineCount} of ${counted(summary.antennaCount, 'antenna')}`],
    ['Times', `${summary.timeCount} from ${summary.start}`],
    [
      'Channels',
      `${summary.channelCount} from ${summary.frequencyRangeHz.map(formatFrequency).join(' to ')}`,
    ],
    ['Polarizations', summary.polarizations.join(', ')],
    ['Sources', String(summary.sourceCount)],
  ];
}

export function reportSimulationInput(summary: SimulationInputSummary): string {
  if (summary.kind === 'sky') return reportSky(summary);
  return labelled([['Format', summary.format], ...linesOf(summary)]);
}
