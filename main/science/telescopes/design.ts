import { z } from 'zod';
import { enuToItrfOffset, itrfOffsetToEnu, siteFromGeodetic } from '../astrometry/site.ts';
import type { Vector3 } from '../numerics/vectors.ts';
import { MOUNTS, type Telescope } from './telescope.ts';

/** Radians, and metres above the ellipsoid. */
export const placeSchema = z.object({
  latitude: z.number(),
  longitude: z.number(),
  height: z.number(),
});

/** An array as it is edited: plain data, in metres east, north and up of its site. */
export const designSchema = z.object({
  name: z.string(),
  site: placeSchema,
  antennas: z.array(
    z.object({
      number: z.int().min(0),
      name: z.string(),
      eastNorthUp: z.tuple([z.number(), z.number(), z.number()]),
      diameter: z.number().positive().optional(),
      mount: z.enum(MOUNTS).optional(),
    }),
  ),
});

export type Design = z.output<typeof designSchema>;

export function designOf({ name, site, antennas }: Telescope): Design {
  const { latitude, longitude, height } = site;
  return {
    name,
    site: { latitude, longitude, height },
    antennas: antennas.map(({ number, name, position, diameter, mount }) => ({
      number,
      name,
      eastNorthUp: itrfOffsetToEnu(site, position),
      diameter: diameter || undefined,
      mount,
    })),
  };
}

export function telescopeOfDesign({ name, site: place, antennas }: Design): Telescope {
  const site = siteFromGeodetic(place.latitude, place.longitude, place.height);
  return {
    name,
    instrument: name,
    site,
    antennas: antennas.map(({ eastNorthUp, ...antenna }) => ({
      ...antenna,
      position: enuToItrfOffset(site, eastNorthUp),
    })),
  };
}

/** Steerable dishes of one size. */
export function dishesAt(places: Vector3[], diameter: number): Design['antennas'] {
  return places.map((eastNorthUp, number) => ({
    number,
    name: `A${number}`,
    eastNorthUp,
    diameter,
    mount: 'alt-az',
  }));
}
