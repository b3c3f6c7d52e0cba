import { SPEED_OF_LIGHT } from '../../science/constants.ts';
import { gather, type Indices, range } from '../../science/numerics/indices.ts';
import { ANTENNA_NUMBER_LIMIT } from '../../science/visibilities/axes.ts';
import { allocateRows, type Rows } from '../../science/visibilities/metadata.ts';
import type { Integration, Scan, Spectra } from './scan.ts';

export const METRES_PER_NANOSECOND = SPEED_OF_LIGHT / 1e9;

type Comparison = (a: number, b: number) => number;

/** The spectra of a dataset, gathered into rows. */
export interface RowTable {
  /** With their antennas, times and uvw. */
  rows: Rows;
  integrations: Integration[];
  /** [row][polarization], or −1 where the file has none. */
  spectrumOf: Int32Array;
  /** Spectra hidden by a later one of the same time, baseline and polarization. */
  repeatCount: number;
}

const firstAntenna = (key: number): number => Math.floor(key / ANTENNA_NUMBER_LIMIT);
const secondAntenna = (key: number): number => key - firstAntenna(key) * ANTENNA_NUMBER_LIMIT;

function sorted(count: number, compare: Comparison): Indices {
  const order = range(0, count);
  const isInOrder = order.every((index) => index === 0 || compare(index - 1, index) <= 0);
  return isInOrder ? order : order.sort((a, b) => compare(a, b) || a - b);
}

/** pyuvdata notes in `bltorder` the order that the rows had, such as `baseline, time`. */
function declaredOrder({ integration, baselineKey }: Spectra, declared: string): Comparison {
  const keys = new Map<string, (spectrum: number) => number>([
    ['bda', (spectrum) => integration[spectrum].seconds],
    ['time', (spectrum) => integration[spectrum].centreJd],
    ['baseline', (spectrum) => baselineKey[spectrum]],
    ['ant1', (spectrum) => firstAntenna(baselineKey[spectrum])],
    ['ant2', (spectrum) => secondAntenna(baselineKey[spectrum])],
  ]);
  const names = [...declared.split(', '), 'baseline', 'time'];
  const chosen = names.flatMap((name) => keys.get(name) ?? []);
  return (a, b) => {
    for (const key of chosen) if (key(a) !== key(b)) return key(a) - key(b);
    return 0;
  };
}

function fillRows({ spectra, coordinates }: Scan, leaders: Indices): Rows {
  const rows = allocateRows(leaders.length);
  leaders.forEach((spectrum, row) => {
    rows.antenna1[row] = firstAntenna(spectra.baselineKey[spectrum]);
    rows.antenna2[row] = secondAntenna(spectra.baselineKey[spectrum]);
    rows.timeJd[row] = spectra.integration[spectrum].centreJd;
    rows.integrationTime[row] = spectra.integration[spectrum].seconds;
    for (let axis = 0; axis < 3; axis++) {
      rows.uvw[3 * row + axis] =
        coordinates[3 * spectra.coordinate[spectrum] + axis] * METRES_PER_NANOSECOND;
    }
  });
  return rows;
}

/** Rows run by time and then by baseline, whatever the order of the records, unless one is declared. */
export function tabulateRows(scan: Scan, declared: string | undefined): RowTable {
  const { integration, baselineKey, polarization } = scan.spectra;
  const compare: Comparison = (a, b) =>
    integration[a].startJd - integration[b].startJd ||
    baselineKey[a] - baselineKey[b] ||
    integration[a].seconds - integration[b].seconds;
  const order = sorted(integration.length, compare);
  const startsRow = (place: number): boolean =>
    place === 0 || compare(order[place - 1], order[place]) !== 0;
  let leaders: Indices = order.filter((_, place) => startsRow(place));
  const width = scan.polarizations.length;
  let spectrumOf: Int32Array = new Int32Array(leaders.length * width).fill(-1);
  let repeatCount = 0;
  for (let place = 0, row = -1; place < order.length; place++) {
    if (order[place] === leaders[row + 1]) row++;
    const cell = row * width + polarization[order[place]];
    if (spectrumOf[cell] >= 0) repeatCount++;
    spectrumOf[cell] = order[place];
  }
  if (declared) {
    const compareSpectra = declaredOrder(scan.spectra, declared);
    const unsorted = leaders;
    const rowOrder = sorted(unsorted.length, (a, b) => compareSpectra(unsorted[a], unsorted[b]));
    leaders = gather(unsorted, rowOrder);
    spectrumOf = gather(spectrumOf, rowOrder, width);
  }
  const integrations = Array.from(leaders, (spectrum) => integration[spectrum]);
  return { rows: fillRows(scan, leaders), integrations, spectrumOf, repeatCount };
}
