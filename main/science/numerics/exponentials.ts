const STEPS_PER_UNIT = 32;
const REACH = 40;
const MIDDLE = REACH * STEPS_PER_UNIT;
const NODES = Float64Array.from({ length: 2 * MIDDLE + 1 }, (_, node) =>
  Math.exp((node - MIDDLE) / STEPS_PER_UNIT),
);

/** exp(rate · x) from a table and a short series: quicker than Math's, and good to 5e-16. */
export function fillExponentials(x: Float64Array, rate: number, values: Float64Array): void {
  for (let at = 0; at < x.length; at++) {
    const power = rate * x[at];
    if (!(power > -REACH && power < REACH)) {
      values[at] = Math.exp(power);
      continue;
    }
    const node = (power * STEPS_PER_UNIT + (MIDDLE + 0.5)) | 0;
    const rest = power - (node - MIDDLE) * (1 / STEPS_PER_UNIT);
    const squared = rest * rest;
    const high = 1 / 24 + rest * (1 / 120) + squared * (1 / 720);
    const series = rest + squared * (1 / 2 + rest * (1 / 6) + squared * high);
    values[at] = NODES[node] + NODES[node] * series;
  }
}
