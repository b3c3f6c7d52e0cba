import { FRAMES } from '../../science/astrometry/frames.ts';
import { ARCSECOND, TURN } from '../../science/constants.ts';
import type { Warn } from '../../science/errors.ts';
import type { PhaseCentre } from '../../science/visibilities/metadata.ts';
import type { Integration } from './scan.ts';
import type { Variables } from './variables.ts';

const POSITION_TOLERANCE = 1e-3 * ARCSECOND;
/** Epochs before this are Besselian, in FK4. */
const FIRST_FK5_EPOCH = 1984;

function turnBetween(from: number, to: number): number {
  return Math.abs(Math.atan2(Math.sin(to - from), Math.cos(to - from)));
}

/** Most files do not say whether they are phased. In a drift scan, the RA keeps pace with the sky. */
function isProjected(integrations: Integration[], warn: Warn): boolean {
  const [first] = integrations;
  if (integrations.some(({ source, frame }) => source !== first.source || frame !== undefined))
    return true;
  if (first.ra === undefined || first.dec === undefined) return false;
  const others = integrations.filter(({ startJd }) => startJd !== first.startJd);
  if (others.length > 0) {
    let [moved, turned] = [0, 0];
    for (const { ra = 0, startJd } of others) {
      moved += turnBetween(first.ra, ra);
      turned += turnBetween(0, TURN * (startJd - first.startJd));
    }
    return moved < turned / 2;
  }
  const hasEpoch = first.epoch !== undefined;
  warn(
    `with one time, it is unclear whether the data are phased. They are taken as ${hasEpoch ? 'phased, since there is an' : 'a drift scan, since there is no'} epoch.`,
  );
  return hasEpoch;
}

function centreOf(
  id: number,
  track: Integration[],
  projected: boolean,
  variables: Variables,
): PhaseCentre {
  const [{ source: name, ra, dec, epoch = 2000, frame: declared }] = track;
  const entry = { id, name, origin: 'file' };
  if (!projected || declared === 'unprojected') return { ...entry, kind: 'unprojected' };
  if (ra === undefined || dec === undefined) {
    throw variables.fault(
      ra === undefined ? 'ra' : 'dec',
      `expected the position of "${name}", found none.`,
    );
  }
  const frame = declared?.toLowerCase() ?? (epoch < FIRST_FK5_EPOCH ? 'fk4' : 'fk5');
  if (!FRAMES.some((known) => known === frame)) {
    throw variables.fault(
      'phsframe',
      `expected one of ${FRAMES.join(', ')}, found ${JSON.stringify(frame.slice(0, 40))}.`,
    );
  }
  const isFixed = track.every(
    (place) =>
      Math.max(turnBetween(ra, place.ra ?? ra), Math.abs((place.dec ?? dec) - dec)) <=
      POSITION_TOLERANCE,
  );
  if (isFixed) return { ...entry, kind: 'sidereal', frame, epoch, ra, dec };
  const byTime = [...new Map(track.map((place) => [place.centreJd, place])).values()];
  byTime.sort((a, b) => a.centreJd - b.centreJd);
  return {
    ...entry,
    kind: 'ephem',
    frame,
    epoch,
    timeJd: byTime.map((place) => place.centreJd),
    ra: byTime.map((place) => place.ra ?? ra),
    dec: byTime.map((place) => place.dec ?? dec),
  };
}

/** One centre for each source name, numbered in the order that they are stored. */
export function readPhaseCentres(
  stored: Integration[],
  variables: Variables,
  { projected, warn }: { projected?: boolean; warn: Warn },
): PhaseCentre[] {
  const integrations = stored.filter((integration, index) => integration !== stored[index - 1]);
  const tracks = new Map<string, Integration[]>();
  for (const integration of integrations) {
    const track = tracks.get(integration.source);
    if (track) track.push(integration);
    else tracks.set(integration.source, [integration]);
  }
  const isPhased = projected ?? isProjected(integrations, warn);
  return [...tracks.values()].map((track, id) => centreOf(id, track, isPhased, variables));
}
