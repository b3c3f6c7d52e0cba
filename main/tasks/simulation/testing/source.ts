import { earthOrientation } from '../../../formats/iers/table.ts';
import { horizonToApparent } from '../../../science/astrometry/apparent-place.ts';
import { horizonToIcrs, icrsToHorizon, observerAt } from '../../../science/astrometry/horizon.ts';
import { siteFromGeodetic } from '../../../science/astrometry/site.ts';
import { DEGREE } from '../../../science/constants.ts';
import { sphericalAngles, unitVector, vectorAt } from '../../../science/numerics/vectors.ts';
import { writeCase } from './cases.ts';
import { simulateHere } from './run.ts';

/** In 2000, when the apparent north was the ICRS's to 1e-4. */
const JD = 2451545;
const SITE = siteFromGeodetic(-26.7 * DEGREE, 116.67 * DEGREE, 377);
const observer = () => observerAt(SITE, JD, earthOrientation());

export function aboveSite(azimuthDeg: number, elevationDeg: number) {
  const local = unitVector((90 - azimuthDeg) * DEGREE, elevationDeg * DEGREE);
  const { longitude, latitude } = sphericalAngles(
    vectorAt(horizonToIcrs(observer(), Float64Array.from(local)), 0),
  );
  return { raDeg: longitude / DEGREE, decDeg: latitude / DEGREE };
}

/** One source at one time and channel: four correlations of an antenna, and of a long baseline. */
export async function observeSource(
  { raDeg, decDeg }: ReturnType<typeof aboveSite>,
  stokes: number[],
  beam: string,
  sections: Record<string, unknown> = {},
) {
  const obsparam = writeCase(
    {
      beams: [beam],
      sources: { catalog: 'sky.osm' },
      time: { start_time: JD, Ntimes: 1, integration_time: 1 },
      freq: { start_freq: 1e9, Nfreqs: 1, channel_width: 1e5 },
      select: { bls: '[(3, 3), (3, 300)]' },
      ...sections,
    },
    { 'sky.osm': `${raDeg} ${decDeg} ${stokes.join(' ')}\n` },
  );
  const { dataset } = await simulateHere(obsparam, 'double');
  const { data } = dataset.read();
  const local = icrsToHorizon(
    observer(),
    Float64Array.from(unitVector(raDeg * DEGREE, decDeg * DEGREE)),
  );
  const { ra, dec } = horizonToApparent(vectorAt(local, 0), SITE.latitude, 0);
  return {
    dataset,
    auto: data.subarray(0, 8),
    cross: data.subarray(8),
    hourAngle: -ra,
    dec,
    latitude: SITE.latitude,
  };
}
