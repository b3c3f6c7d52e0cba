import { DEGREE } from '../../../science/constants.ts';
import { nearestTurn } from '../../../science/numerics/turns.ts';
import { closuresOf } from '../../../science/vlbi/closures.ts';
import { readObservation } from '../observations.ts';

/** Hours, stations, value and σ, as scripts/peers/vlbi.py writes them. */
type PeerRow = [number, string[], number, number];
export type PeerClosures = Record<'phases' | 'amplitudes' | 'debiased', PeerRow[]>;

/** The orders of the stations that give the same closure (+1), or its negative (−1). */
function spellingsOf(names: string[]): [string[], number][] {
  const turns = names.map((_, at) => [...names.slice(at), ...names.slice(0, at)]);
  return turns.flatMap((turn, at): [string[], number][] => {
    const sign = names.length === 4 && at % 2 === 1 ? -1 : 1;
    return [
      [turn, sign],
      [turn.toReversed(), names.length === 4 ? sign : -1],
    ];
  });
}

/** The largest differences from eht-imaging: in value (radians or nepers), and relative in σ. */
export function compareClosures(path: string, peer: PeerClosures, table: keyof PeerClosures) {
  const observation = readObservation(path);
  const kind = table === 'phases' ? 'closurePhases' : 'logClosureAmplitudes';
  const closures = closuresOf(observation, kind, {
    set: 'all',
    debias: table === 'debiased',
  }).flat();
  const seconds = new Set(peer[table].map(([hours]) => Math.round(hours * 3600)));
  const ours = new Map<string, [number, number]>();
  for (const { stations, legs, value, sigma } of closures) {
    const second = Math.round(((observation.measurements[legs[0]].timeJd - 0.5) % 1) * 86400);
    if (!seconds.has(second)) continue;
    for (const [names, sign] of spellingsOf(stations.map((at) => observation.stations[at].name)))
      ours.set(`${second} ${names.join()}`, [sign * value, sigma]);
  }
  const unit = table === 'phases' ? DEGREE : 1;
  const worst = { count: closures.length, value: 0, sigma: 0 };
  for (const [hours, names, value, sigma] of peer[table]) {
    const [ourValue, ourSigma] = ours.get(`${Math.round(hours * 3600)} ${names.join()}`) ?? [
      NaN,
      NaN,
    ];
    const difference = ourValue - value * unit;
    worst.value = Math.max(
      worst.value,
      Math.abs(table === 'phases' ? nearestTurn(difference) : difference),
    );
    worst.sigma = Math.max(worst.sigma, Math.abs(ourSigma / (sigma * unit) - 1));
  }
  return worst;
}
