import { z } from 'zod';
import { enuToItrfOffset, horizonAxes, siteFromItrf } from '../../science/astrometry/site.ts';
import { DEGREE, SPEED_OF_LIGHT } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import {
  add,
  cross,
  dot,
  turnAboutPole,
  unitVector,
  type Vector3,
} from '../../science/numerics/vectors.ts';
import { synthesizedBeam } from '../../science/planning/synthesized-beam.ts';
import { designSchema, telescopeOfDesign } from '../../science/telescopes/design.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import { defineView } from './view.ts';

const MOST_POINTS = 150_000;
const TIMES_PER_HOUR = 6;

/** Each pair that has an ITRF direction above both horizons, as u and v in wavelengths. */
function* snapshot(
  { site, antennas }: Telescope,
  towards: Vector3,
  wavelength: number,
): Generator<number> {
  const east = unitVector(Math.atan2(towards[1], towards[0]) + Math.PI / 2, 0);
  const north = cross(towards, east);
  const places = antennas
    .filter(
      ({ position }) => dot(horizonAxes(siteFromItrf(add(site.itrf, position)))[2], towards) > 0,
    )
    .map(({ position }) => [dot(position, east) / wavelength, dot(position, north) / wavelength]);
  for (let first = 0; first < places.length; first++) {
    for (let second = 0; second < first; second++) {
      yield places[first][0] - places[second][0];
      yield places[first][1] - places[second][1];
    }
  }
}

/** A design's beam on a source that lies in `direction` halfway through a track. */
export default defineView({
  parameters: z.object({
    design: designSchema,
    /** East, north and up. */
    direction: z.tuple([z.number(), z.number(), z.number()]),
    hours: z.number().min(0).max(24),
    frequency: z.number().positive(),
    weighting: z.enum(['natural', 'uniform']),
  }),
  compute({ design, direction, hours, frequency, weighting }, request) {
    const telescope = telescopeOfDesign(design);
    const middle = enuToItrfOffset(telescope.site, direction);
    const affordable = (2 * MOST_POINTS) / design.antennas.length ** 2;
    const timeCount = Math.max(1, Math.floor(Math.min(affordable, TIMES_PER_HOUR * hours)));
    const uv: number[] = [];
    for (let time = 0; time < timeCount; time++) {
      request.checkpoint();
      const turn = 15 * DEGREE * hours * ((time + 0.5) / timeCount - 0.5);
      const towards = turnAboutPole(middle, turn);
      for (const value of snapshot(telescope, towards, SPEED_OF_LIGHT / frequency)) uv.push(value);
    }
    const beam = synthesizedBeam({ uv: Float64Array.from(uv) }, { weighting, size: 96 });
    if (!beam)
      throw new InputError('No baseline sees this direction. Add antennas, or look higher.');
    return { ...beam, timeCount };
  },
});
