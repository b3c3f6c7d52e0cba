import type { FlagLayer } from '../../../../main/science/flagging/layers.ts';
import type { AntennaFeed, BoxRule } from '../../../../main/science/flagging/rules.ts';
import type { Option } from '../../../controls/options.ts';
import type { Notation } from '../../../notation/numbers.ts';
import { frequency, span } from '../../../notation/quantities.ts';
import { formatUtc } from '../../../notation/times.ts';
import { nearestIndex, type Range, type Zoom } from '../../../plots/scales.ts';
import { baselineName } from '../../../state/baselines.ts';
import type { Focus } from '../../../state/focus.svelte.ts';

export type Scope = 'baseline' | 'antennas' | 'all';
export type Extent = 'box' | 'channels' | 'times';

export const SCOPES: Option<Scope>[] = [
  { value: 'baseline', label: 'This baseline' },
  { value: 'antennas', label: 'All of its antennas' },
  { value: 'all', label: 'All baselines' },
];

export const EXTENTS: Option<Extent>[] = [
  { value: 'box', label: 'The box' },
  { value: 'channels', label: 'Its channels, all night' },
  { value: 'times', label: 'Its times, whole band' },
];

/** The first and last samples whose centres lie in a range, or else the nearest one. */
function samplesIn(centres: Float64Array, [low, high]: Range): Range {
  const inside = centres.filter((centre) => centre >= low && centre <= high);
  const nearest = centres[nearestIndex(centres, (low + high) / 2)];
  return [inside.at(0) ?? nearest, inside.at(-1) ?? nearest];
}

export function boxLayer(
  { outline, baseline, polarization }: Focus,
  { x, y }: Required<Zoom>,
  {
    scope,
    extent,
    everyPolarization,
  }: { scope: Scope; extent: Extent; everyPolarization: boolean },
): FlagLayer | undefined {
  if (!outline || !baseline || !polarization) return undefined;
  const antennas = [...new Set(baseline)];
  const rule: BoxRule = {
    kind: 'box',
    frequency: extent === 'times' ? undefined : samplesIn(outline.frequency, x),
    timeJd: extent === 'channels' ? undefined : samplesIn(outline.timeJd, y),
    baselines: scope === 'baseline' ? [baseline] : undefined,
    antennas: scope === 'antennas' ? antennas : undefined,
    polarizations: everyPolarization ? undefined : [polarization],
  };
  const whose = {
    baseline: `Baseline ${baselineName(baseline)}`,
    antennas: antennasName(antennas.map((antenna) => ({ antenna }))),
    all: 'All baselines',
  };
  const words = [
    whose[scope] + (everyPolarization ? '' : ` ${polarization}`),
    rule.frequency && span(rule.frequency, (hertz) => frequency.format(hertz, 5)),
    rule.timeJd && `${span(rule.timeJd, (jd) => formatUtc(jd).slice(11))} UTC`,
  ];
  return { reason: words.filter(Boolean).join(', '), rules: [rule] };
}

export const antennaList: Notation<AntennaFeed[]> = {
  parse: (text) =>
    text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map((word) => {
        const parts = /^(\d{1,9})([xyrlen])?$/.exec(word.toLowerCase());
        if (!parts) throw new Error(`Expected antennas such as 0, 2, 50x; found “${word}”.`);
        return { antenna: Number(parts[1]), feed: parts[2] as AntennaFeed['feed'] };
      }),
  format: (antennas) => antennas.map(({ antenna, feed }) => `${antenna}${feed ?? ''}`).join(', '),
};

const antennasName = (antennas: AntennaFeed[]): string =>
  `${antennas.length === 1 ? 'Antenna' : 'Antennas'} ${antennaList.format(antennas)}`;

export function antennaLayer(antennas: AntennaFeed[], reason = antennasName(antennas)): FlagLayer {
  return { reason, rules: [{ kind: 'antennas', antennas }] };
}

/** The antennas and feeds that a layer flags at every time and channel. */
export const antennasIn = ({ rules }: FlagLayer): AntennaFeed[] =>
  rules.flatMap((rule) => (rule.kind === 'antennas' ? rule.antennas : []));
