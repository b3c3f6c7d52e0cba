export type Vector3 = [number, number, number];

/** Three rows. */
export type Matrix3 = [Vector3, Vector3, Vector3];

export function dot(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function add(a: Vector3, b: Vector3): Vector3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector3, b: Vector3): Vector3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector3, factor: number): Vector3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function norm(a: Vector3): number {
  return Math.sqrt(dot(a, a));
}

export function transform(matrix: Matrix3, a: Vector3): Vector3 {
  return [dot(matrix[0], a), dot(matrix[1], a), dot(matrix[2], a)];
}

export function transpose([a, b, c]: Matrix3): Matrix3 {
  return [
    [a[0], b[0], c[0]],
    [a[1], b[1], c[1]],
    [a[2], b[2], c[2]],
  ];
}

/** One vector of a packed [item][3] array. */
export function vectorAt(packed: ArrayLike<number>, index: number): Vector3 {
  return [packed[3 * index], packed[3 * index + 1], packed[3 * index + 2]];
}

export function unitVector(longitude: number, latitude: number): Vector3 {
  const across = Math.cos(latitude);
  return [across * Math.cos(longitude), across * Math.sin(longitude), Math.sin(latitude)];
}

/** Into [0, 2π). */
export function wrapAngle(angle: number): number {
  const turn = 2 * Math.PI;
  const wrapped = angle - turn * Math.floor(angle / turn);
  return wrapped < turn ? wrapped : 0;
}

/** The longitude is in [0, 2π). */
export function sphericalAngles([x, y, z]: Vector3): { longitude: number; latitude: number } {
  return { longitude: wrapAngle(Math.atan2(y, x)), latitude: Math.atan2(z, Math.hypot(x, y)) };
}

/** About the pole, eastwards. */
export function turnAboutPole([x, y, z]: Vector3, angle: number): Vector3 {
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return [x * cos - y * sin, x * sin + y * cos, z];
}

export const meanPosition = (positions: Vector3[]): Vector3 =>
  scale(positions.reduce(add, [0, 0, 0]), 1 / positions.length);
