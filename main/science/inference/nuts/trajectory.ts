import { logAddExp } from '../../numerics/logarithms.ts';
import { seededRandom, type Random } from '../../numerics/random.ts';
import type { LogDensity } from '../posterior.ts';
import type { Metric } from './metric.ts';
import { PhasePoint } from './phase-point.ts';

/** A point with its density, as a chain holds it between transitions. */
export interface Position {
  /** [x, gradient] */
  place: number[];
  logDensity: number;
}

export interface TransitionStatistics {
  logDensity: number;
  /** The mean Metropolis probability over the trajectory. */
  acceptance: number;
  stepSize: number;
  treeDepth: number;
  leapfrogSteps: number;
  /** 1 if the energy error passed 1000, and otherwise 0. */
  divergent: number;
  energy: number;
}

const DIVERGENT_ERROR = 1000;

/** 2ⁿ consecutive points, and the one drawn from them. */
class Subtree {
  logWeight = 0;
  logDensity = 0;
  energy = 0;
  readonly place: Float64Array;
  /** The edge of its first point, and that of the point before. */
  readonly first: Float64Array;
  readonly before: Float64Array;

  constructor(dimension: number) {
    [this.place, this.first, this.before] = [0, 1, 2].map(() => new Float64Array(2 * dimension));
  }

  adopt(draw: { place: Float64Array; logDensity: number }, energy: number): void {
    this.place.set(draw.place);
    this.logDensity = draw.logDensity;
    this.energy = energy;
  }
}

/**
 * The No-U-Turn transition (Hoffman & Gelman 2014) with multinomial draws (Betancourt 2017).
 * Every vector is allocated here, once.
 */
export class Trajectory {
  readonly #density: LogDensity;
  readonly #periodic: Int32Array;
  readonly #earliest: PhasePoint;
  readonly #latest: PhasePoint;
  readonly #whole: Subtree;
  /** By depth: the later half of the subtree that is being built. */
  readonly #halves: Subtree[];
  #metric: Metric;
  #random = seededRandom(0);
  #step = 0;
  #startEnergy = 0;
  #acceptanceSum = 0;
  #stepCount = 0;
  #hasDiverged = false;

  constructor(density: LogDensity, metric: Metric, maxDepth: number) {
    const { dimension, periodic = [] } = density;
    this.#density = density;
    this.#metric = metric;
    this.#periodic = Int32Array.from(periodic);
    this.#earliest = new PhasePoint(dimension);
    this.#latest = new PhasePoint(dimension);
    this.#whole = new Subtree(dimension);
    this.#halves = Array.from({ length: maxDepth }, () => new Subtree(dimension));
  }

  set metric(metric: Metric) {
    this.#metric = metric;
  }

