import { norm, subtract } from '../../numerics/vectors.ts';
import type { Antenna, Telescope } from '../../telescopes/telescope.ts';
import { xOrientationOf } from '../../telescopes/telescope.ts';
import type { PhaseCentre } from '../metadata.ts';
import { withCentre } from '../phase-centres.ts';
import { cannotJoin, type Part } from './part.ts';

/** Metres. Some formats keep positions in single precision. */
const POSITION_TOLERANCE = 0.01;

function requireSameTelescope(first: Part, other: Part): void {
  const [ours, theirs] = [first.telescope, other.telescope];
  if (ours.name.toLowerCase() !== theirs.name.toLowerCase()) {
    throw cannotJoin(first, other, `they are from ${ours.name} and from ${theirs.name}.`);
  }
  const distance = norm(subtract(ours.site.itrf, theirs.site.itrf));
  if (distance > POSITION_TOLERANCE) {
    throw cannotJoin(first, other, `their sites are ${distance.toFixed(2)} m apart.`);
  }
  const [ourX, theirX] = [ours, theirs].map(xOrientationOf);
  if (ourX && theirX && ourX !== theirX) {
    throw cannotJoin(first, other, `the x feed points ${ourX} in one and ${theirX} in the other.`);
  }
}

/** Every antenna of every part, in the order met. */
export function joinTelescopes(parts: Part[]): Telescope {
  const seen = new Map<number, { antenna: Antenna; part: Part }>();
  for (const part of parts) {
    requireSameTelescope(parts[0], part);
    for (const antenna of part.telescope.antennas) {
      const earlier = seen.get(antenna.number);
      if (!earlier) {
        seen.set(antenna.number, { antenna: { ...antenna }, part });
        continue;
      }
      const distance = norm(subtract(earlier.antenna.position, antenna.position));
      if (distance > POSITION_TOLERANCE) {
        throw cannotJoin(
          earlier.part,
          part,
          `they put antenna ${antenna.number} at places ${distance.toFixed(2)} m apart.`,
        );
      }
      earlier.antenna.diameter ??= antenna.diameter;
      earlier.antenna.mount ??= antenna.mount;
      earlier.antenna.feeds ??= antenna.feeds;
    }
  }
  return { ...parts[0].telescope, antennas: Array.from(seen.values(), ({ antenna }) => antenna) };
}

export interface JoinedCentres {
  phaseCentres: PhaseCentre[];
  /** For each part, from its own ids to the joined ones. */
  ids: Map<number, number>[];
}

export function joinPhaseCentres(parts: Part[]): JoinedCentres {
  let phaseCentres: PhaseCentre[] = [];
  const ids = parts.map(
    (part) =>
      new Map(
        part.phaseCentres.map((centre) => {
          const added = withCentre(phaseCentres, centre, centre.id);
          phaseCentres = added.phaseCentres;
          return [centre.id, added.id];
        }),
      ),
  );
  return { phaseCentres, ids };
}
