// Calabretta and Greisen (2002), A&A 395, 1077. The plane's x and y are in radians, and φ and θ are
// native longitude and latitude. What is off the sky, or off the plane, is NaN.

type Pair = [number, number];

export interface Projection {
  isZenithal: boolean;
  toSphere(x: number, y: number): [phi: number, theta: number];
  toPlane(phi: number, theta: number): [x: number, y: number];
}

const RIGHT_ANGLE = Math.PI / 2;

/** From the distance to the pole as a function of the radius on the plane, and its inverse. */
function zenithal(
  distance: (radius: number) => number,
  radius: (distance: number) => number,
): Projection {
  return {
    isZenithal: true,
    toSphere: (x, y) => [Math.atan2(x, -y), RIGHT_ANGLE - distance(Math.hypot(x, y))],
    toPlane(phi, theta) {
      const length = radius(RIGHT_ANGLE - theta);
      return [length * Math.sin(phi), -length * Math.cos(phi)];
    },
  };
}

/** x = cos θ sin φ + ξ t and y = −cos θ cos φ + η t, where t = 1 − sin θ. */
function orthographic([xi, eta]: Pair): Projection {
  return {
    isZenithal: true,
    toSphere(x, y) {
      const [square, half] = [x * x + y * y, 1 + xi * x + eta * y];
      const t = square / (half + Math.sqrt(half * half - (1 + xi * xi + eta * eta) * square));
      const [across, down] = [x - xi * t, eta * t - y];
      return [Math.atan2(across, down), Math.atan2(1 - t, Math.hypot(across, down))];
    },
    toPlane(phi, theta) {
      const [across, up] = [Math.cos(theta) * Math.sin(phi), -Math.cos(theta) * Math.cos(phi)];
      const t = Math.sin(theta) + xi * across + eta * up >= 0 ? 1 - Math.sin(theta) : NaN;
      return [across + xi * t, up + eta * t];
    },
  };
}

const PROJECTIONS = {
  SIN: orthographic,
  TAN: () => zenithal(Math.atan, (angle) => (angle < RIGHT_ANGLE ? Math.tan(angle) : NaN)),
  ARC: () => zenithal(Number, Number),
  STG: () =>
    zenithal(
      (radius) => 2 * Math.atan(radius / 2),
      (angle) => 2 * Math.tan(angle / 2),
    ),
  ZEA: () =>
    zenithal(
      (radius) => 2 * Math.asin(radius / 2),
      (angle) => 2 * Math.sin(angle / 2),
    ),
  CAR: () => ({ isZenithal: false, toSphere: (x, y) => [x, y], toPlane: (x, y) => [x, y] }),
  SFL: () => ({
    isZenithal: false,
    toSphere: (x, y) => [Math.abs(x) <= Math.PI * Math.cos(y) ? x / Math.cos(y) : NaN, y],
    toPlane: (phi, theta) => [phi * Math.cos(theta), theta],
  }),
  AIT: () => ({
    isZenithal: false,
    toSphere(x, y) {
      const square = 1 - (x / 4) ** 2 - (y / 2) ** 2;
      const z = square >= 0.5 ? Math.sqrt(square) : NaN;
      return [2 * Math.atan2((z * x) / 2, 2 * square - 1), Math.asin(y * z)];
    },
    toPlane(phi, theta) {
      const gamma = Math.sqrt(2 / (1 + Math.cos(theta) * Math.cos(phi / 2)));
      return [2 * gamma * Math.cos(theta) * Math.sin(phi / 2), gamma * Math.sin(theta)];
    },
  }),
} satisfies Record<string, (slant: Pair) => Projection>;

export type ProjectionCode = keyof typeof PROJECTIONS;

export const PROJECTION_CODES = Object.keys(PROJECTIONS) as ProjectionCode[];

/** @param slant ξ and η, which only SIN has */
export const projectionOf = (code: ProjectionCode, slant: Pair = [0, 0]): Projection =>
  PROJECTIONS[code](slant);
