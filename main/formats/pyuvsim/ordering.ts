import type { Warn } from '../../science/errors.ts';
import { range } from '../../science/numerics/indices.ts';
import { baselineVectors, pointsBackwards } from '../../science/simulation/baselines.ts';
import { byAntennaNumbers, type Observation } from '../../science/simulation/observation.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import type { Baseline } from '../../science/visibilities/axes.ts';
import type { YamlValue } from '../text/yaml.ts';

const CONVENTIONS = ['ant1<ant2', 'ant2<ant1', 'u<0', 'u>0', 'v<0', 'v>0'] as const;
const ORDERS = ['time', 'baseline', 'ant1', 'ant2', 'bda'] as const;

/** Rounding makes a baseline that runs due north miss it by about this many metres. */
const ROUNDING = 1e-8;

/** Under `ant1<ant2`, pyuvsim leaves each pair as the layout or `bls` gave it. */
function conjugated(
  baselines: Baseline[],
  telescope: Telescope,
  convention: (typeof CONVENTIONS)[number],
): Baseline[] {
  if (convention === 'ant1<ant2') return baselines;
  const vectorOf = baselineVectors(telescope);
  return baselines.map(([a, b]) => {
    if (convention === 'ant2<ant1') return a < b ? [b, a] : [a, b];
    const [u, v, w] = vectorOf(convention.includes('>') ? [a, b] : [b, a]);
    return pointsBackwards(convention.startsWith('u') ? [u, v, w] : [v, u, w], ROUNDING)
      ? [b, a]
      : [a, b];
  });
}

/** Applies an obsparam's `ordering`: which way round each baseline is, and the order of rows. */
export function applyOrdering(
  observation: Observation,
  section: YamlValue | undefined,
  warn: Warn,
): Observation {
  section?.warnOfOtherKeys(['conjugation_convention', 'blt_order'], warn);
  const { telescope, timeJd, integrationTime } = observation;
  const convention = section?.get('conjugation_convention')?.choice(CONVENTIONS) ?? 'ant1<ant2';
  const baselines = conjugated(observation.baselines, telescope, convention).toSorted(
    byAntennaNumbers,
  );
  const given = section?.get('blt_order');
  const asked = given?.items().map((item) => item.choice(ORDERS)) ?? [];
  if (given && asked.length > 2) throw given.fault('expected a major order and at most one minor.');
  const [
    major = 'time',
    minor = major === 'ant1' ? 'ant2' : major === 'ant2' ? 'ant1' : 'baseline',
  ] = asked;
  const isAscending = timeJd.every((jd, time) => time === 0 || jd > timeJd[time - 1]);
  if (major === 'time' && minor !== 'ant2' && isAscending) return { ...observation, baselines };

  const count = baselines.length;
  const keys: Record<(typeof ORDERS)[number], (cell: number) => number> = {
    time: (cell) => timeJd[Math.floor(cell / count)],
    bda: (cell) => integrationTime[Math.floor(cell / count)],
    baseline: (cell) => cell % count,
    ant1: (cell) => baselines[cell % count][0],
    ant2: (cell) => baselines[cell % count][1],
  };
  const by = (key: keyof typeof keys, a: number, b: number): number => keys[key](a) - keys[key](b);
  const rowCells = range(0, timeJd.length * count).sort(
    (a, b) => by(major, a, b) || by(minor, a, b) || by('baseline', a, b) || by('time', a, b),
  );
  return { ...observation, baselines, rowCells };
}
