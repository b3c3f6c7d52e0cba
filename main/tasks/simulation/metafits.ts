import { z } from 'zod';
import { loadBeam } from '../../formats/beams/description.ts';
import { commandedDelays } from '../../formats/beams/metafits.ts';
import {
  COARSE_CHANNEL_WIDTH,
  isFlaggedTile,
  type Metafits,
  readMetafits,
} from '../../formats/mwa/metafits.ts';
import { fineChannelsOf } from '../../formats/mwa/observation.ts';
import { jdFromGps } from '../../science/astrometry/time.ts';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import { InputError, UsageError } from '../../science/errors.ts';
import {
  allBaselines,
  fitBeams,
  icrsCentre,
  type Instrument,
  type Observation,
  phasedTo,
  polarizationsOf,
} from '../../science/simulation/observation.ts';
import type { SkyChunks } from '../../science/sky/chunks.ts';
import type { Channels, Keyword, PhaseCentre } from '../../science/visibilities/metadata.ts';
import type { Job } from '../framework/task.ts';
import { listOf, readInstant, readWhole, textOf } from '../visibilities/text-values.ts';
import { admitModels, bandOf, beamsOfTiles, loadSkyChunks, modelParameters } from './models.ts';

/** What may be said beside a metafits, and not beside an obsparam. */
export const metafitsParameters = {
  ...modelParameters,
  start: textOf(readInstant, 'an ISO time or a Julian date').describe(
    'For a metafits: when the first integration begins, as an ISO time or a Julian date',
  ),
  integrationTime: z.number().positive().optional().describe('For a metafits: in seconds'),
  timeCount: z
    .int()
    .min(1)
    .optional()
    .describe('For a metafits: how many integrations; by default they fill the observation'),
  channelWidth: z
    .number()
    .min(1)
    .max(COARSE_CHANNEL_WIDTH)
    .optional()
    .describe('For a metafits: in Hz; a whole number must fill 1.28 MHz'),
  coarseChannels: listOf(readWhole, 'receiver channels, such as 131,132').describe(
    'For a metafits: receiver channel numbers, such as 131,132',
  ),
  ra: z
    .number()
    .min(-360)
    .max(360)
    .optional()
    .describe("For a metafits: the phase centre's ICRS right ascension, in degrees"),
  dec: z
    .number()
    .min(-90)
    .max(90)
    .optional()
    .describe('For a metafits: its declination, in degrees'),
  drift: z.boolean().optional().describe('For a metafits: do not phase'),
  keepFlaggedTiles: z
    .boolean()
    .optional()
    .describe('For a metafits: simulate its flagged tiles too'),
};

type Given = z.output<z.ZodObject<typeof metafitsParameters>>;

const MOST_ROWS = 2e8;

/** Wider channels lie where averaging the correlator's would put them. */
function channelsOf(metafits: Metafits, { channelWidth, coarseChannels }: Given): Channels {
  const width = channelWidth ?? metafits.fineChannelWidth;
  const perCoarse = COARSE_CHANNEL_WIDTH / width;
  if (Math.abs(perCoarse - Math.round(perCoarse)) > 1e-6) {
    throw new UsageError(
      `--channel-width: expected a width that divides 1.28 MHz, found ${width} Hz.`,
    );
  }
  const coarse = [...new Set(coarseChannels ?? metafits.coarseChannels)].sort((a, b) => a - b);
  if (coarse[0] < 1 || coarse[coarse.length - 1] > 255) {
    throw new UsageError('--coarse-channels: expected receiver channels from 1 to 255.');
  }
  const { CORR_VER: version, MODE: mode } = metafits.keywords;
  const isMwax = version === 2 || (typeof mode === 'string' && mode.startsWith('MWAX'));
  return fineChannelsOf(coarse, Math.round(perCoarse), isMwax, metafits.fineChannelWidth, width);
}

function centreOf(
  { name, pointing, phaseCentre = pointing }: Metafits,
  { ra, dec, drift }: Given,
): PhaseCentre | undefined {
  if (ra === undefined && dec === undefined) {
    const place = { frame: 'fk5', epoch: 2000, ra: phaseCentre.ra, dec: phaseCentre.dec };
    return drift ? undefined : { id: 0, name, kind: 'sidereal', ...place };
  }
  if (ra !== undefined && dec !== undefined && !drift) return icrsCentre(ra, dec);
  throw new UsageError('Give both --ra and --dec, or --drift, or neither.');
}

function instrumentOf(metafits: Metafits, given: Given, channels: Channels, job: Job): Instrument {
  const { beam } = given;
  if (beam && beam !== 'mwa-fee' && beam !== 'mwa-analytic') {
    return fitBeams(metafits.telescope, [loadBeam({ ...given, beam }, job.warn, bandOf(channels))]);
  }
  const { beams, beamOfAntenna } = beamsOfTiles(metafits, given, channels);
  return fitBeams(metafits.telescope, beams, beamOfAntenna);
}

/** The observation that an MWA metafits describes, with the user's changes. */
export function metafitsObservation(
  file: string,
  given: Given,
  job: Job,
): { observation: Observation; skyChunks: SkyChunks; keywords: Record<string, Keyword> } {
  const metafits = readMetafits(file);
  const tiles = metafits.tiles.filter(
    (tile) => given.keepFlaggedTiles === true || !isFlaggedTile(tile),
  );
  if (tiles.length === 0) {
    throw new InputError('every tile is flagged. Use --keep-flagged-tiles to simulate them.', {
      file,
    });
  }
  const baselines = allBaselines(tiles.map(({ number }) => number));
  const { start = jdFromGps(metafits.observationId), integrationTime = metafits.integrationTime } =
    given;
  const length =
    given.timeCount ?? Math.max(1, Math.floor(metafits.duration / integrationTime + 1e-6));
  if (length * baselines.length > MOST_ROWS) {
    throw new UsageError(
      `${length} times of ${baselines.length} baselines are too many rows for one file.`,
    );
  }
  const channels = channelsOf(metafits, given);
  const centre = centreOf(metafits, given);
  const instrument = instrumentOf(metafits, given, channels, job);
  const skyChunks = loadSkyChunks(given, channels, job);
  const observation: Observation = {
    ...instrument,
    sky: skyChunks.first,
    timeJd: Float64Array.from(
      { length },
      (_, time) => start + ((time + 0.5) * integrationTime) / SECONDS_PER_DAY,
    ),
    integrationTime: new Float64Array(length).fill(integrationTime),
    channels,
    baselines,
    polarizations: polarizationsOf(instrument.beams[0].feeds),
    fieldName: metafits.name,
    polarimetry: 'iau',
  };
  admitModels(observation, given, job);
  const keywords = { GPSTIME: metafits.observationId, DELAYS: commandedDelays(metafits).join() };
  return { observation: centre ? phasedTo(observation, centre) : observation, skyChunks, keywords };
}
