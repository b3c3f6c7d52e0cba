import { DEGREE } from '../constants.ts';
import { InputError } from '../errors.ts';
import { fitSplines, splineAxis, type SplineAxis, splinesAt } from '../numerics/b-spline.ts';
import { gather } from '../numerics/indices.ts';
import { wrapAngle } from '../numerics/vectors.ts';
import type { Feed } from '../telescopes/telescope.ts';
import type { CoupledTile } from './average-element.ts';
import { gridReach, gridSize } from './grids.ts';
import { fillFeedJones, greatestModulus, JONES_LENGTH, ROW_LENGTH } from './jones.ts';
import { FREQUENCY_DEGREES, type FrequencyInterpolation } from './spectral-axis.ts';
import {
  healpixStencil,
  type SplineDegrees,
  splineStencil,
  type Stencil,
  surfaceOf,
} from './stencils.ts';
import { type BeamHeader, type BeamSelection, type BeamTable, pixelWidth } from './table.ts';

export interface TableSource {
  file: string;
  /** Present if the file has the pattern of one of the tile's dipoles. */
  tile?: CoupledTile;
  selection: BeamSelection;
  /** The frequencies that the selection offers. The header has those that were read. */
  available: Float64Array;
  frequencyInterpolation: FrequencyInterpolation;
  splineDegrees: SplineDegrees;
}

/** A beam from a file. Each frequency is divided by its greatest value, as in pyuvsim. */
export interface TabulatedPattern extends TableSource {
  kind: 'tabulated';
  header: BeamHeader;
  /** Of splines in frequency and angle, [frequency][stored pixel][part], shared between threads. */
  coefficients: Float64Array;
  /** The file's bandpass times what each frequency was divided by. */
  bandpass: Float64Array;
}

export const spectralAxisOf = ({ header, frequencyInterpolation }: TabulatedPattern): SplineAxis =>
  splineAxis(header.frequencies, FREQUENCY_DEGREES[frequencyInterpolation]);

/** How the values of one frequency become the coefficients that are stored. */
function angularFit(
  header: BeamHeader,
  degrees: SplineDegrees,
): { length: number; fit: (values: Float64Array) => Float64Array } {
  const { grid } = header;
  const width = pixelWidth(header);
  if (grid.kind === 'healpix') return { length: width * gridSize(grid), fit: (values) => values };
  const { down, around, columns } = surfaceOf(grid, degrees);
  const pixels = new Int32Array(down.points.length * columns.length).map(
    (_, at) =>
      Math.floor(at / columns.length) * grid.azimuths.length + columns[at % columns.length],
  );
  return {
    length: width * pixels.length,
    fit(values) {
      const wrapped = gather(values, pixels, width);
      fitSplines(around, wrapped, width);
      fitSplines(down, wrapped, width * columns.length);
      return wrapped;
    },
  };
}

/** Fits every spline once, so that no thread has anything to prepare. */
export function fitTable(table: BeamTable, source: TableSource): TabulatedPattern {
  const { header } = table;
  const { length, fit } = angularFit(header, source.splineDegrees);
  const coefficients = new Float64Array(
    new SharedArrayBuffer(8 * length * header.frequencies.length),
  );
  const bandpass = header.frequencies.map((frequency, channel) => {
    const plane = table.plane(channel);
    const peak = greatestModulus(plane.values);
    if (!(peak > 0 && peak < Infinity)) {
      const found = peak === 0 ? 'only zeros' : 'NaN or infinity';
      const cause = `expected a beam at ${frequency / 1e6} MHz, found ${found}.`;
      throw new InputError(`${cause} Mend the file, or select other frequencies.`, {
        file: source.file,
      });
    }
    const fitted = fit(plane.values);
    for (let at = 0; at < length; at++) coefficients[channel * length + at] = fitted[at] / peak;
    return plane.bandpass * peak;
  });
  const pattern: TabulatedPattern = {
    ...source,
    kind: 'tabulated',
    header,
    coefficients,
    bandpass,
  };
  fitSplines(spectralAxisOf(pattern), coefficients, length);
  return pattern;
}

