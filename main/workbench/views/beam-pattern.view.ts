import { z } from 'zod';
import { loadBeam } from '../../formats/beams/description.ts';
import {
  type Beam,
  beamFiles,
  beamPower,
  evaluateJones,
  requireBeamCovers,
} from '../../science/beams/beam.ts';
import { frequencyRange, tabulatedFrequencies } from '../../science/beams/coverage.ts';
import { evenAxis, gridReach, ringDirections } from '../../science/beams/grids.ts';
import { type BeamMeasures, measureBeam } from '../../science/beams/measures.ts';
import { DEGREE, TURN } from '../../science/constants.ts';
import { extent } from '../../science/numerics/indices.ts';
import { describeBeam } from './skies/scenery.ts';
import { FileCache } from './subjects/file-cache.ts';
import { resolveSetUp, type SetUp, setUpSchema } from './subjects/set-up.ts';
import { defineView } from './view.ts';

export interface BeamPicture {
  description: string;
  /** The nearest to that asked for at which the beam is known, and the band in which it is. */
  frequency: number;
  band: [number, number];
  feeds: string[];
  measures: BeamMeasures;
  /** The zenith angle at the edge of the maps. */
  reach: number;
  side: number;
  /** [north][east], with zenith angle as the radius; 1 at the peak and NaN beyond the edge. */
  power: Float32Array;
  /** [north][east][feed][θ̂, φ̂][real, imaginary] */
  jones: Float32Array;
  /** Power through the peak, along its azimuth and across it, by the angle from the peak. */
  cuts: { angles: Float64Array; along: Float32Array; across: Float32Array };
  /** [ring][spoke][east, north, up], and the power in each direction. */
  lobe: { spokeCount: number; directions: Float64Array; power: Float32Array };
}

const SIDE = 160;
const CUT_POINTS = 721;
const [RINGS, SPOKES] = [91, 97];
/** The maps reach this many half-power widths beyond the peak. */
const WIDTHS_SHOWN = 6;

const beams = new FileCache<Beam>(2);

/** A described beam is read apart from its set-up, whose band it may not cover. */
function beamOf(setUp: SetUp, frequency: number): { beam: Beam; band: [number, number] } {
  const description = 'obsparam' in setUp ? undefined : setUp.beam;
  const read = (): Beam => {
    if (!description) return resolveSetUp(setUp).observation.beams[0];
    return beams.get(JSON.stringify([description, frequency]), () => {
      const beam = loadBeam(description, undefined, [frequency, frequency]);
      return { value: beam, paths: beamFiles(beam) };
    });
  };
  const beam = read();
  const known = frequencyRange(beam) && tabulatedFrequencies(beam);
  if (known && description) return { beam, band: extent(known) };
  const [low, high] = extent(resolveSetUp(setUp).observation.channels.frequency);
  if (known) return { beam, band: [low, high] };
  return { beam, band: [low / 2, 1.5 * high] };
}

/** A peak that is all but at the zenith has no azimuth to speak of, so its cuts run north and east. */
function upright(measures: BeamMeasures): BeamMeasures {
  const { peak, halfPowerWidth } = measures;
  const isUpright = 90 * DEGREE - peak.elevation < halfPowerWidth / 200;
  return isUpright
    ? { ...measures, peak: { ...peak, azimuth: 0, elevation: 90 * DEGREE } }
    : measures;
}

function mapDirections(reach: number): { directions: Float64Array; isInside: Uint8Array } {
  const directions = new Float64Array(3 * SIDE * SIDE);
  const isInside = new Uint8Array(SIDE * SIDE).map((_, at) => {
    const [east, north] = [at % SIDE, Math.floor(at / SIDE)].map(
      (cell) => (2 * cell + 1) / SIDE - 1,
    );
    const radius = Math.hypot(east, north);
    const angle = reach * Math.min(1, radius);
    const across = Math.sin(angle) / radius;
    directions.set([across * east, across * north, Math.cos(angle)], 3 * at);
    return Number(radius <= 1);
  });
  return { directions, isInside };
}

/** Great circles through the peak. What lies beyond `lowest`, a height, is NaN. */
function cutsOf(
  power: (directions: Float64Array) => Float32Array,
  { peak }: BeamMeasures,
  half: number,
  lowest: number,
): BeamPicture['cuts'] {
  const angles = evenAxis(-half, (2 * half) / (CUT_POINTS - 1), CUT_POINTS);
  const [sinA, cosA, sinE, cosE] = [peak.azimuth, peak.elevation].flatMap((angle) => [
    Math.sin(angle),
    Math.cos(angle),
  ]);
  const centre = [cosE * sinA, cosE * cosA, sinE];
  const cut = (heading: number[]): Float32Array => {
    const points = Array.from(angles, (angle) =>
      centre.map((part, axis) => part * Math.cos(angle) + heading[axis] * Math.sin(angle)),
    );
    const held = points.flatMap((point) => (point[2] > lowest ? point : centre));
    return power(Float64Array.from(held)).map((value, at) =>
      points[at][2] > lowest ? value : NaN,
    );
  };
  return { angles, along: cut([sinE * sinA, sinE * cosA, -cosE]), across: cut([cosA, -sinA, 0]) };
}

export default defineView({
  parameters: z.object({ setUp: setUpSchema, frequency: z.number().positive() }),
  compute({ setUp, frequency: asked }, request): BeamPicture {
    const { band } = beamOf(setUp, asked);
    const frequency = Math.min(band[1], Math.max(band[0], asked));
    const { beam } = beamOf(setUp, frequency);
    requireBeamCovers(beam, Float64Array.of(frequency));
    const measures = upright(measureBeam(beam, frequency));
    request.checkpoint();
    const { peak, halfPowerWidth } = measures;
    const limit =
      Math.min(90 * DEGREE, beam.kind === 'tabulated' ? gridReach(beam.header.grid) : Infinity) -
      1e-6;
    const half = Math.min(90 * DEGREE, WIDTHS_SHOWN * halfPowerWidth);
    const reach = Math.min(limit, 90 * DEGREE - peak.elevation + half);
    const power = (directions: Float64Array): Float32Array =>
      Float32Array.from(beamPower(beam, directions, frequency), (value) => value / peak.power);
    const { directions, isInside } = mapDirections(reach);
    const rings = ringDirections(
      evenAxis(0, reach / (RINGS - 1), RINGS),
      evenAxis(0, TURN / (SPOKES - 1), SPOKES),
    );
    const jones = Float32Array.from(evaluateJones(beam, directions, frequency));
    return {
      description: describeBeam(beam),
      frequency,
      band,
      feeds: beam.feeds.map(({ name }) => name),
      measures,
      reach,
      side: SIDE,
      power: power(directions).map((value, at) => (isInside[at] ? value : NaN)),
      jones: jones.map((value, at) => (isInside[at >> 3] ? value : NaN)),
      cuts: cutsOf(power, measures, half, Math.cos(limit)),
      lobe: { spokeCount: SPOKES, directions: rings, power: power(rings) },
    };
  },
});
