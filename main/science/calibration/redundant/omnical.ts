import {
  type FitLimits,
  fitRedundantGains,
  HISTORY_LENGTH,
  type WeightedSpectra,
} from '../../../../native/redundant.ts';
import { TURN } from '../../constants.ts';
import { restrictToCores } from './channel-cores.ts';
import { type Core, degeneracyCount } from './core.ts';
import { withoutSlopes } from './degeneracies.ts';
import type { Firstcal } from './firstcal.ts';
import type { Graph } from './graph.ts';
import { type ChannelFit, fitOfChannel, startAgain } from './second-start.ts';

export interface OmnicalSettings extends FitLimits {
  maxSlopes: number;
}

/** A solution's numbers: its gain's two parts, χ² per degree of freedom, and phase over firstcal's. */
export const SOLUTION = { real: 0, imaginary: 1, chiSquared: 2, phase: 3, length: 4 } as const;

/** Sums over channels, which can be added across times. */
export interface Tally {
  solved: number;
  unconverged: number;
  /** Of the solved channels, how many had their noise from autocorrelations. */
  normalised: number;
  chiSquared: number;
  degreesOfFreedom: number;
  /** Σ w |V|² of the solved channels. */
  power: number;
  /** [iteration]: Σ ln(χ² per degree of freedom), and how many channels went on from there. */
  logHistory: Float64Array;
  activeHistory: Float64Array;
}

export interface Omnical {
  /** [channel][antenna][SOLUTION], all NaN where there is none. */
  solutions: Float64Array;
  /** [channel]: χ² per degree of freedom, or NaN. */
  chiSquared: Float64Array;
  tally: Tally;
}

export const emptyTally = (): Tally => ({
  solved: 0,
  unconverged: 0,
  normalised: 0,
  chiSquared: 0,
  degreesOfFreedom: 0,
  power: 0,
  logHistory: new Float64Array(HISTORY_LENGTH),
  activeHistory: new Float64Array(HISTORY_LENGTH),
});

export function addTally(total: Tally, part: Tally): void {
  const counts = [
    'solved',
    'unconverged',
    'normalised',
    'chiSquared',
    'degreesOfFreedom',
    'power',
  ] as const;
  for (const name of counts) total[name] += part[name];
  for (const name of ['logHistory', 'activeHistory'] as const)
    part[name].forEach((value, iteration) => (total[name][iteration] += value));
}

/** A fit that leaves this share of Σ w |V|² is doubtful, if noise does not explain it or it was slow. */
const DOUBTFUL = { share: 0.01, chiSquared: 1.3, iterations: 30 };

/** The estimate of an antenna's degrees of freedom is kept above this share of its upper bound. */
const LEAST_FREEDOM = 0.05;

/** [channel][antenna][real, imaginary], with 1 for an antenna that firstcal did not solve. */
export function firstcalGains(
  { delays, offsets }: Pick<Firstcal, 'delays' | 'offsets'>,
  frequencies: Float64Array,
): Float64Array {
  const gains = new Float64Array(2 * frequencies.length * delays.length);
  let at = 0;
  for (const hertz of frequencies) {
    for (let antenna = 0; antenna < delays.length; antenna++) {
      const phase = TURN * hertz * delays[antenna] + offsets[antenna] || 0;
      gains[at++] = Math.cos(phase);
      gains[at++] = Math.sin(phase);
    }
  }
  return gains;
}

/**
 * Fills one channel's solutions, with the degeneracies fixed: over firstcal's gains, the mean
 * amplitude is 1, and the phases have no mean and no slope.
 */
