import { TURN } from '../../constants.ts';
import { nearestTurn } from '../../numerics/turns.ts';
import { resultant } from './angles.ts';
import type { Core } from './core.ts';
import type { Graph } from './graph.ts';
import { outside } from './span.ts';

/** Interleaved grids repeat after up to this many turns across a short baseline. */
const TURNS_TRIED = 3;

/**
 * Takes the mean and the slopes out of the members' phases, which must already be near zero.
 * Doing so can bring one round from the far side of the circle, so it is repeated.
 */
export function withoutSlopes({ phaseSpan }: Core, phases: number[]): number[] {
  let level = outside(phaseSpan, phases.map(nearestTurn));
  for (let round = 0; round < 8 && level.some((phase) => Math.abs(phase) > Math.PI); round++)
    level = outside(phaseSpan, level.map(nearestTurn));
  return level;
}

/**
 * Moves the members' phases along the degeneracies, by any number of turns, to where they bunch
 * most closely around zero. Some of them may be half a turn from the rest.
 */
export function bunched({ ends, starts }: Graph, core: Core, given: number[]): number[] {
  const placeOf = new Map(core.antennas.map((antenna, place) => [antenna, place]));
  const turns = core.slopes.length > 2 ? 1 : TURNS_TRIED;
  let best = { phases: given, direction: 0, length: -1 };
  function search(phases: number[], slope: number): void {
    if (slope === core.slopes.length) {
      const found = resultant(phases);
      if (found.length > best.length + 1e-9) best = { phases, ...found };
      return;
    }
    const { group, pattern } = core.slopes[slope];
    const steps: number[] = [];
    for (let end = 2 * starts[group]; end < 2 * starts[group + 1]; end += 2) {
      const [first, second] = [placeOf.get(ends[end]), placeOf.get(ends[end + 1])];
      if (first !== undefined && second !== undefined) steps.push(phases[first] - phases[second]);
    }
    // Doubled angles are blind to half turns; plain ones bear a wider scatter.
    const blind = resultant(steps, 2).direction / 2;
    for (const step of [resultant(steps).direction, blind, blind + Math.PI]) {
      for (let turn = 0; turn < turns; turn++) {
        const tilted = phases.map((phase, place) => phase - (step + TURN * turn) * pattern[place]);
        search(tilted, slope + 1);
      }
    }
  }
  search(given, 0);
  return best.phases.map((phase) => nearestTurn(phase - best.direction));
}
