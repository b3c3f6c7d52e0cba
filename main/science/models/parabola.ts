import { gaussLegendre } from '../numerics/quadrature.ts';
import type { Complex } from './tape/arithmetic.ts';
import { pointwise } from './tape/functions.ts';
import type { Value } from './tape/term.ts';

const RULE = gaussLegendre(16);
/** The rule is exact to rounding while the phase turns by less than this in a panel. */
const RADIANS_PER_PANEL = 12;
/** Enough for a segment that is 8,000 fringes across. */
const MOST_PANELS = 4096;

/** ∫₀¹ cos(at) exp(ib (1 − t²)) dt, a Fresnel integral, which quadrature keeps smooth at b = 0. */
export function parabolaTransform(across: Value, along: Value): Complex {
  const [re, im] = pointwise([across, along], 2, (inputs, outputs, partials) => {
    for (let at = 0; at < 2; at++) outputs[at].fill(0);
    for (let at = 0; at < 4; at++) partials[at].fill(0);
    for (let at = 0; at < outputs[0].length; at++) {
      const a = inputs[0][at];
      const b = inputs[1][at];
      const needed = 1 + Math.floor((Math.abs(a) + 2 * Math.abs(b)) / RADIANS_PER_PANEL);
      const panels = needed < MOST_PANELS ? needed : MOST_PANELS;
      for (let node = 0; node < panels * RULE.length; node++) {
        const { offset, weight } = RULE[node % RULE.length];
        const t = (Math.floor(node / RULE.length) + 0.5 + offset) / panels;
        const height = 1 - t * t;
        const even = (weight / panels) * Math.cos(a * t);
        const odd = (weight / panels) * -t * Math.sin(a * t);
        const cosine = Math.cos(b * height);
        const sine = Math.sin(b * height);
        outputs[0][at] += even * cosine;
        outputs[1][at] += even * sine;
        partials[0][at] += odd * cosine;
        partials[1][at] -= even * height * sine;
        partials[2][at] += odd * sine;
        partials[3][at] += even * height * cosine;
      }
    }
  });
  return { re, im };
}
