import { InputError } from '../../errors.ts';
import { requireLength } from '../../transforms/packing.ts';
import { requireCount } from '../../transforms/transform.ts';
import type { LogDensity } from '../posterior.ts';
import { chainStepper, NUTS_DEFAULTS, startChain, type NutsSettings } from './chain.ts';
import type { TransitionStatistics } from './trajectory.ts';

export interface NutsOptions extends Partial<NutsSettings> {
  chains?: number;
  /** The flat point that the chains start around. Default: the origin. */
  start?: ArrayLike<number>;
}

export interface NutsResult {
  /** [chain][draw], each a flat point. */
  points: Float64Array[][];
  /** [chain][draw] */
  statistics: TransitionStatistics[][];
  divergences: number;
}

function settingsOf(options: NutsOptions): NutsSettings {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const settings: NutsSettings = { ...NUTS_DEFAULTS, ...Object.fromEntries(given) };
  requireCount(settings.warmup, 0, 'the warm-up');
  requireCount(settings.draws, 1, 'the number of draws');
  requireCount(settings.maxTreeDepth, 1, 'the greatest tree depth');
  const target = settings.targetAcceptance;
  if (target > 0 && target < 1) return settings;
  throw new InputError(`Expected a target acceptance between 0 and 1, found ${target}.`);
}

/** Runs the chains one after another on this thread, and keeps their draws in memory. */
export function sampleNuts(density: LogDensity, options: NutsOptions = {}): NutsResult {
  const { dimension } = density;
  const { chains = 4, start = new Float64Array(dimension) } = options;
  const settings = settingsOf(options);
  requireCount(chains, 1, 'the number of chains');
  requireCount(dimension, 1, 'the number of free parameters');
  requireLength(start, dimension, 'The start');
  const result: NutsResult = { points: [], statistics: [], divergences: 0 };
  for (let chain = 0; chain < chains; chain++) {
    const state = startChain(density, Float64Array.from(start), chain, settings.seed);
    const step = chainStepper(density, settings, state);
    while (state.iteration < settings.warmup) step();
    [result.points[chain], result.statistics[chain]] = [[], []];
    for (let draw = 0; draw < settings.draws; draw++) {
      const statistics = step();
      result.points[chain].push(Float64Array.from(state.place.slice(0, dimension)));
      result.statistics[chain].push(statistics);
      result.divergences += statistics.divergent;
    }
  }
  return result;
}
