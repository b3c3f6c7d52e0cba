import { TURN } from '../constants.ts';
import { wrapAngle } from './vectors.ts';

// Górski et al. (2005), ApJ 622, 759. Rings are numbered from 1 at the north pole, and a ring's
// pixels from 0 eastwards. Within one of the twelve faces, x runs north-east and y north-west.

export interface HealpixGrid {
  /** A power of two if the order is nested. */
  nside: number;
  order: 'ring' | 'nested';
}

/** Pixel numbers up to here fit 32 bits. */
export const LARGEST_NSIDE = 8192;

export const pixelCount = (nside: number): number => 12 * nside * nside;

/** In steradians. */
export const pixelArea = (nside: number): number => (2 * TURN) / pixelCount(nside);

export function isHealpixGrid({ nside, order }: HealpixGrid): boolean {
  const isInRange = Number.isInteger(nside) && nside >= 1 && nside <= LARGEST_NSIDE;
  return isInRange && (order === 'ring' || (nside & (nside - 1)) === 0);
}

const modulo = (value: number, period: number): number => ((value % period) + period) % period;

/** A quarter of the ring's pixels. */
const quarterOf = (nside: number, ring: number): number => Math.min(ring, nside, 4 * nside - ring);

/** How far east of longitude zero a ring's first centre lies, in pixels. */
function offsetOf(nside: number, ring: number): number {
  return ring > nside && ring < 3 * nside && (ring - nside) % 2 === 1 ? 0 : 0.5;
}

function firstOfRing(nside: number, ring: number): number {
  if (ring <= nside) return 2 * ring * (ring - 1);
  if (ring <= 3 * nside) return 2 * nside * (nside - 1) + 4 * nside * (ring - nside);
  return pixelCount(nside) - 2 * (4 * nside - ring) * (4 * nside - ring + 1);
}

function latitudeOf(nside: number, ring: number): number {
  const quarter = quarterOf(nside, ring);
  if (quarter === nside) return Math.asin((2 * (2 * nside - ring)) / (3 * nside));
  const colatitude = 2 * Math.asin(quarter / (nside * Math.sqrt(6)));
  return Math.sign(2 * nside - ring) * (Math.PI / 2 - colatitude);
}

/** The inverse of {@link latitudeOf}, as a real number. */
function ringAt(nside: number, latitude: number): number {
  const height = Math.sin(latitude);
  if (Math.abs(height) <= 2 / 3) return nside * (2 - 1.5 * height);
  const fromPole = nside * Math.sqrt(6) * Math.sin(Math.PI / 4 - Math.abs(latitude) / 2);
  return latitude > 0 ? fromPole : 4 * nside - fromPole;
}

function ringOfPixel(nside: number, pixel: number): number {
  const cap = 2 * nside * (nside - 1);
  const capRing = (fromPole: number): number => Math.floor((1 + Math.sqrt(1 + 2 * fromPole)) / 2);
  if (pixel < cap) return capRing(pixel);
  if (pixel < pixelCount(nside) - cap) return nside + Math.floor((pixel - cap) / (4 * nside));
  return 4 * nside - capRing(pixelCount(nside) - 1 - pixel);
}

/** The longitude of a face's centre, in eighths of a turn. */
const faceLongitude = (face: number): number => 2 * (face % 4) + (face >> 2 === 1 ? 0 : 1);

function nestedToRing(nside: number, pixel: number): number {
  const face = Math.floor(pixel / (nside * nside));
  let [x, y] = [0, 0];
  for (let bits = pixel % (nside * nside), place = 0; bits > 0; bits >>= 2, place++) {
    x |= (bits & 1) << place;
    y |= ((bits >> 1) & 1) << place;
  }
  const ring = (2 + (face >> 2)) * nside - x - y - 1;
  const quarter = quarterOf(nside, ring);
  const place = (faceLongitude(face) * quarter + x - y) / 2 - offsetOf(nside, ring);
  return firstOfRing(nside, ring) + modulo(place, 4 * quarter);
}

