import { type Site, siteFromItrf } from '../../astrometry/site.ts';
import { add, norm, scale, subtract, type Vector3 } from '../../numerics/vectors.ts';
import type { Antenna, Telescope } from '../../telescopes/telescope.ts';
import { antennasWithData } from '../axes.ts';
import type { VisibilityDataset } from '../dataset.ts';
import type { VisibilityMetadata } from '../metadata.ts';
import { withSiderealTimes } from '../phase.ts';
import { polarizationsHeld } from '../polarization.ts';
import { listed } from '../selection.ts';
import { viewOf } from '../view.ts';
import { type CheckContext, describeLength, type Diagnosis, type Rule } from './rule.ts';

/** Geocentric distances in metres, with pyuvdata's margins. */
const isOnEarth = (itrf: Vector3): boolean => norm(itrf) >= 6.35e6 && norm(itrf) <= 6.39e6;

/** No connected array keeps its nearest antenna, or the published site, further away. */
const FAR = 50_000;

function groundAntennas({ telescope, rows }: VisibilityMetadata): Antenna[] {
  const used = new Set(antennasWithData(rows));
  return telescope.antennas.filter(({ number, mount }) => used.has(number) && mount !== 'orbiting');
}

function offEarth(metadata: VisibilityMetadata): Antenna[] {
  return groundAntennas(metadata).filter(
    ({ position }) => !isOnEarth(add(metadata.telescope.site.itrf, position)),
  );
}

/** Whether baselines can be worked out from the antennas at all. */
export const hasSoundAntennas = (metadata: VisibilityMetadata): boolean =>
  offEarth(metadata).length === 0;

function centreOf(antennas: Antenna[]): Vector3 {
  return scale(
    antennas.reduce<Vector3>((total, { position }) => add(total, position), [0, 0, 0]),
    1 / antennas.length,
  );
}

function radiusOf(antennas: Antenna[]): number {
  const centre = centreOf(antennas);
  return antennas.reduce(
    (radius, { position }) => Math.max(radius, norm(subtract(position, centre))),
    0,
  );
}

function withTelescope(source: VisibilityDataset, changes: Partial<Telescope>): VisibilityDataset {
  return viewOf(source, {
    ...source.metadata,
    telescope: { ...source.metadata.telescope, ...changes },
  });
}

function shifted({ antennas }: Telescope, origin: Vector3): Antenna[] {
  return antennas.map((antenna) => ({ ...antenna, position: subtract(antenna.position, origin) }));
}

function atSite(
  source: VisibilityDataset,
  site: Site,
  antennas: Antenna[],
  { earthOrientation }: CheckContext,
): VisibilityDataset {
  const { metadata } = withTelescope(source, { site, antennas });
  return viewOf(source, { ...metadata, rows: withSiderealTimes(metadata, earthOrientation) });
}

function publishedSiteRepair(context: CheckContext): Diagnosis['repair'] {
  const site = context.known?.site;
  return (
    site && {
      description: 'Use the published site, keep the offsets from it, and recompute the LSTs.',
      apply: (source) => atSite(source, site, source.metadata.telescope.antennas, context),
    }
  );
}

/** A VLBI array refers its stations to the geocentre, or to their mean, and that is no fault. */
const siteOffEarth: Rule = (metadata, context) => {
  const { itrf } = metadata.telescope.site;
  if (isOnEarth(itrf) || hasSoundAntennas(metadata)) return undefined;
  return {
    code: 'site-off-earth',
    severity: 'error',
    message: `The site is ${describeLength(norm(itrf))} from the centre of the Earth, whose radius is about 6,370 km.`,
    cause: isOnEarth(scale(itrf, 1000))
      ? 'Its position was written in kilometres, not metres.'
      : 'Its position was left unset, or latitude, longitude and height were written as x, y and z.',
    repair: publishedSiteRepair(context),
  };
};

