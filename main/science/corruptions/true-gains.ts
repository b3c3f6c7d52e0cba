import { unixFromJd } from '../astrometry/time.ts';
import { DEGREE, TURN } from '../constants.ts';
import { InputError } from '../errors.ts';
import { allocateGains, type GainDataset, resolveGainRequest } from '../gains/dataset.ts';
import type { GainMetadata, JonesTerm } from '../gains/metadata.ts';
import { seededRandom } from '../numerics/random.ts';
import { FEED_NAMES, type FeedName } from '../telescopes/telescope.ts';
import { antennasWithData, timeAxis } from '../visibilities/axes.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import { CORRUPTION_DEFAULTS, type Corruptions, STREAMS } from './corruptions.ts';
import { smoothFunction } from './smooth.ts';

const GAIN_KEYS = [
  'gainSpread',
  'phaseSpreadDeg',
  'delayRmsNs',
  'bandpassRipple',
  'driftAmplitude',
  'driftPhaseDeg',
  'leakage',
  'reflection',
] as const;

export const changesGains = (corruptions: Corruptions): boolean =>
  GAIN_KEYS.some((key) => corruptions[key]) || Boolean(corruptions.rotatedFeeds?.length);

/** Complex numbers, interleaved, from the log amplitude and phase at each point. */
function fromPolar(points: Float64Array, polar: (at: number) => [number, number]): Float64Array {
  const values = new Float64Array(2 * points.length);
  points.forEach((at, place) => {
    const [logAmplitude, phase] = polar(at);
    values[2 * place] = Math.exp(logAmplitude) * Math.cos(phase);
    values[2 * place + 1] = Math.exp(logAmplitude) * Math.sin(phase);
  });
  return values;
}

/** ± a exp(i φ + 2πi ν τ) · bandpass(ν) · (1 + ε exp(2πi ν τ′ + i φ′)), times D for a leakage term. */
function spectrumOf(
  corruptions: Corruptions,
  antenna: number,
  term: JonesTerm,
  frequencies: Float64Array,
): Float64Array {
  const { seed, gainSpread = 0, phaseSpreadDeg = 0, delayRmsNs = 0, rotatedFeeds } = corruptions;
  const { bandpassRipple = 0, bandpassScale = CORRUPTION_DEFAULTS.bandpassScale } = corruptions;
  const { reflection = 0, reflectionDelayNs = CORRUPTION_DEFAULTS.reflectionDelayNs } = corruptions;
  const feed = FEED_NAMES.indexOf(term[0] as FeedName);
  const [offsets, bandpass, echo, leak] = [
    STREAMS.offsets,
    STREAMS.bandpass,
    STREAMS.reflection,
    STREAMS.leakage,
  ].map((stream) => seededRandom(seed, stream, antenna, feed));
  const isRotated = rotatedFeeds?.some(
    (rotated) => rotated.antenna === antenna && (rotated.feed ?? term[0]) === term[0],
  );
  const spread = (corruptions.leakage ?? 0) * Math.SQRT1_2;
  const [real, imaginary] = term[0] === term[1] ? [1, 0] : [0, 1].map(() => spread * leak.normal());
  const level = gainSpread * offsets.normal() + Math.log(Math.hypot(real, imaginary));
  const offset =
    phaseSpreadDeg * DEGREE * (2 * offsets.uniform() - 1) +
    (isRotated ? Math.PI : 0) +
    Math.atan2(imaginary, real);
  const delay = 1e-9 * delayRmsNs * offsets.normal();
  const [ripple, wobble] = [0, 1].map(() => smoothFunction(bandpass, bandpassScale));
  const echoDelay = 1e-9 * reflectionDelayNs * (0.9 + 0.2 * echo.uniform());
  const echoPhase = TURN * echo.uniform();
  return fromPolar(frequencies, (hertz) => {
    const turn = TURN * hertz * echoDelay + echoPhase;
    const [cos, sin] = [1 + reflection * Math.cos(turn), reflection * Math.sin(turn)];
    return [
      level + bandpassRipple * ripple(hertz) + Math.log(Math.hypot(cos, sin)),
      offset + TURN * hertz * delay + bandpassRipple * wobble(hertz) + Math.atan2(sin, cos),
    ];
  });
}

