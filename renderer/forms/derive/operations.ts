import type {
  FileSummary,
  GivenParameters,
  ProjectFile,
} from '../../../main/workbench/api/types.ts';

export type DataSummary = Extract<FileSummary, { kind: 'visibilities' | 'gains' }>;

/** One thing that an observer does to a file: a task, seen through a few of its parameters. */
export interface Operation {
  title: string;
  explanation: string;
  task: string;
  /** Ends the new file's name. */
  suffix: string;
  names: string[];
  /** Folded away at first. */
  more?: string[];
  defaults?: (summary: DataSummary) => GivenParameters;
}

/** The readers' options, by the format that has them. */
export const READING: Record<string, string[]> = {
  ms: ['column', 'spectralWindows', 'subarray'],
  fhd: ['column', 'observation'],
  miriad: ['miriadPhasing'],
  mwa: ['mwaWith', 'mwaWithout', 'mwaEdgeWidth', 'mwaFlagStart', 'mwaFlagEnd'],
};

export function readingOptions({ kind, format }: DataSummary): string[] {
  if (kind === 'gains') return format.includes('fhd') ? ['fittedGains', 'observation'] : [];
  return [...new Set(format.split('+').flatMap((each) => READING[each] ?? []))];
}

const RESAMPLING = ['sum', 'propagateFlags', 'dropRagged', 'maxGap', 'driftTracking'];
const RARE_SELECTIONS = [
  'antennaNames',
  'frequencies',
  'windows',
  'atTimes',
  'lsts',
  'phaseCentres',
];

const JOIN: Operation = {
  title: 'Join',
  explanation: 'Joins files that differ in times, antennas, channels or polarizations.',
  task: 'convert',
  suffix: 'joined',
  names: ['inputs'],
};

/** The first fixed phase centre, or else roughly where the zenith began. */
function phaseCentreOf(summary: DataSummary): GivenParameters {
  if (summary.kind !== 'visibilities') return {};
  const centre = summary.phaseCentres.find(({ raDeg }) => raDeg !== undefined);
  const rounded = (degrees: number): number => Number(degrees.toFixed(2));
  return {
    ra: centre?.raDeg ?? rounded(15 * summary.startLstHours),
    dec: centre?.decDeg ?? rounded(summary.site.latitudeDeg),
  };
}