const siteUnexpected: Rule = (metadata, context) => {
  const { site, name } = metadata.telescope;
  const published = context.known?.site;
  if (!published || !isOnEarth(site.itrf)) return undefined;
  const distance = norm(subtract(site.itrf, published.itrf));
  if (distance < FAR + radiusOf(groundAntennas(metadata))) return undefined;
  const [x, y, z] = site.itrf;
  const isMirrored = [
    [x, -y, z],
    [x, y, -z],
  ].some((itrf) => norm(subtract(itrf as Vector3, published.itrf)) < FAR);
  return {
    code: 'site-unexpected',
    severity: 'warning',
    message: `The site is ${describeLength(distance)} from the published position of ${name}.`,
    cause: isMirrored
      ? 'Its longitude or latitude has the wrong sign.'
      : 'Its angles were written in the wrong unit or order, or this is another telescope of that name.',
    repair: publishedSiteRepair(context),
  };
};

const antennasOffEarth: Rule = (metadata) => {
  const { telescope } = metadata;
  const strays = offEarth(metadata);
  if (strays.length === 0 || !isOnEarth(telescope.site.itrf)) return undefined;
  const areAbsolute = groundAntennas(metadata).every(({ position }) => isOnEarth(position));
  return {
    code: 'antennas-off-earth',
    severity: 'error',
    message: `Antennas ${listed(strays.map(({ number }) => number))} are far from the site, and not on the Earth's surface.`,
    cause: areAbsolute
      ? 'Their positions are from the centre of the Earth, where offsets from the site belong.'
      : 'Their positions were left unset, or are in another unit than metres.',
    repair: areAbsolute
      ? {
          description: "Subtract the site's position from the antennas'.",
          apply: (source) =>
            withTelescope(source, { antennas: shifted(telescope, telescope.site.itrf) }),
        }
      : undefined,
  };
};

const antennasFarFromSite: Rule = (metadata, context) => {
  const { telescope } = metadata;
  const antennas = groundAntennas(metadata);
  if (antennas.length === 0 || !hasSoundAntennas(metadata)) return undefined;
  const centre = centreOf(antennas);
  const radius = radiusOf(antennas);
  if (radius > FAR || norm(centre) < FAR + radius) return undefined;
  return {
    code: 'antennas-far-from-site',
    severity: 'warning',
    message: `The antennas are ${describeLength(norm(centre))} from the site, though they span only ${describeLength(2 * radius)}. LSTs and the horizon are those of the site.`,
    cause: 'The site was left at a default, and the offsets were taken from that.',
    repair: {
      description:
        "Move the site to the antennas' centre, leave them in place, and recompute the LSTs.",
      apply: (source) =>
        atSite(
          source,
          siteFromItrf(add(telescope.site.itrf, centre)),
          shifted(telescope, centre),
          context,
        ),
    },
  };
};

const unknownFeedOrientation: Rule = (metadata, { known }) => {
  const isLinear = polarizationsHeld(metadata).some((name) => /[xy]/.test(name));
  if (!isLinear || groundAntennas(metadata).every(({ feeds }) => feeds)) return undefined;
  const feeds = known?.feeds;
  return {
    code: 'unknown-feed-orientation',
    severity: 'warning',
    message:
      'The data do not say which way the x feed points. Beams, ee and nn, and the signs of Stokes Q and V depend on it.',
    cause: `The writer left it out.${feeds ? '' : ' To repair it, give --x-orientation east or north.'}`,
    repair: feeds && {
      description: `Record that x points ${feeds[0].angle === 0 ? 'north' : 'east'}.`,
      apply: (source) =>
        withTelescope(source, {
          antennas: source.metadata.telescope.antennas.map((antenna) => ({
            ...antenna,
            feeds: antenna.feeds ?? feeds,
          })),
        }),
    },
  };
};

export const TELESCOPE_RULES = [
  siteOffEarth,
  siteUnexpected,
  antennasOffEarth,
  antennasFarFromSite,
  unknownFeedOrientation,
];
