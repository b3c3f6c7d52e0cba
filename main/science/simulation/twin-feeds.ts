import { type Beam, isUnpolarized } from '../beams/beam.ts';
import { InputError } from '../errors.ts';
import {
  type Antenna,
  type Feed,
  linearFeeds,
  type Mount,
  type Telescope,
} from '../telescopes/telescope.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import { type Polarization, polarizationsHeld } from '../visibilities/polarization.ts';
import { fitBeams, type Instrument, polarizationsOf } from './observation.ts';

const liesEast = ({ angle }: Feed): boolean => Math.abs(Math.sin(angle)) > Math.SQRT1_2;

/** A pair, completed if the file has one feed. With none, x is north, as the IAU has it. */
function pairOf({ feeds = [] }: Antenna, isCircular: boolean): Feed[] {
  const angleOf = (name: string): number | undefined =>
    feeds.find((feed) => feed.name === name)?.angle;
  if (isCircular) {
    const angle = angleOf('r') ?? angleOf('l') ?? 0;
    return [
      { name: 'r', angle },
      { name: 'l', angle: angleOf('l') ?? angle },
    ];
  }
  const [x, y] = [angleOf('x'), angleOf('y')];
  if (x === undefined && y === undefined) return linearFeeds('north');
  const across = (angle = 0): number => (angle + Math.PI / 2) % Math.PI;
  return [
    { name: 'x', angle: x ?? across(y) },
    { name: 'y', angle: y ?? across(x) },
  ];
}

/** A formula takes any feeds. A table keeps its own, named x and y as the data name them. */
function feedsFor(beam: Beam, antenna: Antenna, isCircular: boolean): Feed[] {
  if (beam.kind !== 'tabulated') return pairOf(antenna, isCircular && isUnpolarized(beam));
  const [x, y] = pairOf(antenna, false);
  if (!antenna.feeds || liesEast(x) === liesEast(y)) return beam.feeds;
  return beam.feeds.map((feed) =>
    /[xy]/.test(feed.name) ? { ...feed, name: liesEast(feed) === liesEast(x) ? 'x' : 'y' } : feed,
  );
}

/**
 * Gives each antenna its beam, with the feeds that the data have.
 *
 * @param beams one for each antenna; those that are the same object are evaluated once
 */
export function withDataFeeds(
  telescope: Telescope,
  beams: Beam[],
  data: VisibilityMetadata,
  mount?: Mount,
): Instrument {
  const isCircular = polarizationsHeld(data).some((name) => /[rl]/.test(name));
  const fitted = new Map<string, Beam>();
  const keys = telescope.antennas.map((antenna, place) => {
    const beam = beams[place];
    const feeds = feedsFor(beam, antenna, isCircular);
    const key = JSON.stringify([beams.indexOf(beam), feeds]);
    fitted.set(key, { ...beam, feeds, mount: mount ?? beam.mount });
    return key;
  });
  const order = [...fitted.keys()];
  return fitBeams(
    telescope,
    [...fitted.values()],
    Int32Array.from(keys, (key) => order.indexOf(key)),
  );
}

/** The data's polarizations if the feeds give them, and otherwise all that they do give. */
export function polarizationsToSimulate(
  { beams }: Instrument,
  data: VisibilityMetadata,
): Polarization[] {
  const [possible, wanted] = [polarizationsOf(beams[0].feeds), polarizationsHeld(data)];
  if (wanted.every((name) => possible.includes(name))) return wanted;
  if (possible.length === 4) return possible;
  throw new InputError(
    `The beam has one feed, which gives only ${possible[0]}, and the data have ${wanted.join(', ')}. ` +
      'Use a beam with both feeds, or select that polarization.',
  );
}
