import { itrfOffsetToEnu } from '../astrometry/site.ts';
import { unixFromJd } from '../astrometry/time.ts';
import { SPEED_OF_LIGHT, TURN } from '../constants.ts';
import { type Random, seededRandom } from '../numerics/random.ts';
import { dot, subtract, unitVector, type Vector3 } from '../numerics/vectors.ts';
import { FREQUENCY_TOLERANCE } from '../visibilities/axes.ts';
import type { VisibilityDataset } from '../visibilities/dataset.ts';
import { pathsRemoved } from '../visibilities/fringes.ts';
import type { Channels } from '../visibilities/metadata.ts';
import { positionFinder } from '../visibilities/uvw.ts';
import { changeSamples } from '../visibilities/view.ts';
import { CORRUPTION_DEFAULTS, type Corruptions, STREAMS } from './corruptions.ts';
import { seesIntensity, timeStream } from './products.ts';

/** An unpolarized source on the horizon. */
interface Transmitter {
  /** In Hz, with `high` excluded. */
  low: number;
  high: number;
  /** Its power at a time, as a share of the amplitude asked for, and its azimuth then. */
  at(jd: number): { power: number; azimuth: number };
}

const TELEVISION_WIDTH = 7e6;
const TELEVISION_SPELL_SECONDS = 30;
const TELEVISION_DUTY = 0.2;
const NARROWBAND_DUTY = 0.3;

const flicker = (random: Random): number => 0.5 + random.uniform();

/** In one channel. Every other one is always on. */
function narrowband(seed: number, index: number, { frequency }: Channels): Transmitter {
  const random = seededRandom(seed, STREAMS.transmitters, 0, index);
  const hertz = frequency[Math.floor(random.uniform() * frequency.length)];
  const azimuth = TURN * random.uniform();
  const at: Transmitter['at'] = (jd) => {
    const now = seededRandom(seed, STREAMS.activity, 0, index, ...timeStream(jd));
    const isOn = index % 2 === 0 || now.uniform() < NARROWBAND_DUTY;
    return { power: isOn ? flicker(now) : 0, azimuth };
  };
  return { low: hertz, high: hertz + FREQUENCY_TOLERANCE, at };
}

/** Single integrations across the band, each from another direction. */
function broadband(seed: number, fraction: number): Transmitter {
  const at: Transmitter['at'] = (jd) => {
    const now = seededRandom(seed, STREAMS.activity, 1, ...timeStream(jd));
    return { power: now.uniform() < fraction ? flicker(now) : 0, azimuth: TURN * now.uniform() };
  };
  return { low: 0, high: Infinity, at };
}

/** A television channel, in spells. */
function television(seed: number, index: number, { frequency }: Channels): Transmitter {
  const random = seededRandom(seed, STREAMS.transmitters, 2, index);
  const centre = frequency[Math.floor(random.uniform() * frequency.length)];
  const low = TELEVISION_WIDTH * Math.floor(centre / TELEVISION_WIDTH);
  const at: Transmitter['at'] = (jd) => {
    const spell = Math.floor(unixFromJd(jd) / TELEVISION_SPELL_SECONDS);
    const now = seededRandom(seed, STREAMS.activity, 2, index, spell);
    const power = now.uniform() < TELEVISION_DUTY ? flicker(now) : 0;
    return { power, azimuth: TURN * now.uniform() };
  };
  return { low, high: low + TELEVISION_WIDTH, at };
}

/** Adds transmitters' fringes to the parallel hands, and flags nothing. */
export function withInterference(
  source: VisibilityDataset,
  corruptions: Corruptions,
): VisibilityDataset {
  const { metadata } = source;
  const { channels: band, telescope, rows: columns } = metadata;
  const { seed, narrowbandCount = 0, televisionCount = 0, broadbandFraction = 0 } = corruptions;
  const amplitude = corruptions.interferenceAmplitude ?? CORRUPTION_DEFAULTS.interferenceAmplitude;
  const transmitters = [
    ...Array.from({ length: narrowbandCount }, (_, index) => narrowband(seed, index, band)),
    ...Array.from({ length: televisionCount }, (_, index) => television(seed, index, band)),
    broadband(seed, broadbandFraction),
  ];
  const positionOf = positionFinder(telescope);
  const baselineOf = (row: number): Vector3 =>
    itrfOffsetToEnu(
      telescope.site,
      subtract(positionOf(columns.antenna2[row]), positionOf(columns.antenna1[row])),
    );
  const removed = pathsRemoved(metadata);
  return changeSamples(source, metadata, ({ data }, { rows, channels, polarizations }) => {
    const hertz = Array.from(channels, (channel) => band.frequency[channel]);
    const hands = [...polarizations.keys()].filter((place) =>
      seesIntensity(metadata.polarizations[polarizations[place]]),
    );
    const baselines = Array.from(rows, baselineOf);
    for (const transmitter of transmitters) {
      const { low, high } = transmitter;
      const hit = [...hertz.keys()].filter((index) => hertz[index] >= low && hertz[index] < high);
      let now = { jd: NaN, power: 0, direction: unitVector(0, 0) };
      rows.forEach((row, place) => {
        const jd = columns.timeJd[row];
        if (jd !== now.jd) {
          const { power, azimuth } = transmitter.at(jd);
          now = { jd, power: amplitude * power, direction: unitVector(TURN / 4 - azimuth, 0) };
        }
        if (now.power === 0) return;
        const slope =
          (TURN * (dot(baselines[place], now.direction) - removed[row])) / SPEED_OF_LIGHT;
        for (const index of hit) {
          for (const hand of hands) {
            const at = 2 * ((place * hertz.length + index) * polarizations.length + hand);
            data[at] += now.power * Math.cos(slope * hertz[index]);
            data[at + 1] += now.power * Math.sin(slope * hertz[index]);
          }
        }
      });
    }
  });
}
