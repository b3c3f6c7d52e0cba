import { TURN } from '../constants.ts';
import type { Plane } from './plane.ts';
import { type Complex, spread } from './tape/arithmetic.ts';
import { commonLength, operation, type Term } from './tape/term.ts';

/** Σ flux · exp(2πi (ux + vy)). Phases are made again on the way back, so memory stays small. */
export function componentSum(fluxes: Term, x: Term, y: Term, uv: Plane): Complex {
  const length = commonLength([uv.east, uv.north]);
  const [u, v] = [spread(uv.east, length), spread(uv.north, length)];
  const count = fluxes.values.length;
  const phaseOf = (component: number, at: number): number =>
    TURN * (u.values[at] * x.values[component] + v.values[at] * y.values[component]);

  const [re, im] = operation([fluxes, x, y, u, v], { count: 2, length }, ([real, imaginary]) => ({
    forward() {
      real.values.fill(0);
      imaginary.values.fill(0);
      for (let component = 0; component < count; component++) {
        for (let at = 0; at < length; at++) {
          const phase = phaseOf(component, at);
          real.values[at] += fluxes.values[component] * Math.cos(phase);
          imaginary.values[at] += fluxes.values[component] * Math.sin(phase);
        }
      }
    },
    backward() {
      for (let component = 0; component < count; component++) {
        for (let at = 0; at < length; at++) {
          const phase = phaseOf(component, at);
          const cosine = Math.cos(phase);
          const sine = Math.sin(phase);
          const along = real.slopes[at] * cosine + imaginary.slopes[at] * sine;
          const across = imaginary.slopes[at] * cosine - real.slopes[at] * sine;
          const turn = TURN * fluxes.values[component] * across;
          if (fluxes.step) fluxes.slopes[component] += along;
          if (x.step) x.slopes[component] += turn * u.values[at];
          if (y.step) y.slopes[component] += turn * v.values[at];
          if (u.step) u.slopes[at] += turn * x.values[component];
          if (v.step) v.slopes[at] += turn * y.values[component];
        }
      }
    },
  }));
  return { re, im };
}
