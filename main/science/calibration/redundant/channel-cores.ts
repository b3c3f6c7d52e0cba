import type { WeightedSpectra } from '../../../../native/redundant.ts';
import { type Core, coreOf } from './core.ts';
import type { Graph } from './graph.ts';

/** For each channel, the baselines that it lacks and that some other channel has. */
function gapsOf({ weights, channelCount }: WeightedSpectra, isPresent: Float64Array): number[][] {
  const gaps = Array.from({ length: channelCount }, (): number[] => []);
  for (let baseline = 0; baseline < isPresent.length; baseline++) {
    if (isPresent[baseline] === 0) continue;
    for (let channel = 0; channel < channelCount; channel++)
      if (weights[baseline * channelCount + channel] === 0) gaps[channel].push(baseline);
  }
  return gaps;
}

/** [baseline]: 1 where any channel has weight. */
export function presentBaselines({ weights, channelCount }: WeightedSpectra): Float64Array {
  return new Float64Array(weights.length / channelCount).map((_, baseline) => {
    for (let channel = 0; channel < channelCount; channel++)
      if (weights[baseline * channelCount + channel] > 0) return 1;
    return 0;
  });
}

/** What each channel's own flags leave to be solved. Baselines outside that lose their weight. */
export function restrictToCores(
  graph: Graph,
  spectra: WeightedSpectra,
  maxSlopes: number,
): (Core | undefined)[] {
  const { ends } = graph;
  const { weights, channelCount } = spectra;
  const isPresent = presentBaselines(spectra);
  const known = new Map<string, { core?: Core; outside: number[] }>();
  return gapsOf(spectra, isPresent).map((gaps, channel) => {
    let found = known.get(gaps.join());
    if (!found) {
      const usable = isPresent.slice();
      for (const baseline of gaps) usable[baseline] = 0;
      const core = coreOf(graph, usable, maxSlopes);
      found = { core, outside: [] };
      for (let at = 0; at < usable.length; at++) {
        const isInside = core?.isMember[ends[2 * at]] && core.isMember[ends[2 * at + 1]];
        if (usable[at] > 0 && !isInside) found.outside.push(at);
      }
      known.set(gaps.join(), found);
    }
    for (const baseline of found.outside) weights[baseline * channelCount + channel] = 0;
    return found.core;
  });
}
