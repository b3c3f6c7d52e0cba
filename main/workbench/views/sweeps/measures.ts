import { SECONDS_PER_DAY, SPEED_OF_LIGHT } from '../../../science/constants.ts';
import type { Rows, VisibilityMetadata } from '../../../science/visibilities/metadata.ts';

/** Read from the samples. Phase is in degrees. */
export const SAMPLE_MEASURES = ['amplitude', 'phase', 'real', 'imaginary', 'count'] as const;

/** Known from the metadata. `antenna` puts each sample at both ends, and LST is in seconds. */
export const PLACE_MEASURES = [
  'uvDistance',
  'uvDistanceWavelengths',
  'u',
  'v',
  'w',
  'uWavelengths',
  'vWavelengths',
  'wWavelengths',
  'time',
  'lst',
  'frequency',
  'channel',
  'antenna',
  'antenna1',
  'antenna2',
] as const;

export type SampleMeasure = (typeof SAMPLE_MEASURES)[number];
export type Measure = SampleMeasure | (typeof PLACE_MEASURES)[number];

export const isSampleMeasure = (measure: Measure): measure is SampleMeasure =>
  SAMPLE_MEASURES.some((name) => name === measure);

/** A measure of a sample's place is a factor from its row times one from its channel. */
export interface Factors {
  ofRow(row: number): number;
  ofChannel(channel: number): number;
}

const MINUTES = 1440;
const lstOrigins = new WeakMap<Rows, number>();

/** The end of the longest run of LST without data, in turns. Counting from it keeps a night whole. */
function lstOrigin(rows: Rows): number {
  const known = lstOrigins.get(rows);
  if (known !== undefined) return known;
  const isObserved = new Uint8Array(MINUTES);
  for (const lst of rows.lst) isObserved[Math.floor(turnsOf(lst) * MINUTES)] = 1;
  let [origin, longest] = [0, 0];
  for (let minute = 0, run = 0; minute < 2 * MINUTES; minute++) {
    run = isObserved[minute % MINUTES] ? 0 : run + 1;
    if (run > longest) [origin, longest] = [((minute + 0.5) % MINUTES) / MINUTES, run];
  }
  lstOrigins.set(rows, origin);
  return origin;
}

function turnsOf(angle: number): number {
  const turns = angle / (2 * Math.PI);
  return turns - Math.floor(turns);
}

/** One set of factors for each place that a sample is drawn at. */
export function factorsOf(
  measure: Exclude<Measure, SampleMeasure>,
  { rows, channels }: VisibilityMetadata,
): Factors[] {
  const { uvw } = rows;
  const one = (): number => 1;
  const perWavelength = (channel: number): number => channels.frequency[channel] / SPEED_OF_LIGHT;
  const byRow = (ofRow: Factors['ofRow']): Factors[] => [
    { ofRow, ofChannel: measure.endsWith('Wavelengths') ? perWavelength : one },
  ];
  switch (measure) {
    case 'uvDistance':
    case 'uvDistanceWavelengths':
      return byRow((row) => Math.sqrt(uvw[3 * row] ** 2 + uvw[3 * row + 1] ** 2));
    case 'time':
      return byRow((row) => rows.timeJd[row]);
    case 'lst': {
      const origin = lstOrigin(rows);
      return byRow((row) => {
        const turns = turnsOf(rows.lst[row]);
        return SECONDS_PER_DAY * (turns < origin ? turns + 1 : turns);
      });
    }
    case 'frequency':
      return [{ ofRow: one, ofChannel: (channel) => channels.frequency[channel] }];
    case 'channel':
      return [{ ofRow: one, ofChannel: (channel) => channel }];
    case 'antenna':
      return [...byRow((row) => rows.antenna1[row]), ...byRow((row) => rows.antenna2[row])];
    case 'antenna1':
    case 'antenna2':
      return byRow((row) => rows[measure][row]);
    default: {
      const axis = 'uvw'.indexOf(measure[0]);
      return byRow((row) => uvw[3 * row + axis]);
    }
  }
}