const ON_VISIBILITIES: Operation[] = [
  {
    title: 'Select and convert',
    explanation: 'Keeps a part of the data, or all of it, in any format.',
    task: 'convert',
    suffix: 'part',
    names: [
      'antennas',
      'excludeAntennas',
      'baselines',
      'pols',
      'frequencyRange',
      'channels',
      'timeRange',
      'lstRange',
      'times',
    ],
    more: ['antennaString', ...RARE_SELECTIONS],
  },
  JOIN,
  {
    title: 'Average',
    explanation: 'Averages in time, in frequency or in both, leaving out flagged samples.',
    task: 'average',
    suffix: 'averaged',
    names: ['timeCount', 'seconds', 'channelCount'],
    more: RESAMPLING,
  },
  {
    title: 'Resample',
    explanation: 'Brings every integration towards one length, by averaging and by splitting.',
    task: 'resample',
    suffix: 'resampled',
    names: ['seconds', 'splitOnly'],
    more: RESAMPLING,
    defaults: ({ integrationTimeRange: [shortest, longest] }) => ({
      seconds: Number((longest > 2 * shortest ? longest : 2 * longest).toPrecision(6)),
    }),
  },
  {
    title: 'Phase to the sky',
    explanation: 'Makes a point of the sky the phase centre.',
    task: 'phase',
    suffix: 'phased',
    names: ['ra', 'dec', 'name'],
    more: ['frame', 'epoch', 'properMotionRa', 'properMotionDec', 'focus', 'uvwFrom'],
    defaults: phaseCentreOf,
  },
  {
    title: 'Phase to a time',
    explanation: 'Makes the point that is overhead at one moment the phase centre.',
    task: 'phase',
    suffix: 'phased',
    names: ['time', 'name'],
    more: ['uvwFrom'],
    defaults: ({ start }) => ({ time: start }),
  },
  {
    title: 'Phase to a bearing',
    explanation: 'Makes a direction that is fixed to the ground the phase centre.',
    task: 'phase',
    suffix: 'phased',
    names: ['azimuth', 'elevation', 'name'],
    more: ['uvwFrom'],
    defaults: () => ({ azimuth: 0, elevation: 90 }),
  },
  {
    title: 'Unphase',
    explanation: 'Undoes the phasing. The uvw become east, north and up, as in a drift scan.',
    task: 'phase',
    suffix: 'drift',
    names: ['uvwFrom'],
    defaults: () => ({ drift: true }),
  },
  {
    title: 'Sum or difference',
    explanation: 'Adds or subtracts another dataset, sample by sample.',
    task: 'combine',
    suffix: 'combined',
    names: ['first', 'operation', 'second'],
    more: ['secondColumn'],
    defaults: () => ({ operation: 'difference' }),
  },
  {
    title: 'Compress redundancy',
    explanation: 'Keeps one baseline for each group of redundant ones.',
    task: 'redundancy compress',
    suffix: 'compressed',
    names: ['method', 'tolerance', 'from'],
  },
  {
    title: 'Inflate redundancy',
    explanation: 'Gives every pair of antennas that lacks data those of a redundant baseline.',
    task: 'redundancy inflate',
    suffix: 'inflated',
    names: ['tolerance'],
  },
  {
    title: 'Stokes',
    explanation: 'Converts between correlations and pseudo-Stokes parameters.',
    task: 'convert',
    suffix: 'converted',
    names: ['basis', 'stokesConvention', 'xOrientation'],
    defaults: (summary) => {
      const isStokes = summary.kind === 'visibilities' && summary.polarizations[0].startsWith('p');
      return { basis: isStokes ? 'linear' : 'stokes' };
    },
  },
  {
    title: 'Conjugate',
    explanation: 'Reverses baselines, so that they all run the same way.',
    task: 'convert',
    suffix: 'conjugated',
    names: ['conjugate', 'conjugateFrom', 'conjugateTolerance'],
    defaults: () => ({ conjugate: 'ant1<ant2' }),
  },
  {
    title: 'Reorder',
    explanation: 'Sorts the rows, channels or polarizations. No value changes.',
    task: 'convert',
    suffix: 'sorted',
    names: ['order', 'minorOrder', 'autosFirst', 'channelOrder', 'polOrder'],
    more: ['windowOrder', 'ordinaryWindows'],
  },
  {
    title: 'Recompute',
    explanation: 'Works out the LSTs again from the times, and the uvw from the antennas.',
    task: 'convert',
    suffix: 'recomputed',
    names: ['recomputeLst', 'recomputeUvw'],
    defaults: () => ({ recomputeLst: true, recomputeUvw: 'rephase' }),
  },
  {
    title: 'Remove equalization',
    explanation: "Takes out the correlator's coefficients, which the file must hold.",
    task: 'convert',
    suffix: 'unequalized',
    names: ['removeEqualization'],
    defaults: () => ({ removeEqualization: 'as-recorded' }),
  },
];

const ON_GAINS: Operation[] = [
  {
    title: 'Select and convert',
    explanation: 'Keeps a part of the solutions, or all of them, in either format.',
    task: 'convert',
    suffix: 'part',
    names: [
      'antennas',
      'excludeAntennas',
      'pols',
      'frequencyRange',
      'channels',
      'timeRange',
      'lstRange',
      'times',
    ],
    more: RARE_SELECTIONS,
  },
  JOIN,
  {
    title: 'Invert',
    explanation: 'Changes whether data are to be divided by the gains or multiplied.',
    task: 'convert',
    suffix: 'inverted',
    names: ['gainConvention'],
    defaults: (summary) => ({
      gainConvention:
        summary.kind === 'gains' && summary.convention === 'divide' ? 'multiply' : 'divide',
    }),
  },
];

const DELAYS_TO_GAINS: Operation = {
  title: 'Delays to gains',
  explanation: "Turns each delay into a phase slope across another file's channels.",
  task: 'convert',
  suffix: 'gains',
  names: ['channelsFrom', 'delayConvention'],
};

export function operationsFor({ summary }: ProjectFile): Operation[] {
  if (summary?.kind !== 'visibilities' && summary?.kind !== 'gains') return [];
  const names = readingOptions(summary);
  const reading: Operation = {
    title: 'Read another way',
    explanation: 'Makes a copy with other choices of what to read and what to correct.',
    task: 'convert',
    suffix: 'read',
    names,
  };
  return [
    ...(summary.kind === 'gains' ? ON_GAINS : ON_VISIBILITIES),
    ...(summary.kind === 'gains' && summary.solution === 'delay' ? [DELAYS_TO_GAINS] : []),
    ...(names.length > 0 ? [reading] : []),
  ];
}
