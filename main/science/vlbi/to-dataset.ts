import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { siderealTimes } from '../astrometry/sidereal-time.ts';
import { siteFromItrf } from '../astrometry/site.ts';
import { SPEED_OF_LIGHT } from '../constants.ts';
import { InputError } from '../errors.ts';
import { meanPosition, subtract } from '../numerics/vectors.ts';
import type { Feed, Telescope } from '../telescopes/telescope.ts';
import { fillApparentPlaces } from '../visibilities/apparent-places.ts';
import {
  allocateBlock,
  datasetFromBlock,
  shapeOf,
  type VisibilityDataset,
} from '../visibilities/dataset.ts';
import { allocateRows, type VisibilityMetadata } from '../visibilities/metadata.ts';
import {
  isPresent,
  type Measurement,
  MISSING,
  type Sample,
  type Station,
  type VlbiObservation,
} from './observation.ts';

/** An observation does not keep its bandwidth, so a dataset is given this fraction of the frequency. */
const NOMINAL_BAND = 0.008;

function feedsOf({ feeds, feedOffset: angle = 0 }: Station): Feed[] {
  const [first, second] = feeds === 'linear' ? (['x', 'y'] as const) : (['r', 'l'] as const);
  return [
    { name: first, angle },
    { name: second, angle: feeds === 'linear' ? angle + Math.PI / 2 : angle },
  ];
}

/** In AIPS's order: both parallel hands, then the cross hands. */
function productsOf({ intensity, coherency }: Measurement): Sample[] {
  if (coherency) return [0, 3, 1, 2].map((index) => coherency[index]);
  const hand = { ...intensity, sigma: Math.SQRT2 * intensity.sigma };
  return [hand, hand, MISSING, MISSING];
}

function telescopeOf({ stations, origin: file }: VlbiObservation): Telescope {
  const positions = stations.map(({ name, position }) => {
    if (position) return position;
    throw new InputError(`expected the position of ${name}, found none. Write a .csv table.`, {
      file,
    });
  });
  const centre = meanPosition(positions);
  const antennas = stations.map((station, index) => ({
    number: index + 1,
    name: station.name,
    position: subtract(positions[index], centre),
    mount: station.mount,
    feeds: feedsOf(station),
  }));
  return { name: 'VLBI', instrument: 'VLBI', site: siteFromItrf(centre), antennas };
}

/** What a file of visibilities cannot hold. */
export function requireOneBandOfVisibilities({
  measurements,
  origin: file,
}: VlbiObservation): void {
  if (measurements.some(({ frequency }) => frequency !== measurements[0].frequency)) {
    throw new InputError('expected one band to write, found several. Give one at a time.', {
      file,
    });
  }
  if (measurements.some((one) => one.isAmplitudeOnly ?? one.triangle !== undefined)) {
    throw new InputError('expected visibilities to write, found amplitudes or closures.', { file });
  }
}

/** The reverse of `observationFromDataset`. An observation has no w, so that is zero. */
export function datasetFromObservation(
  observation: VlbiObservation,
  table: EarthOrientationTable,
): VisibilityDataset {
  const { measurements, direction, source, origin: file } = observation;
  requireOneBandOfVisibilities(observation);
  const telescope = telescopeOf(observation);
  if (!direction) {
    throw new InputError("expected the source's position, found none. Write a .csv table.", {
      file,
    });
  }
  const { frequency } = measurements[0];
  const rows = allocateRows(measurements.length);
  measurements.forEach((one, row) => {
    rows.antenna1[row] = one.station1 + 1;
    rows.antenna2[row] = one.station2 + 1;
    rows.timeJd[row] = one.timeJd;
    rows.integrationTime[row] = one.integrationTime || 1;
    rows.uvw.set(
      [one.u, one.v].map((length) => (-length * SPEED_OF_LIGHT) / frequency),
      3 * row,
    );
  });
  rows.lst = siderealTimes(rows.timeJd, telescope.site.longitude, table);
  const isLinear = observation.stations.every(({ feeds }) => feeds === 'linear');
  const metadata: VisibilityMetadata = {
    telescope,
    rows,
    channels: {
      frequency: Float64Array.of(frequency),
      width: Float64Array.of(NOMINAL_BAND * frequency),
      windowId: Int32Array.of(0),
    },
    polarizations: isLinear ? ['xx', 'yy', 'xy', 'yx'] : ['rr', 'll', 'rl', 'lr'],
    phaseCentres: [
      { id: 0, kind: 'sidereal', name: source, ...direction, frame: 'icrs', epoch: 2000 },
    ],
    units: 'Jy',
    polarizationConvention: 'avg',
    history: '',
    keywords: {},
  };
  fillApparentPlaces(rows, metadata.phaseCentres, telescope.site, table);
  const block = allocateBlock(shapeOf(metadata), 'single');
  measurements.flatMap(productsOf).forEach((sample, at) => {
    block.data.set([sample.real, -sample.imaginary], 2 * at);
    block.flags[at] = Number(!isPresent(sample));
    block.sampleCounts[at] = sample.sigma ** -2;
  });
  return datasetFromBlock(metadata, block);
}
