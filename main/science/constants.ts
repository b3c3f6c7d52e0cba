/** Metres a second. */
export const SPEED_OF_LIGHT = 299_792_458;
export const SECONDS_PER_DAY = 86_400;
/** Radians a second. */
export const EARTH_ROTATION = 7.292_115e-5;
/** Turns of the sky in a solar day. */
export const SIDEREAL_RATE = 1.002_737_909_350_795;

/** Angles in radians: multiply to convert from the unit, divide to convert to it. */
export const TURN = 2 * Math.PI;
export const DEGREE = Math.PI / 180;
export const HOUR_ANGLE = Math.PI / 12;
export const ARCSECOND = DEGREE / 3600;