function settle(
  core: Core,
  start: Float64Array,
  { gains: fitted, shares }: ChannelFit,
  solutions: Float64Array,
): void {
  const { antennas } = core;
  const amplitudes = antennas.map((at) => Math.sqrt(fitted[2 * at] ** 2 + fitted[2 * at + 1] ** 2));
  const scale = antennas.length / amplitudes.reduce((sum, amplitude) => sum + amplitude);
  const turns = antennas.map((at) =>
    Math.atan2(
      fitted[2 * at + 1] * start[2 * at] - fitted[2 * at] * start[2 * at + 1],
      fitted[2 * at] * start[2 * at] + fitted[2 * at + 1] * start[2 * at + 1],
    ),
  );
  const determined = 1 - degeneracyCount(core) / (2 * antennas.length);
  withoutSlopes(core, turns).forEach((phase, place) => {
    const antenna = antennas[place];
    const at = SOLUTION.length * antenna;
    const real = scale * amplitudes[place] * Math.cos(phase);
    const imaginary = scale * amplitudes[place] * Math.sin(phase);
    const left = shares[3 * antenna + 1];
    const freedom = Math.max(left - determined * shares[3 * antenna + 2], LEAST_FREEDOM * left);
    solutions[at + SOLUTION.real] = real * start[2 * antenna] - imaginary * start[2 * antenna + 1];
    solutions[at + SOLUTION.imaginary] =
      real * start[2 * antenna + 1] + imaginary * start[2 * antenna];
    solutions[at + SOLUTION.chiSquared] = freedom > 0 ? shares[3 * antenna] / freedom : 0;
    solutions[at + SOLUTION.phase] = phase;
  });
}

/** [channel]: Σ w |V|² */
function powersOf({ values, weights, channelCount }: WeightedSpectra): Float64Array {
  const powers = new Float64Array(channelCount);
  for (let at = 0; at < weights.length;) {
    for (let channel = 0; channel < channelCount; channel++, at++)
      powers[channel] += weights[at] * (values[2 * at] ** 2 + values[2 * at + 1] ** 2);
  }
  return powers;
}

function countIn(tally: Tally, core: Core, { chiSquared, progress }: ChannelFit): void {
  tally.solved++;
  tally.chiSquared += chiSquared;
  tally.degreesOfFreedom += core.degreesOfFreedom;
  for (let iteration = 0; iteration < HISTORY_LENGTH; iteration++) {
    const reached = progress[2 + iteration] / core.degreesOfFreedom;
    tally.logHistory[iteration] += Math.log(reached || Number.MIN_VALUE);
    tally.activeHistory[iteration] += Number(progress[0] > iteration);
  }
}

/** Solves each channel from firstcal's gains. Baselines that are left out lose their weight. */
export function solveOmnical(
  graph: Graph,
  spectra: WeightedSpectra & { frequencies: Float64Array; hasNoise: Uint8Array },
  firstcal: Firstcal,
  settings: OmnicalSettings,
): Omnical {
  const { channelCount } = spectra;
  const cores = restrictToCores(graph, spectra, settings.maxSlopes);
  const starts = firstcalGains(firstcal, spectra.frequencies);
  const gains = starts.slice();
  const fit = fitRedundantGains(graph, spectra, gains, settings);
  const fits = cores.map((_, channel) =>
    fitOfChannel({ ...fit, gains }, channel, channelCount, settings),
  );
  const powers = powersOf(spectra);
  const shareOf = (channel: number): number =>
    Math.min(1, fits[channel].chiSquared / powers[channel]);
  const doubtful = cores.flatMap((core, channel) => {
    if (!core || shareOf(channel) < DOUBTFUL.share) return [];
    const isNoise = fits[channel].chiSquared < DOUBTFUL.chiSquared * core.degreesOfFreedom;
    const isQuick = fits[channel].progress[0] <= DOUBTFUL.iterations;
    return spectra.hasNoise[channel] && isNoise && isQuick ? [] : [channel];
  });
  startAgain(
    graph,
    spectra,
    { fits, doubtful: doubtful.sort((a, b) => shareOf(b) - shareOf(a)) },
    settings,
  );

  const length = SOLUTION.length * graph.antennaCount;
  const solutions = new Float64Array(channelCount * length).fill(NaN);
  const chiSquared = new Float64Array(channelCount).fill(NaN);
  const tally = emptyTally();
  cores.forEach((core, channel) => {
    const best = fits[channel];
    if (core && best.chiSquared === Infinity) tally.unconverged++;
    if (!core || best.chiSquared === Infinity) return;
    settle(
      core,
      starts.subarray(channel * best.gains.length),
      best,
      solutions.subarray(channel * length),
    );
    chiSquared[channel] = best.chiSquared / core.degreesOfFreedom;
    if (spectra.hasNoise[channel]) tally.normalised++;
    tally.power += powers[channel];
    countIn(tally, core, best);
  });
  return { solutions, chiSquared, tally };
}