function driftOf(
  corruptions: Corruptions,
  antenna: number,
  term: JonesTerm,
  timeJd: Float64Array,
): Float64Array {
  const { seed, driftAmplitude = 0, driftPhaseDeg = 0 } = corruptions;
  const random = seededRandom(
    seed,
    STREAMS.drift,
    antenna,
    FEED_NAMES.indexOf(term[0] as FeedName),
  );
  const scale = corruptions.driftSeconds ?? CORRUPTION_DEFAULTS.driftSeconds;
  const [amplitude, phase] = [0, 1].map(() => smoothFunction(random, scale));
  return fromPolar(timeJd.map(unixFromJd), (seconds) => [
    driftAmplitude * amplitude(seconds),
    driftPhaseDeg * DEGREE * phase(seconds),
  ]);
}

function termsOf({ polarizations }: VisibilityMetadata, { leakage }: Corruptions): JonesTerm[] {
  if (polarizations.some((name) => name.startsWith('p'))) {
    throw new InputError(
      `Gains belong to feeds, and the data are pseudo-Stokes (${polarizations.join(', ')}). ` +
        'Convert them to linear or circular correlations first.',
    );
  }
  const feeds = FEED_NAMES.filter((feed) => polarizations.some((name) => name.includes(feed)));
  if (leakage && polarizations.length !== 4) {
    throw new InputError(
      `Leakage mixes all four correlations, and there are only ${polarizations.join(', ')}. Leave it out.`,
    );
  }
  const crossed = leakage ? [feeds[0] + feeds[1], feeds[1] + feeds[0]] : [];
  return [...feeds.map((feed) => feed + feed), ...crossed] as JonesTerm[];
}

function metadataOf(data: VisibilityMetadata, corruptions: Corruptions): GainMetadata {
  const { values: timeJd, ofRow } = timeAxis(data.rows);
  const [lst, integrationTime] = [0, 1].map(() => new Float64Array(timeJd.length));
  ofRow.forEach((time, row) => {
    lst[time] = data.rows.lst[row];
    integrationTime[time] = data.rows.integrationTime[row];
  });
  return {
    telescope: data.telescope,
    solution: 'gain',
    antennas: Int32Array.from(antennasWithData(data.rows)),
    channels: data.channels,
    wideBand: false,
    times: { timeJd, lst, integrationTime },
    jones: termsOf(data, corruptions),
    convention: 'divide',
    style: 'sky',
    referenceAntennaName: 'none',
    scale: data.units === 'uncalib' ? undefined : data.units,
    polarizationConvention: data.polarizationConvention,
    hasQuality: false,
    hasTotalQuality: false,
    provenance: { skyCatalogue: 'none: these are the true gains' },
    history: `The true gains of visibilities corrupted with Fringeworks, from seed ${corruptions.seed}.`,
    keywords: {},
  };
}

/**
 * J = diag(gₓ, gᵧ) [[1, Dₓ], [Dᵧ, 1]] at each of the data's times and channels. It depends only on
 * the seed, the antenna's number, the feed, the frequency and the time.
 */
export function trueGains(data: VisibilityMetadata, corruptions: Corruptions): GainDataset {
  const metadata = metadataOf(data, corruptions);
  const { antennas, jones, channels, times } = metadata;
  for (const { antenna, feed } of corruptions.rotatedFeeds ?? []) {
    if (antennas.includes(antenna) && jones.some((term) => term.startsWith(feed ?? ''))) continue;
    throw new InputError(`The feed ${antenna}${feed ?? ''} is to be rotated, but has no data.`);
  }
  const factors = Array.from(antennas, (antenna) =>
    jones.map((term) => ({
      spectrum: spectrumOf(corruptions, antenna, term, channels.frequency),
      drift: driftOf(corruptions, antenna, term, times.timeJd),
    })),
  );
  const read: GainDataset['read'] = (request) => {
    const wanted = resolveGainRequest(metadata, request);
    const block = allocateGains(metadata, wanted);
    let at = 0;
    for (const antenna of wanted.antennas) {
      for (const channel of wanted.channels) {
        for (const time of wanted.times) {
          for (const term of wanted.jones) {
            const { spectrum: a, drift: b } = factors[antenna][term];
            block.values[at++] =
              a[2 * channel] * b[2 * time] - a[2 * channel + 1] * b[2 * time + 1];
            block.values[at++] =
              a[2 * channel] * b[2 * time + 1] + a[2 * channel + 1] * b[2 * time];
          }
        }
      }
    }
    return block;
  };
  return { metadata, read, close: () => undefined };
}
