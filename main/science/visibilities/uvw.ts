import { apparentToHorizon } from '../astrometry/apparent-place.ts';
import { horizonAxes, itrfOffsetToEnu, type Site } from '../astrometry/site.ts';
import { InputError } from '../errors.ts';
import { add, type Matrix3, norm, scale, subtract, type Vector3 } from '../numerics/vectors.ts';
import type { Telescope } from '../telescopes/telescope.ts';
import { centreFinder } from './apparent-places.ts';
import type { Rows, VisibilityMetadata } from './metadata.ts';

export type Geometry = Pick<VisibilityMetadata, 'telescope' | 'rows' | 'phaseCentres'>;

export const METRES_PER_PARSEC = 3.085_677_581_491_367e16;

/** The u, v and w directions in ITRF (Thompson, Moran and Swenson, equation 4.1). */
function uvwAxes(greenwichHourAngle: number, dec: number, positionAngle: number): Matrix3 {
  const [sinH, cosH] = [Math.sin(greenwichHourAngle), Math.cos(greenwichHourAngle)];
  const [sinDec, cosDec] = [Math.sin(dec), Math.cos(dec)];
  const [sin, cos] = [Math.sin(positionAngle), Math.cos(positionAngle)];
  const east: Vector3 = [sinH, cosH, 0];
  const north: Vector3 = [-sinDec * cosH, sinDec * sinH, cosDec];
  return [
    subtract(scale(east, cos), scale(north, sin)),
    add(scale(north, cos), scale(east, sin)),
    [cosDec * cosH, -cosDec * sinH, sinDec],
  ];
}

/** Gives each row's u, v and w directions in ITRF. Neighbours that share them share one matrix. */
export function axesFinder({
  telescope: { site },
  rows,
  phaseCentres,
}: Geometry): (row: number) => Matrix3 {
  const centreOf = centreFinder(phaseCentres);
  const { lst, apparentRa, apparentDec, framePositionAngle, phaseCentreId } = rows;
  const horizon = horizonAxes(site);
  let [axes, last] = [horizon, -1];
  return (row) => {
    const repeats =
      last >= 0 &&
      phaseCentreId[row] === phaseCentreId[last] &&
      lst[row] === lst[last] &&
      apparentRa[row] === apparentRa[last] &&
      apparentDec[row] === apparentDec[last] &&
      framePositionAngle[row] === framePositionAngle[last];
    if (repeats) return axes;
    last = row;
    axes =
      centreOf(phaseCentreId[row]).kind === 'unprojected'
        ? horizon
        : uvwAxes(
            lst[row] - apparentRa[row] - site.longitude,
            apparentDec[row],
            framePositionAngle[row],
          );
    return axes;
  };
}

/** Gives an antenna's ITRF offset by its number. */
export function positionFinder({ antennas }: Telescope): (antenna: number) => Vector3 {
  const positions = new Map(antennas.map(({ number, position }) => [number, position]));
  return (antenna) => {
    const position = positions.get(antenna);
    if (position) return position;
    throw new InputError(`Antenna ${antenna} has data but no position.`);
  };
}

function focusOf(rows: Rows, row: number, site: Site, distanceParsec: number): Vector3 {
  const apparent = { ra: rows.apparentRa[row], dec: rows.apparentDec[row] };
  const direction = apparentToHorizon(apparent, site.latitude, rows.lst[row]);
  return scale(direction, distanceParsec * METRES_PER_PARSEC);
}

/** Focused at a distance from the median antenna, w is the difference of the two paths. */
function focusNearFields({ telescope, rows, phaseCentres }: Geometry, uvw: Float64Array): void {
  for (const centre of phaseCentres) {
    if (centre.kind !== 'near_field' || !centre.distanceParsec) continue;
    const { site, antennas } = telescope;
    const enu = new Map(
      antennas.map(({ number, position }) => [number, itrfOffsetToEnu(site, position)]),
    );
    const middle = [0, 1, 2].map((axis) => {
      const sorted = Float64Array.from(enu.values(), (position) => position[axis]).sort();
      return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
    }) as Vector3;
    for (let row = 0; row < rows.timeJd.length; row++) {
      if (rows.phaseCentreId[row] !== centre.id) continue;
      const focus = add(middle, focusOf(rows, row, site, centre.distanceParsec));
      const path = (antenna: number): number => norm(subtract(enu.get(antenna) ?? middle, focus));
      uvw[3 * row + 2] = path(rows.antenna1[row]) - path(rows.antenna2[row]);
    }
  }
}

/** [row][3], from the antennas' positions and the rows' LSTs and apparent places. */
export function uvwFromAntennas(geometry: Geometry): Float64Array {
  const { antenna1, antenna2 } = geometry.rows;
  const positionOf = positionFinder(geometry.telescope);
  const axesOf = axesFinder(geometry);
  const uvw = new Float64Array(3 * antenna1.length);
  for (let row = 0; row < antenna1.length; row++) {
    const from = positionOf(antenna1[row]);
    const to = positionOf(antenna2[row]);
    const axes = axesOf(row);
    for (let axis = 0; axis < 3; axis++) {
      const along = axes[axis];
      uvw[3 * row + axis] =
        along[0] * (to[0] - from[0]) + along[1] * (to[1] - from[1]) + along[2] * (to[2] - from[2]);
    }
  }
  focusNearFields(geometry, uvw);
  return uvw;
}

export interface UvwComparison {
  /** `flipped`: the negated uvw fit the antennas far better, so the data are likely conjugated too. */
  verdict: 'agree' | 'flipped' | 'disagree';
  /** The largest difference in any of u, v and w, in metres, and its row. */
  worst: number;
  worstRow: number;
  /** The same, were the uvw negated. */
  worstIfFlipped: number;
  /** The same between the baselines' lengths, which no error of time or direction changes. */
  worstInLength: number;
}

/** As pyuvdata's. */
const UVW_TOLERANCE = 1;

/** Compares the rows' uvw with those from the antennas' positions. */
export function compareUvw(geometry: Geometry, tolerance = UVW_TOLERANCE): UvwComparison {
  const found = geometry.rows.uvw;
  const expected = uvwFromAntennas(geometry);
  let [worst, worstRow, worstIfFlipped, worstInLength, misfit, flippedMisfit] = [0, 0, 0, 0, 0, 0];
  for (let row = 0; 3 * row < found.length; row++) {
    let foundSquare = 0;
    let expectedSquare = 0;
    for (let at = 3 * row; at < 3 * row + 3; at++) {
      const difference = Number.isNaN(found[at]) ? Infinity : Math.abs(found[at] - expected[at]);
      const sum = Math.abs(found[at] + expected[at]);
      if (difference > worst) [worst, worstRow] = [difference, row];
      if (sum > worstIfFlipped) worstIfFlipped = sum;
      misfit += difference;
      flippedMisfit += sum;
      foundSquare += found[at] ** 2;
      expectedSquare += expected[at] ** 2;
    }
    const inLength = Math.abs(Math.sqrt(foundSquare) - Math.sqrt(expectedSquare));
    if (inLength > worstInLength) worstInLength = inLength;
  }
  const isFlipped = flippedMisfit < misfit / 4;
  const verdict = worst <= tolerance ? 'agree' : isFlipped ? 'flipped' : 'disagree';
  return { verdict, worst, worstRow, worstIfFlipped, worstInLength };
}
