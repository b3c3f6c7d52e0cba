import { astrometry } from '../../../native/astrometry.ts';
import { DEGREE } from '../constants.ts';
import { type Matrix3, transform, transpose, type Vector3 } from '../numerics/vectors.ts';

/** A place on the Earth, in ITRF metres and as WGS84 coordinates. */
export interface Site {
  itrf: Vector3;
  latitude: number;
  longitude: number;
  height: number;
}

export function siteFromGeodetic(latitude: number, longitude: number, height: number): Site {
  const itrf = astrometry().geodeticToItrf(longitude, latitude, height);
  return { itrf, latitude, longitude, height };
}

export function siteFromItrf(itrf: Vector3): Site {
  const [longitude, latitude, height] = astrometry().itrfToGeodetic(...itrf);
  return { itrf, latitude, longitude, height };
}

/** The local east, north and up directions in ITRF. */
export function horizonAxes({ latitude, longitude }: Site): Matrix3 {
  const [sinLatitude, cosLatitude] = [Math.sin(latitude), Math.cos(latitude)];
  const [sinLongitude, cosLongitude] = [Math.sin(longitude), Math.cos(longitude)];
  return [
    [-sinLongitude, cosLongitude, 0],
    [-sinLatitude * cosLongitude, -sinLatitude * sinLongitude, cosLatitude],
    [cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude],
  ];
}

export function itrfOffsetToEnu(site: Site, offset: Vector3): Vector3 {
  return transform(horizonAxes(site), offset);
}

export function enuToItrfOffset(site: Site, eastNorthUp: Vector3): Vector3 {
  return transform(transpose(horizonAxes(site)), eastNorthUp);
}

/** A site as results and summaries give it. */
export interface SiteInDegrees {
  latitudeDeg: number;
  longitudeDeg: number;
  heightM: number;
}

export function siteInDegrees({ latitude, longitude, height }: Site): SiteInDegrees {
  return { latitudeDeg: latitude / DEGREE, longitudeDeg: longitude / DEGREE, heightM: height };
}