/** The face is the one in which x and y both fall within bounds. */
function nestedPixel(nside: number, ring: number, place: number): number {
  const quarter = quarterOf(nside, ring);
  const halves = 2 * (place + offsetOf(nside, ring));
  for (let face = 0; ; face++) {
    const sum = (2 + (face >> 2)) * nside - ring - 1;
    const east = halves - faceLongitude(face) * quarter;
    const difference = east > 4 * quarter ? east - 8 * quarter : east;
    const [x, y] = [(sum + difference) / 2, (sum - difference) / 2];
    if (face < 11 && (x < 0 || y < 0 || x >= nside || y >= nside)) continue;
    let bits = 0;
    for (let bit = 0; 1 << bit < nside; bit++) {
      bits |= (((x >> bit) & 1) | (((y >> bit) & 1) << 1)) << (2 * bit);
    }
    return face * nside * nside + bits;
  }
}

function pixelOf({ nside, order }: HealpixGrid, ring: number, place: number): number {
  const wrapped = modulo(place, 4 * quarterOf(nside, ring));
  return order === 'ring' ? firstOfRing(nside, ring) + wrapped : nestedPixel(nside, ring, wrapped);
}

export function pixelCentre(
  { nside, order }: HealpixGrid,
  pixel: number,
): { longitude: number; latitude: number } {
  const inRings = order === 'ring' ? pixel : nestedToRing(nside, pixel);
  const ring = ringOfPixel(nside, inRings);
  const place = inRings - firstOfRing(nside, ring) + offsetOf(nside, ring);
  return {
    longitude: (TURN * place) / (4 * quarterOf(nside, ring)),
    latitude: latitudeOf(nside, ring),
  };
}

/** Pixels are bounded by two families of lines, and a direction lies between two of each. */
export function pixelAt(grid: HealpixGrid, longitude: number, latitude: number): number {
  const { nside } = grid;
  const quarters = (4 * wrapAngle(longitude)) / TURN;
  const level = ringAt(nside, latitude);
  if (level >= nside && level <= 3 * nside) {
    const rising = Math.floor(nside * quarters + (level - nside) / 2);
    const falling = Math.floor(nside * quarters - (level - nside) / 2);
    const ring = nside + rising - falling;
    return pixelOf(grid, ring, (rising + falling + 1) / 2 - offsetOf(nside, ring));
  }
  const fromPole = Math.min(level, 4 * nside - level);
  const along = quarters % 1;
  const quarter = Math.floor(along * fromPole) + Math.floor((1 - along) * fromPole) + 1;
  const place = Math.floor(quarters) * quarter + Math.floor(along * fromPole);
  return pixelOf(grid, latitude > 0 ? quarter : 4 * nside - quarter, place);
}

/**
 * Fills in four pixels and their weights: linear in longitude along the rings above and below,
 * and in latitude between them. A pole has the mean of the four pixels around it.
 */
export function bilinearWeights(
  grid: HealpixGrid,
  longitude: number,
  latitude: number,
  pixels: Int32Array,
  weights: Float64Array,
): void {
  const { nside } = grid;
  const above = Math.min(Math.floor(ringAt(nside, latitude)), 4 * nside - 1);
  const top = latitudeOf(nside, above);
  const down = (top - latitude) / (top - latitudeOf(nside, above + 1));
  const pole = above === 0 ? 0 : above === 4 * nside - 1 ? 1 : -1;
  for (let side = 0; side < 2; side++) {
    const ring = Math.max(1, Math.min(above + side, 4 * nside - 1));
    const place = (4 * quarterOf(nside, ring) * longitude) / TURN - offsetOf(nside, ring);
    const west = Math.floor(place);
    const share = side === pole ? 0 : side === 0 ? 1 - down : down;
    const fromPole = pole < 0 ? 0 : (pole === 0 ? 1 - down : down) / 4;
    const across = side === pole ? 2 : 0;
    pixels[2 * side] = pixelOf(grid, ring, west + across);
    pixels[2 * side + 1] = pixelOf(grid, ring, west + across + 1);
    weights[2 * side] = share * (1 + west - place) + fromPole;
    weights[2 * side + 1] = share * (place - west) + fromPole;
  }
}
