import type { Baseline } from '../../science/visibilities/axes.ts';

/** Numbers from here on are 2048·a + b + 65536. */
const LARGE_ARRAY_START = 2 ** 16;

/** Numbers from here on are pyuvdata's 2³¹·a + b + 2²² + 65536. */
const HUGE_ARRAY_START = LARGE_ARRAY_START + 2 ** 22;

const split = (number: number, base: number): Baseline => [
  Math.floor(number / base),
  number % base,
];

/**
 * One file may mix 256·a + b with the forms for larger arrays, so each number is decoded by itself.
 * Some writers keep to 256·a + b even for antenna 256; the antenna table tells when they have.
 */
export function decodeBaseline(number: number, isAntenna: (antenna: number) => boolean): Baseline {
  const small = split(number, 256);
  const readings: Baseline[] = [small];
  if (number >= HUGE_ARRAY_START) readings.unshift(split(number - HUGE_ARRAY_START, 2 ** 31));
  else if (number >= LARGE_ARRAY_START) readings.unshift(split(number - LARGE_ARRAY_START, 2048));
  if (small[1] === 0) readings.push([small[0] - 1, 256]);
  return readings.find((pair) => pair.every(isAntenna)) ?? readings[0];
}

/** The form that holds every antenna up to `highest`. Past 2047, none fits a 32-bit float. */
export function baselineEncoder(highest: number): ((a: number, b: number) => number) | undefined {
  if (highest < 256) return (a, b) => 256 * a + b;
  return highest < 2048 ? (a, b) => 2048 * a + b + LARGE_ARRAY_START : undefined;
}
