import type { Site } from '../../science/astrometry/site.ts';
import type { Warn } from '../../science/errors.ts';
import type { Vector3 } from '../../science/numerics/vectors.ts';
import type { Antenna, Telescope } from '../../science/telescopes/telescope.ts';
import { knownTelescope } from '../known-telescopes.ts';
import type { FitsHeader } from './header.ts';

/** As much of a telescope as a file gives. */
export interface GivenTelescope extends Pick<Telescope, 'name' | 'instrument'> {
  site?: Site;
  antennas: (Omit<Antenna, 'position'> & { position?: Vector3 })[];
}

/** Fills what a file leaves out from what is published. Positions go by name, then by number. */
export function completeTelescope(
  given: GivenTelescope,
  header: FitsHeader,
  warn: Warn,
): Telescope {
  const known = knownTelescope(given.name);
  const site = given.site ?? known?.site;
  if (!site) {
    throw header.fault(
      `expected the site (ARRAYX, ARRAYY, ARRAYZ), found none, and "${given.name}" is not a known telescope.`,
    );
  }
  const unplaced: number[] = [];
  const antennas = given.antennas.map((antenna): Antenna => {
    const position =
      antenna.position ??
      known?.antennas?.find(({ name }) => name === antenna.name)?.position ??
      known?.antennas?.find(({ number }) => number === antenna.number)?.position;
    if (!position) unplaced.push(antenna.number);
    return {
      ...antenna,
      position: position ?? [0, 0, 0],
      diameter: antenna.diameter ?? known?.diameter,
      mount: antenna.mount ?? known?.mount,
      feeds: antenna.feeds ?? known?.feeds,
    };
  });
  if (unplaced.length > 0) {
    warn(
      `it gives no positions, and ${unplaced.length} of its antennas have none published. They were put at the site.`,
    );
  }
  return { ...given, site, antennas };
}
