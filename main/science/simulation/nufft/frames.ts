import { add, cross, dot, norm, scale, type Vector3, vectorAt } from '../../numerics/vectors.ts';

/** Baselines as b = p e₁ + q e₂ + r e₃, so that b·ŝ = p (e₁·ŝ) + q (e₂·ŝ) + r (e₃·ŝ). */
export interface Frame {
  axes: Vector3[];
  /** [baseline][p, q, r] */
  coordinates: Float64Array;
  /** The largest |p|, |q| and |r|. */
  reach: number[];
  /** The largest (p / reach)² + (q / reach)². */
  corner: number;
  /** Only for a lattice, where p and q are whole and r is zero: how far off a baseline can be. */
  misfit?: number;
}

/** Metres. Antennas nearer than this are at one point of a lattice. */
const COINCIDENT = 1e-3;
const JACOBI_SWEEPS = 5;

/** Each vector's products with three others. */
function project(vectors: Float64Array, onto: Vector3[]): Float64Array {
  const coordinates = new Float64Array(vectors.length);
  onto.forEach(([x, y, z], axis) => {
    for (let at = 0; at < vectors.length; at += 3) {
      coordinates[at + axis] = x * vectors[at] + y * vectors[at + 1] + z * vectors[at + 2];
    }
  });
  return coordinates;
}

function frameOf(axes: Vector3[], coordinates: Float64Array): Frame {
  const reach = axes.map((_, axis) => {
    let largest = 0;
    for (let at = axis; at < coordinates.length; at += 3) {
      if (Math.abs(coordinates[at]) > largest) largest = Math.abs(coordinates[at]);
    }
    return largest;
  });
  const [along, across] = reach.map((largest) => 1 / (largest || 1));
  let corner = 0;
  for (let at = 0; at < coordinates.length; at += 3) {
    const own = (along * coordinates[at]) ** 2 + (across * coordinates[at + 1]) ** 2;
    if (own > corner) corner = own;
  }
  return { axes, coordinates, reach, corner };
}

/** Σ b bᵀ, by rows. */
function moments(vectors: Float64Array): Vector3[] {
  let [xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0];
  for (let at = 0; at < vectors.length; at += 3) {
    xx += vectors[at] * vectors[at];
    xy += vectors[at] * vectors[at + 1];
    xz += vectors[at] * vectors[at + 2];
    yy += vectors[at + 1] * vectors[at + 1];
    yz += vectors[at + 1] * vectors[at + 2];
    zz += vectors[at + 2] * vectors[at + 2];
  }
  return [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ];
}

/** The principal axes, longest first, by Jacobi's rotations. The third is normal to the array. */
function principalFrame(vectors: Float64Array): Frame {
  const rows = moments(vectors);
  const form = (a: Vector3, b: Vector3): number =>
    dot(a, [dot(rows[0], b), dot(rows[1], b), dot(rows[2], b)]);
  const axes: Vector3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  for (let sweep = 0; sweep < JACOBI_SWEEPS; sweep++) {
    for (const [first, second] of [
      [0, 1],
      [0, 2],
      [1, 2],
    ]) {
      const [a, b] = [axes[first], axes[second]];
      const angle = Math.atan2(2 * form(a, b), form(a, a) - form(b, b)) / 2;
      axes[first] = add(scale(a, Math.cos(angle)), scale(b, Math.sin(angle)));
      axes[second] = add(scale(b, Math.cos(angle)), scale(a, -Math.sin(angle)));
    }
  }
  return frameOf(axes, project(vectors, axes));
}

/** The shortest vector that leaves the line along a unit vector, or the origin if that is zero. */
function shortestOff(vectors: Float64Array, [x, y, z]: Vector3): Vector3 | undefined {
  let [best, least] = [-1, Infinity];
  for (let at = 0; at < vectors.length; at += 3) {
    const square = vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2;
    const along = x * vectors[at] + y * vectors[at + 1] + z * vectors[at + 2];
    if (square >= least || square - along * along <= COINCIDENT ** 2) continue;
    best = at / 3;
    least = square;
  }
  return best < 0 ? undefined : vectorAt(vectors, best);
}

const unit = (vector: Vector3): Vector3 => scale(vector, 1 / norm(vector));

/** The lattice that the two shortest baselines span, unless some baseline is far from it. */
function latticeFrame(vectors: Float64Array, across: Vector3): Frame | undefined {
  const first = shortestOff(vectors, [0, 0, 0]);
  if (!first) return undefined;
  const second = shortestOff(vectors, unit(first)) ?? across;
  const normal = unit(cross(first, second));
  const area = dot(normal, cross(first, second));
  const duals = [cross(second, normal), cross(normal, first)].map((dual) => scale(dual, 1 / area));
  const coordinates = project(vectors, [...duals, normal]);
  const [firstLength, secondLength] = [norm(first), norm(second)];
  let misfit = 0;
  for (let at = 0; at < coordinates.length && misfit < COINCIDENT; at += 3) {
    const p = Math.floor(coordinates[at] + 0.5);
    const q = Math.floor(coordinates[at + 1] + 0.5);
    const inPlane =
      firstLength * Math.abs(coordinates[at] - p) +
      secondLength * Math.abs(coordinates[at + 1] - q);
    misfit = Math.max(misfit, inPlane + Math.abs(coordinates[at + 2]));
    coordinates[at] = p;
    coordinates[at + 1] = q;
    coordinates[at + 2] = 0;
  }
  if (!(misfit < COINCIDENT)) return undefined;
  return { ...frameOf([first, second, normal], coordinates), misfit };
}

/** @param vectors [baseline][east, north, up] */
export function framesOf(vectors: Float64Array): Frame[] {
  const principal = principalFrame(vectors);
  const lattice = latticeFrame(vectors, principal.axes[1]);
  return lattice ? [principal, lattice] : [principal];
}
