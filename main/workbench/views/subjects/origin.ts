import { isMetafits } from '../../../formats/beams/description.ts';
import { tileBeams } from '../../../formats/beams/metafits.ts';
import { probeFile } from '../../../formats/files/access.ts';
import {
  COARSE_CHANNEL_WIDTH,
  isFlaggedTile,
  readMetafits,
} from '../../../formats/mwa/metafits.ts';
import { jdFromGps } from '../../../science/astrometry/time.ts';
import { SECONDS_PER_DAY } from '../../../science/constants.ts';
import type { Warn } from '../../../science/errors.ts';
import { extent } from '../../../science/numerics/indices.ts';
import {
  fitBeams,
  type Instrument,
  type Sampling,
} from '../../../science/simulation/observation.ts';
import type { SteeredMount } from '../../../science/simulation/steering.ts';
import { timeAxis } from '../../../science/visibilities/axes.ts';
import { centresWithData } from '../../../science/visibilities/phase-centres.ts';
import { twinInstrument } from '../../../tasks/simulation/twin-instrument.ts';
import { cachedDataset } from './datasets.ts';

/** What a metafits or a dataset suggests for a simulation like it. */
export interface Origin {
  instrument: Instrument;
  sampling: Sampling;
  target?: { ra: number; dec: number; mount: SteeredMount | 'fixed' };
}

/** The correlator's own resolution would make tens of gigabytes. */
const MWA_INTEGRATION_SECONDS = 8;

function fromMetafits(file: string): Origin {
  const metafits = readMetafits(file);
  const { telescope, tiles, duration, coarseChannels, pointing, phaseCentre = pointing } = metafits;
  const working = new Set(tiles.filter((tile) => !isFlaggedTile(tile)).map(({ number }) => number));
  const antennas = telescope.antennas.filter(
    ({ number }) => working.size === 0 || working.has(number),
  );
  const integrationTime = Math.max(MWA_INTEGRATION_SECONDS, metafits.integrationTime);
  return {
    instrument: fitBeams(
      { ...telescope, antennas },
      tileBeams(metafits, { model: 'mwa-analytic' }).beams,
    ),
    sampling: {
      startJd: jdFromGps(metafits.observationId) + integrationTime / 2 / SECONDS_PER_DAY,
      timeCount: Math.max(1, Math.floor(duration / integrationTime)),
      integrationTime,
      startFrequency: Math.min(...coarseChannels) * COARSE_CHANNEL_WIDTH,
      channelCount: coarseChannels.length,
      channelWidth: COARSE_CHANNEL_WIDTH,
    },
    target: { ra: phaseCentre.ra, dec: phaseCentre.dec, mount: 'fixed' },
  };
}

function fromDataset(paths: string[], warn: Warn): Origin {
  const { metadata } = cachedDataset(paths);
  const { rows, channels } = metadata;
  const { instrument, steering } = twinInstrument(metadata, {}, warn);
  const times = timeAxis(rows).values;
  const [centre] = centresWithData(metadata);
  return {
    instrument,
    sampling: {
      startJd: times[0],
      timeCount: times.length,
      integrationTime: rows.integrationTime[0],
      startFrequency: extent(channels.frequency)[0],
      channelCount: channels.frequency.length,
      channelWidth: channels.width[0],
    },
    target:
      centre.kind === 'sidereal'
        ? { ra: centre.ra, dec: centre.dec, mount: steering?.mount ?? 'fixed' }
        : undefined,
  };
}

export function originOf(paths: string[], warn: Warn): Origin {
  const isLoneMetafits = paths.length === 1 && isMetafits(probeFile(paths[0]));
  return isLoneMetafits ? fromMetafits(paths[0]) : fromDataset(paths, warn);
}
