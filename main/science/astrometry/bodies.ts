/** In the order of SOFA's numbers for the planets, with the Moon in the Earth's place. */
export const BODIES = [
  'sun',
  'mercury',
  'venus',
  'moon',
  'mars',
  'jupiter',
  'saturn',
  'uranus',
  'neptune',
] as const;

export type Body = (typeof BODIES)[number];

/** A body of the solar system, or a fixed ICRS place. */
export type SkyPlace = { body: Body } | { raDeg: number; decDeg: number };

export const nameOfBody = (body: Body): string => body[0].toUpperCase() + body.slice(1);
