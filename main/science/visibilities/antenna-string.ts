import { InputError, type Warn } from '../errors.ts';
import { type Baseline, baselineKey } from './axes.ts';
import { parsePolarization, type Polarization, reversedPolarization } from './polarization.ts';

export interface AntennaStringResult {
  baselines: Baseline[];
  /** Absent if the text names none. */
  polarizations?: Polarization[];
}

interface End {
  antenna: number;
  feed: string;
  isExcluded: boolean;
}

const END = /^(-?)(\d+)([xylr]?)$/;

/** `3`, `-3x` or `(1,2y)`. */
function parseEnds(text: string, term: string): End[] {
  return text
    .replace(/^\((.*?),?\)$/, '$1')
    .split(',')
    .map((end) => {
      const [, minus, antenna, feed] = END.exec(end) ?? [];
      if (antenna) return { antenna: Number(antenna), feed, isExcluded: minus === '-' };
      throw new InputError(
        `Expected an antenna string of terms such as 1, 1_2, (1,2)_3, 1x_2y, -4, auto, cross, all or pI, found "${term}".`,
      );
    });
}

/** A feed named at one end only pairs with both feeds of its kind. */
function correlationsOf(first: string, second: string): string[] {
  if (first === '' && second === '') return [];
  const both = /[xy]/.test(first + second) ? ['x', 'y'] : ['r', 'l'];
  return (first ? [first] : both).flatMap((one) =>
    (second ? [second] : both).map((other) => one + other),
  );
}

/**
 * Reads AIPY's antenna strings, term by term. As in pyuvdata, every baseline chosen gets every
 * polarization chosen, and a string that starts with an exclusion starts from everything.
 */
export function parseAntennaString(
  text: string,
  present: Baseline[],
  held: Polarization[],
  warn?: Warn,
): AntennaStringResult {
  const terms = text
    .toLowerCase()
    .replace(/\s/g, '')
    .split(/,(?![^(]*\))/)
    .filter((term) => term !== '');
  const keys = new Set(present.map((baseline) => baselineKey(...baseline)));
  const antennas = new Set(present.flat());
  const startsFull = terms.at(0)?.startsWith('-') ?? false;
  const chosen = new Set(startsFull ? keys : []);
  let polarizations: Set<Polarization> | undefined;
  let namesBaselines = startsFull;

  function applyPair(first: End, second: End): void {
    const isReversed = !keys.has(baselineKey(first.antenna, second.antenna));
    const key = isReversed
      ? baselineKey(second.antenna, first.antenna)
      : baselineKey(first.antenna, second.antenna);
    if (!keys.has(key)) return;
    const correlations = (correlationsOf(first.feed, second.feed) as Polarization[]).map((name) =>
      isReversed ? reversedPolarization(name) : name,
    );
    if (!first.isExcluded && !second.isExcluded) {
      chosen.add(key);
      for (const name of correlations) (polarizations ??= new Set()).add(name);
    } else if (correlations.length === 0 || held.every((name) => correlations.includes(name))) {
      chosen.delete(key);
    } else {
      for (const name of correlations) polarizations?.delete(name);
    }
  }

  for (const term of terms) {
    if (/^p[iquv]$/.test(term)) {
      (polarizations ??= new Set()).add(parsePolarization(term));
      continue;
    }
    namesBaselines = true;
    if (/^(all|autos?|cross)$/.test(term)) {
      const fits = ([first, second]: Baseline): boolean =>
        term === 'all' || (first === second) === term.startsWith('auto');
      for (const baseline of present.filter(fits)) chosen.add(baselineKey(...baseline));
      continue;
    }
    const [left, ...right] = term.split('_');
    const firsts = parseEnds(left, term);
    const seconds =
      right.length > 0
        ? parseEnds(right.join('_'), term)
        : Array.from(antennas, (antenna) => ({ antenna, feed: '', isExcluded: false }));
    for (const { antenna } of [...firsts, ...seconds]) {
      if (!antennas.has(antenna)) warn?.(`Antenna ${antenna}, in "${term}", has no data.`);
    }
    for (const first of firsts) for (const second of seconds) applyPair(first, second);
  }
  return {
    baselines: present.filter(
      (baseline) => !namesBaselines || chosen.has(baselineKey(...baseline)),
    ),
    polarizations: polarizations && [...polarizations],
  };
}
