import { earthOrientation } from '../../formats/iers/table.ts';
import { siderealTime } from '../../science/astrometry/sidereal-time.ts';
import { itrfOffsetToEnu, type Site } from '../../science/astrometry/site.ts';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import type { Vector3 } from '../../science/numerics/vectors.ts';
import type { Observation } from '../../science/simulation/observation.ts';
import { baselineAxis, timeAxis } from '../../science/visibilities/axes.ts';
import type { VisibilityMetadata, VisibilityUnits } from '../../science/visibilities/metadata.ts';
import type { Polarization } from '../../science/visibilities/polarization.ts';
import { cachedDataset } from './subjects/datasets.ts';
import { resolveSetUp } from './subjects/set-up.ts';
import { subjectSchema } from './subjects/subject.ts';
import { defineView } from './view.ts';
import { coveredRange, spansOf, stretchesOf } from './waterfalls/cells.ts';

export interface PlacedAntenna {
  number: number;
  name: string;
  eastNorthUp: Vector3;
  /** Absent where the file does not say. */
  diameter?: number;
  isTile: boolean;
  hasData: boolean;
}

/** The antennas and axes of a subject, from which the window makes its choices. */
export interface Outline {
  telescope: string;
  site: Site;
  antennas: PlacedAntenna[];
  /** [baseline][antenna1, antenna2], ascending. */
  baselines: Int32Array;
  /** Distinct and ascending, as are the frequencies. */
  timeJd: Float64Array;
  startLst: number;
  frequency: Float64Array;
  /** From the start of the first integration to the end of the last. */
  timeRange: [number, number];
  /** The parts of that range between gaps, such as nights or scans. */
  timeStretches: [number, number][];
  frequencyRange: [number, number];
  polarizations: Polarization[];
  units: VisibilityUnits;
}

/** A shorter gap does not end a stretch: some files give each integration only its exposure. */
const LONGEST_PAUSE_DAYS = 120 / SECONDS_PER_DAY;

type Axes = Pick<
  Observation,
  'telescope' | 'baselines' | 'timeJd' | 'integrationTime' | 'channels' | 'polarizations'
>;

function axesOf(metadata: VisibilityMetadata): Axes {
  const { telescope, rows, channels, polarizations, windowPolarizations } = metadata;
  return {
    telescope,
    channels,
    baselines: baselineAxis(rows).values,
    timeJd: rows.timeJd,
    integrationTime: rows.integrationTime,
    polarizations: windowPolarizations
      ? [...new Set(Object.values(windowPolarizations))]
      : polarizations,
  };
}

export function outlineOf(axes: Axes, units: VisibilityUnits): Outline {
  const { telescope, channels } = axes;
  const { site } = telescope;
  const baselines = Int32Array.from(axes.baselines.flat());
  const withData = new Set(baselines);
  const { values: timeJd, ofRow } = timeAxis(axes);
  const longest = new Float64Array(timeJd.length);
  ofRow.forEach(
    (time, row) => (longest[time] = Math.max(longest[time], axes.integrationTime[row])),
  );
  const frequency = Float64Array.from(new Set(channels.frequency)).sort();
  const antennas = telescope.antennas.map(({ number, name, position, diameter, mount }) => ({
    number,
    name,
    eastNorthUp: itrfOffsetToEnu(site, position),
    diameter: diameter || undefined,
    isTile: mount === 'phased',
    hasData: withData.has(number),
  }));
  return {
    telescope: telescope.name,
    site,
    antennas: antennas.sort((a, b) => a.number - b.number),
    baselines,
    timeJd,
    startLst: siderealTime(timeJd[0], site.longitude, earthOrientation()),
    frequency,
    timeRange: coveredRange(axes.timeJd, axes.integrationTime, timeJd, 1 / SECONDS_PER_DAY),
    timeStretches: stretchesOf(spansOf(timeJd, longest, 1 / SECONDS_PER_DAY), LONGEST_PAUSE_DAYS),
    frequencyRange: coveredRange(channels.frequency, channels.width, frequency),
    polarizations: axes.polarizations,
    units,
  };
}

const outlines = new WeakMap<VisibilityMetadata, Outline>();

export default defineView({
  parameters: subjectSchema,
  compute(subject): Outline {
    if ('setUp' in subject) return outlineOf(resolveSetUp(subject.setUp).observation, 'Jy');
    const { metadata } = cachedDataset(subject.paths);
    const outline = outlines.get(metadata) ?? outlineOf(axesOf(metadata), metadata.units);
    outlines.set(metadata, outline);
    return outline;
  },
});