  #launch({ place, logDensity }: Position, random: Random): void {
    const point = this.#latest;
    point.place.set(place);
    point.logDensity = logDensity;
    this.#metric.drawMomentum(random, point.momentum);
    this.#metric.multiply(point.momentum, point.velocity);
    this.#metric.multiply(point.gradient, point.acceleration);
    this.#earliest.copy(point);
    this.#startEnergy = point.energy();
  }

  /** Doubles or halves a step size until one step is accepted about four times in five. */
  fittingStepSize(position: Position, stepSize: number, random: Random): number {
    const isSafe = (size: number): boolean => {
      this.#launch(position, random);
      this.#latest.leapfrog(this.#density, this.#metric, size);
      return this.#startEnergy - this.#latest.energy() > Math.log(0.8);
    };
    const grows = isSafe(stepSize);
    let size = stepSize;
    do size *= grows ? 2 : 0.5;
    while (size > 1e-12 && size < 1e3 && isSafe(size) === grows);
    return grows ? size / 2 : size;
  }

  /** Moves `position` to the next draw. */
  advance(position: Position, stepSize: number, random: Random): TransitionStatistics {
    const whole = this.#whole;
    this.#launch(position, random);
    this.#random = random;
    this.#acceptanceSum = this.#stepCount = whole.logWeight = 0;
    this.#hasDiverged = false;
    whole.adopt(this.#latest, this.#startEnergy);
    let treeDepth = 0;
    while (treeDepth < this.#halves.length && this.#double(treeDepth++, stepSize));
    for (let k = 0; k < whole.place.length; k++) position.place[k] = whole.place[k];
    position.logDensity = whole.logDensity;
    return {
      logDensity: whole.logDensity,
      acceptance: this.#acceptanceSum / this.#stepCount,
      stepSize,
      treeDepth,
      leapfrogSteps: this.#stepCount,
      divergent: this.#hasDiverged ? 1 : 0,
      energy: whole.energy,
    };
  }

  /** Adds as many points again at one end. The draw favours the new half. Returns whether to go on. */
  #double(depth: number, stepSize: number): boolean {
    const isForward = this.#random.uniform() < 0.5;
    const end = isForward ? this.#latest : this.#earliest;
    const otherEnd = isForward ? this.#earliest : this.#latest;
    const whole = this.#whole;
    const half = this.#halves[depth];
    this.#step = isForward ? stepSize : -stepSize;
    half.before.set(end.edge);
    if (!this.#build(depth, end, half)) return false;
    if (this.#random.uniform() < Math.exp(half.logWeight - whole.logWeight)) {
      whole.adopt(half, half.energy);
    }
    whole.logWeight = logAddExp(whole.logWeight, half.logWeight);
    return this.#stillParting(otherEnd.edge, half, end.edge);
  }

  /** Takes 2^depth steps from `end` into `tree`. Returns false at a U-turn or a divergence. */
  #build(depth: number, end: PhasePoint, tree: Subtree): boolean {
    if (depth === 0) return this.#takeStep(end, tree);
    if (!this.#build(depth - 1, end, tree)) return false;
    const half = this.#halves[depth - 1];
    half.before.set(end.edge);
    if (!this.#build(depth - 1, end, half)) return false;
    tree.logWeight = logAddExp(tree.logWeight, half.logWeight);
    if (this.#random.uniform() < Math.exp(half.logWeight - tree.logWeight)) {
      tree.adopt(half, half.energy);
    }
    return this.#stillParting(tree.first, half, end.edge);
  }

  #takeStep(end: PhasePoint, tree: Subtree): boolean {
    end.leapfrog(this.#density, this.#metric, this.#step);
    const energy = end.energy();
    tree.adopt(end, energy);
    tree.first.set(end.edge);
    tree.logWeight = this.#startEnergy - energy;
    this.#acceptanceSum += Math.min(1, Math.exp(tree.logWeight));
    this.#stepCount++;
    this.#hasDiverged = !(tree.logWeight > -DIVERGENT_ERROR);
    return !this.#hasDiverged;
  }

  /** The spans across the join catch a turn that falls between the two halves. */
  #stillParting(first: Float64Array, laterHalf: Subtree, last: Float64Array): boolean {
    return (
      this.#areParting(first, last) &&
      this.#areParting(first, laterHalf.first) &&
      this.#areParting(laterHalf.before, last)
    );
  }

  /**
   * Whether p·Δx > 0 at both edges. For an angle sin Δx stands for Δx, or one that is free to spin
   * would seem to travel for ever.
   */
  #areParting(from: Float64Array, to: Float64Array): boolean {
    const { dimension } = this.#density;
    let atFrom = 0;
    let atTo = 0;
    for (let k = 0; k < dimension; k++) {
      const span = to[dimension + k] - from[dimension + k];
      atFrom += span * from[k];
      atTo += span * to[k];
    }
    for (const k of this.#periodic) {
      const span = to[dimension + k] - from[dimension + k];
      const excess = span - Math.sin(span);
      atFrom -= excess * from[k];
      atTo -= excess * to[k];
    }
    return atFrom * this.#step > 0 && atTo * this.#step > 0;
  }
}