export const stencilOf = ({ header: { grid }, splineDegrees }: TabulatedPattern): Stencil =>
  grid.kind === 'healpix' ? healpixStencil(grid) : splineStencil(grid, splineDegrees);

function uncovered(
  { file, header }: TabulatedPattern,
  [east, north, up]: Float64Array,
): InputError {
  const degrees = (angle: number): string => `${(angle / DEGREE).toFixed(1)}°`;
  const azimuth = degrees(wrapAngle(Math.atan2(north, east)));
  const direction = `zenith angle ${degrees(Math.acos(up))}, azimuth ${azimuth} from east towards north`;
  const reach = `Its pixels end ${degrees(gridReach(header.grid))} from the zenith.`;
  const advice = 'Give a beam that covers the sky, or keep to the directions that this one covers.';
  return new InputError(`the beam does not cover ${direction}. ${reach} ${advice}`, { file });
}

/**
 * Interpolates a table. What it does not cover is 0 below the horizon, and refused above it.
 *
 * @param values [direction][part], as in the table's pixels, and zero to begin with
 */
export function interpolateTable(
  pattern: TabulatedPattern,
  directions: Float64Array,
  frequency: number,
  values: Float64Array = new Float64Array((pixelWidth(pattern.header) * directions.length) / 3),
): Float64Array {
  const { header, coefficients } = pattern;
  const width = pixelWidth(header);
  const planeLength = coefficients.length / header.frequencies.length;
  const axis = spectralAxisOf(pattern);
  const spectral = new Float64Array(axis.degree + 1);
  const firstPlane = splinesAt(axis, frequency, spectral);
  const { pixels, weights, aim } = stencilOf(pattern);
  for (let at = 0, to = 0; at < directions.length; at += 3, to += width) {
    if (!aim(directions[at], directions[at + 1], directions[at + 2])) {
      if (directions[at + 2] > 0) throw uncovered(pattern, directions.subarray(at));
      continue;
    }
    for (let plane = 0; plane < spectral.length; plane++) {
      for (let part = 0; part < width && spectral[plane] !== 0; part += 2) {
        const start = (firstPlane + plane) * planeLength + part;
        let real = 0;
        let imaginary = 0;
        for (let tap = 0; tap < pixels.length; tap++) {
          const from = start + width * pixels[tap];
          real += weights[tap] * coefficients[from];
          imaginary += weights[tap] * coefficients[from + 1];
        }
        values[to + part] += spectral[plane] * real;
        values[to + part + 1] += spectral[plane] * imaginary;
      }
    }
  }
  return values;
}

/** Which of a power beam's polarizations tells a feed's power: its own, or else Stokes I. */
function powerOfFeed({ polarizations }: BeamHeader, { name }: Feed): number {
  const own = polarizations.findIndex((polarization) => polarization === name + name);
  return own < 0 ? polarizations.indexOf('pI') : own;
}

/** Whether a table tells the response to unpolarized power. */
export const hasTotalPower = (header: BeamHeader): boolean =>
  header.quantity === 'field' || header.feeds.every((feed) => powerOfFeed(header, feed) >= 0);

/** A power beam has no phases and no leakage, so each feed is an ideal one with that power. */
export function fillTabulatedJones(
  beam: TabulatedPattern & { feeds: Feed[] },
  directions: Float64Array,
  frequency: number,
  jones: Float64Array,
): void {
  if (beam.header.quantity === 'field') {
    interpolateTable(beam, directions, frequency, jones);
    return;
  }
  const power = interpolateTable(beam, directions, frequency);
  const width = pixelWidth(beam.header);
  const ideal = beam.feeds.map((feed, place) => ({
    ...feed,
    angle: /[rl]/.test(feed.name) ? (place * Math.PI) / 2 : feed.angle,
  }));
  fillFeedJones('ideal', ideal, directions, jones);
  beam.feeds.forEach((feed, place) => {
    let to = ROW_LENGTH * place;
    for (
      let at = 2 * powerOfFeed(beam.header, feed);
      at < power.length;
      at += width, to += JONES_LENGTH
    ) {
      const field = Math.sqrt(Math.max(0, power[at]));
      jones[to] *= field;
      jones[to + 2] *= field;
    }
  });
}
