import { type ClassicKernel, type GridPlan, KERNEL_WIDTH } from '../../../native/imaging.ts';
import { TURN } from '../constants.ts';
import { InputError } from '../errors.ts';
import { firstPassing } from '../numerics/bisection.ts';
import { fastLength, kernelError } from '../numerics/nufft/plan.ts';

export interface GridSettings {
  /** Pixels along a side, and radians a pixel. */
  size: number;
  cell: number;
  /** The error that the kernels may leave in any pixel, over the flux of the source that causes it. */
  accuracy: number;
  correctsW: boolean;
  classic?: ClassicKernel;
  /** With a classic kernel, the least ratio of the FFT's length to the size. */
  padding?: number;
}

/** Single precision allows no better. */
export const BEST_ACCURACY = 2e-6;

/** Of the accuracy, for each of u, v and w. The rest is for rounding. */
const AXIS_SHARE = 0.3;

/** With less, the correction magnifies rounding by more than the kernel errs. */
const LEAST_UPSAMPLING = 1.5;

const MOST_PLANES = 2 ** 16 - 1;

function upsamplingFor(error: number): number {
  const at = (step: number): number => LEAST_UPSAMPLING + step / 64;
  return at(firstPassing(64, (step) => kernelError(KERNEL_WIDTH, at(step)) <= error));
}

/** 1 − n at a corner of the image, or at the horizon if that is nearer. */
function deepest({ size, cell }: GridSettings): number {
  const square = Math.min(1, 2 * ((size >> 1) * cell) ** 2);
  return square / (1 + Math.sqrt(1 - square));
}

/** @param wRange the least and greatest w of the samples, in wavelengths and never negative */
export function planGrid(settings: GridSettings, [least, greatest] = [0, 0]): GridPlan {
  const { size, cell, classic, padding = 1 } = settings;
  const error = AXIS_SHARE * settings.accuracy;
  const wUpsampling = upsamplingFor(error);
  const length = 16 * fastLength((size * (classic ? padding : wUpsampling)) / 16);
  const nShift = deepest(settings) / 2;
  const flat = { size, cell, length, classic, wUpsampling, nShift };
  if (!settings.correctsW || TURN * greatest * 2 * nShift <= error)
    return { ...flat, wWidth: 1, wFirst: 0, wStep: 1, planeCount: 1 };
  const wWidth =
    2 + firstPassing(KERNEL_WIDTH - 2, (more) => kernelError(2 + more, wUpsampling) <= error);
  const wStep = 1 / (2 * wUpsampling * nShift);
  const steps = (greatest - least) / wStep;
  const planeCount = Math.floor(steps + 1e-3) + wWidth;
  if (planeCount > MOST_PLANES) {
    const fitting = Math.floor(0.7 * size * Math.sqrt(MOST_PLANES / planeCount));
    throw new InputError(
      `Correcting for w up to ${greatest.toPrecision(3)} wavelengths over this field needs ${planeCount} planes, ` +
        `and ${MOST_PLANES} is the most. Give --size ${fitting}, or --ignore-w.`,
    );
  }
  const wFirst = (least + greatest - (planeCount - 1) * wStep) / 2;
  return { ...flat, wWidth, wFirst, wStep, planeCount };
}
