import { SPEED_OF_LIGHT } from '../constants.ts';
import { ignoreWarnings, InputError, type Warn } from '../errors.ts';
import { extent } from '../numerics/indices.ts';
import { add } from '../numerics/vectors.ts';
import {
  blocksOf,
  type ProgressCallback,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../visibilities/dataset.ts';
import type { PhaseCentre, VisibilityMetadata } from '../visibilities/metadata.ts';
import { centresWithData } from '../visibilities/phase-centres.ts';
import type { Polarization } from '../visibilities/polarization.ts';
import {
  circularFromStokes,
  inOrder,
  intensityOf,
  isPresent,
  type Measurement,
  MISSING,
  type Sample,
  type Station,
  type VlbiObservation,
} from './observation.ts';

export interface DatasetOptions {
  /** The dataset's name in messages. */
  origin?: string;
  /** Which phase centre, where there are several. */
  source?: string;
  warn?: Warn;
  progress?: ProgressCallback;
}

const BASES = {
  circular: ['rr', 'rl', 'lr', 'll'],
  linear: ['xx', 'xy', 'yx', 'yy'],
  stokes: ['pI', 'pQ', 'pU', 'pV'],
} satisfies Record<string, Polarization[]>;

/** Beyond this fraction of the frequency, averaging the band smears the source. */
const WIDEST_BAND = 0.1;

function chooseCentre(metadata: VisibilityMetadata, file: string, source?: string): PhaseCentre {
  const centres = centresWithData(metadata);
  const named = centres.filter(({ name }) => name.toLowerCase() === source?.toLowerCase());
  const chosen = source === undefined ? centres : named;
  if (chosen.length === 1) return chosen[0];
  const expected = source === undefined ? 'one source' : `the source "${source}"`;
  const names = centres.map(({ name }) => name).join(', ');
  throw new InputError(`expected ${expected}, found ${names}. Name one as the source.`, { file });
}

/** The mean over the band, by weights of 1/σ², conjugated into VLBI's order of stations. */
function bandAverage(block: VisibilityBlock, row: number, polarization: number): Sample {
  if (polarization < 0) return MISSING;
  const { data, flags, sampleCounts, channelCount, polarizationCount } = block;
  let [real, imaginary, total] = [0, 0, 0];
  for (let channel = 0; channel < channelCount; channel++) {
    const at = (row * channelCount + channel) * polarizationCount + polarization;
    const weight = sampleCounts[at];
    if (flags[at] || !Number.isFinite(weight + data[2 * at] + data[2 * at + 1])) continue;
    real += weight * data[2 * at];
    imaginary -= weight * data[2 * at + 1];
    total += weight;
  }
  if (!(total > 0)) return MISSING;
  return { real: real / total, imaginary: imaginary / total, sigma: 1 / Math.sqrt(total) };
}

function stationsOf({ telescope }: VisibilityMetadata, feeds: Station['feeds']): Station[] {
  return telescope.antennas.map((antenna) => ({
    name: antenna.name || String(antenna.number),
    position: add(telescope.site.itrf, antenna.position),
    feeds,
    mount: antenna.mount,
    feedOffset: antenna.feeds?.find(({ name }) => name === 'r' || name === 'x')?.angle,
  }));
}

function scaled({ real, imaginary, sigma }: Sample, factor: number): Sample {
  return { real: real * factor, imaginary: imaginary * factor, sigma: sigma * factor };
}

/** One source's cross-correlations, averaged over the band. Sample counts are weights, 1/σ². */
export function observationFromDataset(
  dataset: VisibilityDataset,
  { origin = 'the dataset', source, warn = ignoreWarnings, progress }: DatasetOptions = {},
): VlbiObservation {
  const { metadata } = dataset;
  const { rows, channels, polarizations, telescope } = metadata;
  const centre = chooseCentre(metadata, origin, source);
  const basis = (['circular', 'linear'] as const).find((name) =>
    BASES[name].some((product) => polarizations.includes(product)),
  );
  const columns = BASES[basis ?? 'stokes'].map((product) => polarizations.indexOf(product));
  const factor = basis && metadata.polarizationConvention === 'sum' ? 2 : 1;
  const [low, high] = extent(channels.frequency);
  const frequency = (low + high) / 2;
  if (high - low > WIDEST_BAND * frequency) {
    warn(`${origin}: a wide band was averaged to one channel. Split it with "convert --channels".`);
  }
  const indexOf = new Map(telescope.antennas.map(({ number }, index) => [number, index]));
  const measurements: Measurement[] = [];
  for (const { firstRow, block } of blocksOf(dataset, progress)) {
    for (let offset = 0; offset < block.rowCount; offset++) {
      const row = firstRow + offset;
      const [station1, station2] = [rows.antenna1, rows.antenna2].map((of) => indexOf.get(of[row]));
      if (station1 === undefined || station2 === undefined || station1 === station2) continue;
      if (rows.phaseCentreId[row] !== centre.id) continue;
      const samples = columns.map((column) => scaled(bandAverage(block, offset, column), factor));
      const intensity = basis ? intensityOf(samples) : samples[0];
      const [u, v] = [0, 1].map((axis) => (-rows.uvw[3 * row + axis] * frequency) / SPEED_OF_LIGHT);
      if (!isPresent(intensity) || !Number.isFinite(u + v)) continue;
      measurements.push({
        timeJd: rows.timeJd[row],
        integrationTime: rows.integrationTime[row],
        frequency,
        station1,
        station2,
        u,
        v,
        intensity,
        coherency: basis ? samples : circularFromStokes(samples),
      });
    }
  }
  const sigma = measurements.at(0)?.intensity.sigma;
  if (measurements.length > 1 && measurements.every((one) => one.intensity.sigma === sigma)) {
    warn(`${origin}: every weight is the same. They are taken as 1/σ², which they may not be.`);
  }
  const first = rows.phaseCentreId.indexOf(centre.id);
  const isSidereal = centre.kind === 'sidereal';
  const sighting = {
    timeJd: rows.timeJd[first],
    greenwichHourAngle: rows.lst[first] - telescope.site.longitude - rows.apparentRa[first],
    declination: rows.apparentDec[first],
  };
  return {
    origin,
    source: centre.name,
    direction: isSidereal ? { ra: centre.ra, dec: centre.dec } : undefined,
    sighting: isSidereal ? sighting : undefined,
    stations: stationsOf(metadata, basis ?? 'circular'),
    measurements: inOrder(measurements),
  };
}
