import { siteFromItrf } from '../../astrometry/site.ts';
import { TURN } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import type { Mount } from '../../telescopes/telescope.ts';
import { snapshotsOf, type VlbiObservation } from '../observation.ts';

/** A station at one time in one band: what a Jones matrix belongs to. */
export interface Epoch {
  station: number;
  timeJd: number;
  frequency: number;
  /** A measurement that it takes part in. */
  row: number;
}

export interface Epochs {
  epochs: Epoch[];
  /** [measurement][2]: the epochs of its two stations. */
  ends: Int32Array;
}

export function epochsOf(observation: VlbiObservation): Epochs {
  const { measurements } = observation;
  const epochs: Epoch[] = [];
  const ends = new Int32Array(2 * measurements.length);
  for (const rows of snapshotsOf(observation)) {
    const known = new Map<number, number>();
    for (const row of rows) {
      const { station1, station2, timeJd, frequency } = measurements[row];
      [station1, station2].forEach((station, side) => {
        const index = known.get(station) ?? epochs.push({ station, timeJd, frequency, row }) - 1;
        known.set(station, index);
        ends[2 * row + side] = index;
      });
    }
  }
  return { epochs, ends };
}

/** The factors of parallactic angle and of elevation in each mount's feed rotation. */
const ROTATIONS: Partial<Record<Mount, [number, number]>> = {
  'alt-az': [1, 0],
  'alt-az+nasmyth-r': [1, 1],
  'alt-az+nasmyth-l': [1, -1],
  equatorial: [0, 0],
  fixed: [0, 0],
  phased: [0, 0],
};

const SIDEREAL_TURNS_PER_DAY = 1.002_737_909_35;

/** φ = a · parallactic angle + b · elevation + offset, with a and b by the mount. */
export function feedAngleOf(observation: VlbiObservation, { station, timeJd, row }: Epoch): number {
  const { feedAngles, station1 } = observation.measurements[row];
  if (feedAngles) return feedAngles[station === station1 ? 0 : 1];
  const { name, position, mount, feedOffset = 0 } = observation.stations[station];
  const { sighting, origin } = observation;
  if (!position || !sighting) {
    throw new InputError(
      `Feed rotation needs the positions of the source and of ${name}, which ${origin} lacks.`,
    );
  }
  const factors = mount && ROTATIONS[mount];
  if (!factors) {
    const known = Object.keys(ROTATIONS).join(', ');
    throw new InputError(
      `Expected the mount of ${name} to be one of ${known}, found ${mount ?? 'none'}. Give it under instrument.stations.`,
    );
  }
  const { latitude, longitude } = siteFromItrf(position);
  const turned = TURN * SIDEREAL_TURNS_PER_DAY * (timeJd - sighting.timeJd);
  const hourAngle = sighting.greenwichHourAngle + turned + longitude;
  const [sinLatitude, cosLatitude] = [Math.sin(latitude), Math.cos(latitude)];
  const [sinDec, cosDec] = [Math.sin(sighting.declination), Math.cos(sighting.declination)];
  const elevation = Math.asin(sinLatitude * sinDec + cosLatitude * cosDec * Math.cos(hourAngle));
  const parallactic = Math.atan2(
    cosLatitude * Math.sin(hourAngle),
    sinLatitude * cosDec - cosLatitude * sinDec * Math.cos(hourAngle),
  );
  return factors[0] * parallactic + factors[1] * elevation + feedOffset;
}

/**
 * A number for each station that orders them as their SEFDs do. Unless every SEFD is known, it is
 * the least-squares solution of ln(σᵢⱼ² τ) = sᵢ + sⱼ, from the noise of the data.
 */
export function sefdScores({ stations, measurements }: VlbiObservation): number[] {
  const isKnown = (station: number): boolean => stations[station].sefd !== undefined;
  if (measurements.every((one) => isKnown(one.station1) && isKnown(one.station2))) {
    return stations.map(({ sefd }) => sefd ?? Infinity);
  }
  const noises = measurements.map((one) =>
    Math.log(one.intensity.sigma ** 2 * (one.integrationTime || 1)),
  );
  let scores = stations.map(() => 0);
  for (let round = 0; round < 60; round++) {
    const sums = stations.map(() => ({ misfit: 0, count: 0 }));
    measurements.forEach(({ station1, station2 }, row) => {
      for (const station of [station1, station2]) {
        sums[station].misfit += noises[row] - scores[station1] - scores[station2];
        sums[station].count++;
      }
    });
    scores = scores.map((score, at) => score + sums[at].misfit / (2 * sums[at].count || 1));
  }
  return scores;
}
