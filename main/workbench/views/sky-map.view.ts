import { type Beam, beamPower, requireBeamCovers } from '../../science/beams/beam.ts';
import { evenAxis, ringDirections } from '../../science/beams/grids.ts';
import { DEGREE } from '../../science/constants.ts';
import { gather, indicesWhere } from '../../science/numerics/indices.ts';
import { rowLength } from '../../science/sky/columns.ts';
import {
  type DiffuseMap,
  diffuseMapOf,
  type ShapeletImage,
  shapeletImageOf,
} from './skies/pictures.ts';
import { describeBeam, fluxAt, type Scenery, sceneryOf, scenerySchema } from './skies/scenery.ts';
import { defineView } from './view.ts';

export interface BeamMap {
  description: string;
  /** Radians between samples, in both angles. */
  zenithStep: number;
  azimuthStep: number;
  /** [angle from its axis, 0 to 90°][azimuth from north through east] */
  power: Float32Array;
  peak: number;
}

export interface SkyMap extends Pick<Scenery, 'phaseCentres' | 'followed'> {
  /** The brightest components, in descending order; none of a diffuse map. */
  names: string[];
  rows: Int32Array;
  ra: Float64Array;
  dec: Float64Array;
  /** Stokes I, in Jy. */
  flux: Float64Array;
  /** [component][major, minor, position angle] */
  ellipses?: Float64Array;
  /** Of the brightest shapelets, by their place among the components. */
  images: (ShapeletImage & { place: number })[];
  diffuse: DiffuseMap | null;
  sourceCount: number;
  beam: BeamMap | null;
}

const MOST_SOURCES = 10_000;
const MOST_IMAGES = 24;
const ZENITH_STEPS = 450;
const AZIMUTH_STEPS = 72;

function beamMapOf(beam: Beam, frequency: number, remark: string): BeamMap {
  requireBeamCovers(beam, Float64Array.of(frequency));
  const [zenithStep, azimuthStep] = [(90 * DEGREE) / ZENITH_STEPS, (360 * DEGREE) / AZIMUTH_STEPS];
  // Rings count their azimuth from east through north.
  const azimuths = evenAxis(90 * DEGREE, -azimuthStep, AZIMUTH_STEPS);
  const directions = ringDirections(evenAxis(0, zenithStep, ZENITH_STEPS + 1), azimuths);
  const power = Float32Array.from(beamPower(beam, directions, frequency));
  const peak = power.reduce((most, value) => Math.max(most, value), 0) || 1;
  return { description: describeBeam(beam) + remark, zenithStep, azimuthStep, power, peak };
}

function brightest(flux: Float64Array): Int32Array {
  const strength = flux.map((value) => Math.abs(value) || 0);
  const faintest = strength.toSorted().at(-MOST_SOURCES) ?? 0;
  return indicesWhere(flux.length, (at) => strength[at] >= faintest)
    .sort((a, b) => strength[b] - strength[a])
    .slice(0, MOST_SOURCES);
}

/** What does not change as the sky turns. */
export default defineView({
  parameters: scenerySchema,
  compute(parameters): SkyMap {
    const { frequency } = parameters;
    const { sky, rows, beam, remark, phaseCentres, followed } = sceneryOf(parameters);
    const flux = fluxAt(sky, frequency);
    const shown = sky.healpix ? new Int32Array(0) : brightest(flux);
    const shaped = indicesWhere(
      shown.length,
      (place) => rowLength(sky.shapelets, shown[place]) > 0,
    );
    return {
      names: Array.from(shown, (source) => sky.names[source]),
      rows: gather(rows, shown),
      ra: gather(sky.ra, shown),
      dec: gather(sky.dec, shown),
      flux: gather(flux, shown),
      ellipses: sky.ellipses && gather(sky.ellipses, shown, 3),
      images: [...shaped.slice(0, MOST_IMAGES)].flatMap((place) => {
        const image = shapeletImageOf(sky, shown[place], flux[shown[place]]);
        return image ? [{ ...image, place }] : [];
      }),
      diffuse: diffuseMapOf(sky, flux, frequency),
      sourceCount: sky.names.length,
      beam: beam ? beamMapOf(beam, frequency, remark) : null,
      phaseCentres,
      followed,
    };
  },
});
