import { BATCH_LANES, type NufftAxis, type NufftShape } from '../../../../native/nufft.ts';

/** The size of F(u) = Σ w exp(2πi u·x) on a plane. */
export interface PlaneProblem {
  /** The largest |x| along each axis. */
  pointReach: number[];
  /** The largest |u| along each axis. */
  targetReach: number[];
  /** The largest Σ (x / reach)² of any point, and of any target: 1 for a disc and 2 for a box. */
  pointCorner: number;
  targetCorner: number;
  /** Whether every u is a pair of whole numbers. */
  isPeriodic: boolean;
  pointCount: number;
  /** Not counting the reverse of each, which a pair of real weights needs too. */
  targetCount: number;
  /** The largest error in any F, over Σ |w|. */
  tolerance: number;
}

export interface PlanePlan extends NufftShape {
  /** Cells for a unit of x, along each axis. */
  scales: number[];
  /** The real weights in a pass: two as one complex weight, or a batch. */
  lanes: number;
  bytes: number;
  /** On one core: once for the points and targets, and then for each pass. */
  setUpSeconds: number;
  passSeconds: number;
}

/** The real weights that make a complex one. */
export const PAIR_LANES = 2;

const UPSAMPLINGS = [1.25, 1.375, 1.5, 1.75, 2];
const NARROWEST = 4;
const WIDEST = 16;

/** The greatest share of the tolerance that rounding may take. */
const ROUNDING_SHARE = 0.3;

/** Seconds. A vector is 64 bytes, and the costs of cells double in double precision. */
const SET_UP = 1e-4;
const PLACING = 1.5e-8;
const POINT = 1e-8;
const VECTOR_OF_POINT = 1.7e-9;
const CELL = 2.2e-9;
const BUTTERFLY = 1.6e-10;
const BATCH_PLACING = 2.5e-8;
const BATCH_POINT = 1.4e-8;
const BATCH_VECTOR = 4e-10;
const BATCH_CELL = 6e-9;
const BATCH_BUTTERFLY = 3e-10;

/** The worst error from using the kernel once along one axis, fitted to its aliases. */
export function kernelError(width: number, upsampling: number): number {
  return Math.max(24, 3.3 * width) * Math.exp(-Math.PI * width * Math.sqrt(1 - 1 / upsampling));
}

/** How far the kernel's spectrum falls across the band, and so how much its inverse magnifies. */
function dynamicRange(width: number, upsampling: number): number {
  return Math.exp(Math.PI * width * (1 - 0.5 / upsampling - Math.sqrt(1 - 1 / upsampling)));
}

/** The next number that is 2ᵃ times a small product of 3 and 5, which FFTs are quick at. */
export function fastLength(least: number): number {
  const lengths = [4, 12, 20, 36, 60, 108, 180].map(
    (base) => base * 2 ** Math.max(0, Math.ceil(Math.log2(least / base))),
  );
  return Math.min(...lengths);
}

type ScaledAxis = NufftAxis & { scale: number };

function periodicAxis(modeReach: number, width: number, upsampling: number): ScaledAxis {
  const length = fastLength(2 * upsampling * modeReach);
  return { scale: length, cellReach: Math.ceil((length + width) / 2), length, modeReach };
}

function openAxis(x: number, u: number, width: number, upsampling: number): ScaledAxis {
  const scale = Math.max(2 * upsampling * u, 1e-9);
  const cellReach = Math.ceil(x * scale + width / 2);
  const length = fastLength(2 * upsampling * cellReach);
  return { scale, cellReach, length, modeReach: Math.ceil((u * length) / scale + width / 2) };
}

type Cost = Pick<PlanePlan, 'lanes' | 'bytes' | 'setUpSeconds' | 'passSeconds'>;

function butterfliesOf([along, across]: NufftAxis[]): number {
  return (
    (2 * across.cellReach + 1) * along.length * Math.log2(along.length) +
    (2 * along.modeReach + 1) * across.length * Math.log2(across.length)
  );
}

function pairCost({ width, isDouble, isPeriodic, axes }: NufftShape, problem: PlaneProblem): Cost {
  const [pointCount, targetCount] = [problem.pointCount, 2 * problem.targetCount];
  const [along, across] = axes;
  const size = isDouble ? 2 : 1;
  const [columns, rows] = axes.map((axis) => 2 * Math.max(axis.cellReach, axis.modeReach) + 1);
  const cells = (columns + 2 * WIDEST) * rows;
  const perPoint = POINT + VECTOR_OF_POINT * width * Math.ceil((size * width) / 8);
  const placed = pointCount + (isPeriodic ? 0 : targetCount);
  const lines = 10 * (along.length + across.length);
  return {
    lanes: PAIR_LANES,
    bytes: 8 * size * (cells + lines) + (8 + 8 * size) * (pointCount + targetCount),
    setUpSeconds: SET_UP + (pointCount + targetCount) * PLACING + size * cells * CELL,
    passSeconds: placed * perPoint + size * (cells * CELL + butterfliesOf(axes) * BUTTERFLY),
  };
}

function batchCost(
  { width, isDouble, axes }: NufftShape,
  { pointCount, targetCount }: PlaneProblem,
): Cost {
  const [along, across] = axes;
  const size = isDouble ? 2 : 1;
  const cells = 2 * (along.modeReach + width) * (2 * across.cellReach + 4);
  const lines = (4 + 2 * width) * (along.length + across.length);
  const perPoint = BATCH_POINT + size * BATCH_VECTOR * width * (Math.floor(width / 2) + 1);
  const perCell = size * cells * BATCH_CELL;
  return {
    lanes: BATCH_LANES,
    bytes: 32 * size * (cells + lines) + (16 + 72 * size) * pointCount + 200 * targetCount,
    setUpSeconds: SET_UP + (pointCount + targetCount) * BATCH_PLACING + 2 * perCell,
    passSeconds:
      (pointCount + 2 * targetCount) * perPoint +
      perCell +
      size * butterfliesOf(axes) * BATCH_BUTTERFLY,
  };
}

function planWith(problem: PlaneProblem, upsampling: number, isDouble: boolean): PlanePlan[] {
  const { pointReach, targetReach, pointCorner, targetCorner, isPeriodic, tolerance } = problem;
  const uses = isPeriodic ? 2 : 4;
  const magnifying = targetCorner + (isPeriodic ? 0 : pointCorner);
  const rounding = (width: number): number =>
    (isDouble ? 2 ** -53 : 2 ** -24) * (12 + dynamicRange(width, upsampling) ** magnifying);
  let width = NARROWEST;
  while (width <= WIDEST && uses * kernelError(width, upsampling) + rounding(width) > tolerance)
    width++;
  if (width > WIDEST || rounding(width) > ROUNDING_SHARE * tolerance) return [];
  const axes = targetReach.map((u, axis) =>
    isPeriodic
      ? periodicAxis(u, width, upsampling)
      : openAxis(pointReach[axis], u, width, upsampling),
  );
  const shape = { width, upsampling, isDouble, isPeriodic, axes };
  const scales = axes.map(({ scale }) => scale);
  const costs = isPeriodic ? [pairCost] : [pairCost, batchCost];
  return costs.map((costOf) => ({ ...shape, scales, ...costOf(shape, problem) }));
}

/** Every kernel and grid that meets the tolerance. There is one for any down to 1e-11. */
export function planePlans(problem: PlaneProblem): PlanePlan[] {
  return UPSAMPLINGS.flatMap((upsampling) =>
    [false, true].flatMap((isDouble) => planWith(problem, upsampling, isDouble)),
  );
}
