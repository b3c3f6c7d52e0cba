import { addon } from './addon.ts';

/** A site at one instant. Angles are in radians, `ut1MinusUtc` in seconds. */
export interface Observer {
  utcJd: number;
  ut1MinusUtc: number;
  poleX: number;
  poleY: number;
  longitude: number;
  latitude: number;
  height: number;
}

/** An ICRS place at J2000. Rates are in radians a year, that of RA without cos(dec). */
interface Star {
  ra: number;
  dec: number;
  raRate: number;
  decRate: number;
  parallaxArcsec: number;
  radialVelocityKmPerSecond: number;
}

type FrameChange = (
  frame: string,
  equinox: number,
  utcJd: number,
  longitude: number,
  latitude: number,
) => [number, number];

interface Astrometry {
  geodeticToItrf(longitude: number, latitude: number, height: number): [number, number, number];
  /** Longitude, latitude and height. */
  itrfToGeodetic(x: number, y: number, z: number): [number, number, number];
  greenwichSiderealTime(utcJd: number, ut1MinusUtc: number): number;
  taiMinusUtc(utcJd: number): number;
  icrsToHorizon(observer: Observer, icrs: Float64Array, eastNorthUp: Float64Array): void;
  /** The same for only those that are up, whose `places` among all are noted. Gives their count. */
  aboveHorizon(
    observer: Observer,
    icrs: Float64Array,
    eastNorthUp: Float64Array,
    places: Int32Array,
  ): number;
  unitVectors(longitudes: Float64Array, latitudes: Float64Array, vectors: Float64Array): void;
  horizonToIcrs(observer: Observer, eastNorthUp: Float64Array, icrs: Float64Array): void;
  frameToIcrs: FrameChange;
  icrsToFrame: FrameChange;
  starDirection(observer: Observer, star: Star): [number, number, number];
  intermediatePlaces(
    jd: number,
    bodies: Int32Array,
    icrs: Float64Array,
    places: Float64Array,
  ): number;
  refractionConstants(
    pressureHpa: number,
    temperatureC: number,
    humidity: number,
  ): [number, number];
}

export const astrometry = (): Astrometry => addon() as Astrometry;
