import { TURN } from '../constants.ts';

/** The same direction, from −π to π. Small angles keep all their digits. */
export const nearestTurn = (angle: number): number => angle - TURN * Math.round(angle / TURN);
