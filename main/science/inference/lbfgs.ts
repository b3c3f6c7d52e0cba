import type { LogDensity } from './posterior.ts';

/** A step s, the fall y of the gradient over it, and s·y. */
interface Secant {
  step: Float64Array;
  change: Float64Array;
  product: number;
}

interface Probe {
  x: Float64Array;
  gradient: Float64Array;
  logDensity: number;
}

/** An ascent by L-BFGS (Nocedal & Wright, chapter 7), as plain data that can move between threads. */
export interface Climb extends Probe {
  secants: Secant[];
  iteration: number;
  /** How many steps in a row have gained next to nothing. */
  idleSteps: number;
  status: 'climbing' | 'converged' | 'stopped';
}

const MEMORY = 12;
const IDLE_STEPS = 4;

/** In log density, where anything under 0.01 is of no statistical account. */
const LEAST_GAIN = 1e-9;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

function addScaled(target: Float64Array, factor: number, values: Float64Array): Float64Array {
  for (let k = 0; k < target.length; k++) target[k] += factor * values[k];
  return target;
}

function probe(density: LogDensity, x: Float64Array): Probe {
  const gradient = new Float64Array(x.length);
  const logDensity = density.evaluate(x, gradient);
  const isFinite = Number.isFinite(logDensity + dot(gradient, gradient));
  return { x, gradient, logDensity: isFinite ? logDensity : -Infinity };
}

export function startClimb(density: LogDensity, x: ArrayLike<number>): Climb {
  const start = probe(density, Float64Array.from(x));
  const status = start.logDensity === -Infinity ? 'stopped' : 'climbing';
  return { ...start, secants: [], iteration: 0, idleSteps: 0, status };
}

/** The two-loop recursion: the inverse Hessian that the secants imply, times the gradient. */
function ascent({ gradient, secants }: Climb): Float64Array {
  const direction = gradient.slice();
  const shares = new Float64Array(secants.length);
  for (let k = secants.length - 1; k >= 0; k--) {
    shares[k] = dot(secants[k].step, direction) / secants[k].product;
    addScaled(direction, -shares[k], secants[k].change);
  }
  const last = secants.at(-1);
  const scale = last
    ? last.product / dot(last.change, last.change)
    : 1 / Math.max(1, Math.sqrt(dot(gradient, gradient)));
  for (let k = 0; k < direction.length; k++) direction[k] *= scale;
  secants.forEach(({ step, change, product }, k) =>
    addScaled(direction, shares[k] - dot(change, direction) / product, step),
  );
  return direction;
}

/** A point that meets the weak Wolfe conditions, or else the furthest that gained enough. */
function searchLine(density: LogDensity, from: Probe, direction: Float64Array): Probe | undefined {
  const slope = dot(from.gradient, direction);
  if (!(slope > 0)) return undefined;
  let best: Probe | undefined;
  let [short, long, length] = [0, Infinity, 1];
  for (let trial = 0; trial < 40; trial++) {
    const point = probe(density, addScaled(from.x.slice(), length, direction));
    const gain = point.logDensity - from.logDensity;
    if (gain >= 1e-4 * length * slope) {
      best = point;
      if (dot(point.gradient, direction) <= 0.9 * slope) break;
      short = length;
      length = long === Infinity ? 3 * length : (short + long) / 2;
    } else {
      long = length;
      const parabolaPeak = (slope * length ** 2) / (2 * (slope * length - gain));
      length = short > 0 ? (short + long) / 2 : Math.max(parabolaPeak, length / 10);
    }
  }
  return best;
}

/** One iteration, in place. */
export function stepUp(density: LogDensity, climb: Climb, maxIterations: number): void {
  const next = searchLine(density, climb, ascent(climb));
  if (next) {
    const step = addScaled(next.x.slice(), -1, climb.x);
    const change = addScaled(climb.gradient.slice(), -1, next.gradient);
    const product = dot(step, change);
    if (product > 0)
      climb.secants = [...climb.secants.slice(1 - MEMORY), { step, change, product }];
    climb.idleSteps = next.logDensity - climb.logDensity < LEAST_GAIN ? climb.idleSteps + 1 : 0;
    Object.assign(climb, next);
  } else {
    // Stale curvature gets one more try along the plain gradient.
    climb.idleSteps = climb.secants.length > 0 ? climb.idleSteps + 1 : IDLE_STEPS;
    climb.secants = [];
  }
  climb.iteration++;
  if (climb.idleSteps >= IDLE_STEPS) climb.status = 'converged';
  else if (climb.iteration >= maxIterations) climb.status = 'stopped';
}
