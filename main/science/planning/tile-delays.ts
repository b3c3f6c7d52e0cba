import { azimuthOf, elevationOf } from '../astrometry/station.ts';
import { DEAD_DELAY, DELAY_STEP, DIPOLE_SPACING, steeringDelays } from '../beams/tile.ts';
import { DEGREE, SECONDS_PER_DAY, SPEED_OF_LIGHT, TURN } from '../constants.ts';
import type { Vector3 } from '../numerics/vectors.ts';
import type { Planner } from './planner.ts';
import { type Period, periodOf, type Span } from './spans.ts';

/** The direction cosine that one step of delay between neighbouring dipoles steers by. */
const COSINE_PER_STEP = (SPEED_OF_LIGHT * DELAY_STEP) / DIPOLE_SPACING;

/** A setting of the MWA's beamformers. */
export interface TilePointing {
  /** For the sixteen dipoles, row by row from the north-west. */
  delays: number[];
  azimuthDeg: number;
  elevationDeg: number;
}

/** The directions at which whole steps bring all sixteen dipoles exactly into phase. */
function sweetSpots(): { direction: Vector3; pointing: TilePointing }[] {
  const reach = Math.floor(1 / COSINE_PER_STEP);
  const cosines = Array.from({ length: 2 * reach + 1 }, (_, at) => (at - reach) * COSINE_PER_STEP);
  return cosines.flatMap((east) =>
    cosines.flatMap((north) => {
      const direction: Vector3 = [east, north, Math.sqrt(1 - east ** 2 - north ** 2)];
      const [azimuth, elevation] = [azimuthOf(direction), elevationOf(direction)];
      const delays = steeringDelays({ azimuth, elevation });
      const pointing = { delays, azimuthDeg: azimuth / DEGREE, elevationDeg: elevation / DEGREE };
      return elevation > 0 && Math.max(...delays) < DEAD_DELAY ? [{ direction, pointing }] : [];
    }),
  );
}

const SWEET_SPOTS = sweetSpots();

/** The sweet spot nearest a direction, and the power of its array factor towards that direction. */
export function bestPointing(
  [east, north]: Vector3,
  frequency: number,
): { pointing: TilePointing; response: number } {
  const miss = ({ direction }: { direction: Vector3 }): number =>
    (direction[0] - east) ** 2 + (direction[1] - north) ** 2;
  const { direction, pointing } = SWEET_SPOTS.reduce((a, b) => (miss(b) < miss(a) ? b : a));
  const row = (offset: number): number => {
    const phase = (TURN * DIPOLE_SPACING * frequency * offset) / SPEED_OF_LIGHT;
    return Math.cos(phase) * Math.cos(phase / 2);
  };
  return { pointing, response: (row(direction[0] - east) * row(direction[1] - north)) ** 2 };
}

export interface DelaySetting extends Period, TilePointing {
  /** The least power of the array factor towards the target, over its peak. */
  leastResponse: number;
}

const STEP_SECONDS = 64;

/** The settings that follow a target through the first day of some spans. */
export function delaySettings(planner: Planner, source: number, spans: Span[]): DelaySetting[] {
  const settings: (Span & { pointing: TilePointing; leastResponse: number })[] = [];
  for (const span of spans.filter(({ start }) => start < spans[0].start + SECONDS_PER_DAY)) {
    const stop = Math.min(span.end, span.start + SECONDS_PER_DAY);
    for (let start = span.start; start < stop; start += STEP_SECONDS) {
      const end = Math.min(stop, start + STEP_SECONDS);
      const direction = planner.direction(source, (start + end) / 2);
      const { pointing, response } = bestPointing(direction, planner.tuning.frequency);
      const last = settings.at(-1);
      if (last?.pointing === pointing && last.end === start) {
        last.end = end;
        last.leastResponse = Math.min(last.leastResponse, response);
      } else settings.push({ start, end, pointing, leastResponse: response });
    }
  }
  return settings.map((setting) => ({
    ...periodOf(setting),
    ...setting.pointing,
    leastResponse: setting.leastResponse,
  }));
}
