import { TURN } from '../../constants.ts';

const STEPS = 512;
const STEP = TURN / STEPS;
const COSINES = Float64Array.from({ length: STEPS }, (_, step) => Math.cos(step * STEP));
const SINES = Float64Array.from({ length: STEPS }, (_, step) => Math.sin(step * STEP));

/** A table and a short series, several times quicker than Math's, and as good as the angle's last bit. */
export function fillCosinesAndSines(
  angles: Float64Array,
  cosines: Float64Array,
  sines: Float64Array,
): void {
  for (let at = 0; at < angles.length; at++) {
    const place = angles[at] * (1 / STEP);
    const nearest = Math.floor(place + 0.5);
    const rest = (place - nearest) * STEP;
    const squared = rest * rest;
    const cosine = 1 - squared * (1 / 2 - squared * (1 / 24));
    const sine = rest * (1 - squared * (1 / 6 - squared * (1 / 120)));
    const step = nearest & (STEPS - 1);
    cosines[at] = COSINES[step] * cosine - SINES[step] * sine;
    sines[at] = SINES[step] * cosine + COSINES[step] * sine;
  }
}
