import { InputError, type Warn } from '../errors.ts';
import { range } from '../numerics/indices.ts';
import { type XOrientation, xOrientationOf } from '../telescopes/telescope.ts';
import { allocateBlock, type VisibilityBlock, type VisibilityDataset } from './dataset.ts';
import { inAipsOrder, type Polarization } from './polarization.ts';
import { recorded, viewOf } from './view.ts';
import { toOrdinaryWindows } from './windows.ts';

export const POLARIZATION_BASES = ['stokes', 'linear', 'circular'] as const;
export type PolarizationBasis = (typeof POLARIZATION_BASES)[number];

export interface BasisOptions {
  /** `sum`: I = xx + yy. `avg`: I = (xx + yy) / 2. By default the data's own, or else `avg`. */
  convention?: 'sum' | 'avg';
  /** By default the data's own, or else north, as the IAU has it. */
  xOrientation?: XOrientation;
  warn?: Warn;
}

/** plus = a + z b and minus = a − z b, where z is 1 or −i, in the `avg` convention. */
interface Relation {
  plus: Polarization;
  minus: Polarization;
  a: Polarization;
  b: Polarization;
  isTurned: boolean;
}

/**
 * The IAU's Q and U, and V = RCP − LCP (Hamaker and Bregman 1996). Our visibilities are the
 * conjugates of those in AIPS and CASA, so their XY = U + iV is north-east = U − iV here.
 */
function relationsOf(feeds: 'linear' | 'circular', xOrientation: XOrientation): Relation[] {
  if (feeds === 'circular') {
    return [
      { plus: 'rr', minus: 'll', a: 'pI', b: 'pV', isTurned: false },
      { plus: 'rl', minus: 'lr', a: 'pQ', b: 'pU', isTurned: true },
    ];
  }
  const [nn, ee, ne, en] =
    xOrientation === 'north'
      ? (['xx', 'yy', 'xy', 'yx'] as const)
      : (['yy', 'xx', 'yx', 'xy'] as const);
  return [
    { plus: nn, minus: ee, a: 'pI', b: 'pQ', isTurned: false },
    { plus: ne, minus: en, a: 'pU', b: 'pV', isTurned: true },
  ];
}

export type Term = [polarization: Polarization, real: number, imaginary: number];
type Recipe = [product: Polarization, terms: [Term, Term]];

function recipesOf(
  { plus, minus, a, b, isTurned }: Relation,
  toStokes: boolean,
  convention: 'sum' | 'avg',
): Recipe[] {
  const k = (convention === 'avg') === toStokes ? 0.5 : 1;
  const [real, imaginary] = isTurned ? [0, k] : [k, 0];
  if (toStokes) {
    return [
      [
        a,
        [
          [plus, k, 0],
          [minus, k, 0],
        ],
      ],
      [
        b,
        [
          [plus, real, imaginary],
          [minus, -real, -imaginary],
        ],
      ],
    ];
  }
  return [
    [
      plus,
      [
        [a, k, 0],
        [b, real, -imaginary],
      ],
    ],
    [
      minus,
      [
        [a, k, 0],
        [b, -real, imaginary],
      ],
    ],
  ];
}

/** The two correlations, with their factors, that make a Stokes parameter. */
export function stokesTerms(
  wanted: Polarization,
  feeds: 'linear' | 'circular',
  xOrientation: XOrientation,
  convention: 'sum' | 'avg',
): Term[] {
  return relationsOf(feeds, xOrientation)
    .flatMap((relation) => recipesOf(relation, true, convention))
    .flatMap(([product, terms]) => (product === wanted ? terms : []));
}

/** Fills one polarization of `target`. It is flagged if either term is, and has the smaller count. */
function mix(
  source: VisibilityBlock,
  held: Polarization[],
  terms: [Term, Term],
  target: VisibilityBlock,
  place: number,
): void {
  const { data, flags, sampleCounts } = source;
  const [[firstName, a, b], [secondName, c, d]] = terms;
  let first = held.indexOf(firstName);
  let second = held.indexOf(secondName);
  for (let to = place; to < target.flags.length; to += target.polarizationCount) {
    target.data[2 * to] =
      a * data[2 * first] -
      b * data[2 * first + 1] +
      c * data[2 * second] -
      d * data[2 * second + 1];
    target.data[2 * to + 1] =
      a * data[2 * first + 1] +
      b * data[2 * first] +
      c * data[2 * second + 1] +
      d * data[2 * second];
    target.flags[to] = flags[first] | flags[second];
    target.sampleCounts[to] = Math.min(sampleCounts[first], sampleCounts[second]);
    first += held.length;
    second += held.length;
  }
}

function basisOf(name: Polarization): PolarizationBasis {
  return name.startsWith('p') ? 'stokes' : /[xy]/.test(name) ? 'linear' : 'circular';
}

function applyRecipes(
  source: VisibilityDataset,
  recipes: Recipe[],
  convention: 'sum' | 'avg',
): VisibilityDataset {
  const polarizations = inAipsOrder(recipes.map(([name]) => name));
  // Uncalibrated data have no flux scale, and pyuvdata refuses them a convention.
  const metadata = {
    ...source.metadata,
    polarizations,
    polarizationConvention: source.metadata.units === 'uncalib' ? undefined : convention,
  };
  const all = recipes
    .toSorted(([a], [b]) => polarizations.indexOf(a) - polarizations.indexOf(b))
    .map(([, terms]) => terms);
  return viewOf(source, metadata, (wanted) => {
    const chosen = Array.from(wanted.polarizations, (index) => all[index]);
    const held = source.metadata.polarizations;
    const needed = range(0, held.length).filter((index) =>
      chosen.flat().some(([name]) => name === held[index]),
    );
    const read = source.read({ ...wanted, polarizations: needed });
    const block = allocateBlock(wanted, source.precision);
    chosen.forEach((terms, place) =>
      mix(
        read,
        Array.from(needed, (index) => held[index]),
        terms,
        block,
        place,
      ),
    );
    return block;
  });
}

/**
 * Every product in the new basis that the data allow. These are pseudo-Stokes: neither the beam
 * nor the parallactic angle is corrected.
 */
export function toBasis(
  dataset: VisibilityDataset,
  basis: PolarizationBasis,
  options: BasisOptions = {},
): VisibilityDataset {
  const source = toOrdinaryWindows(dataset);
  const { polarizations: held, polarizationConvention, telescope } = source.metadata;
  const from = basisOf(held[0]);
  if (held.every((name) => basisOf(name) === basis)) return source;
  const known = options.convention ?? polarizationConvention;
  if (!known)
    options.warn?.('The data do not say whether I is xx + yy or half that, so half was taken.');
  const convention = known ?? 'avg';
  const feeds = basis === 'stokes' ? from : basis;
  if (feeds === 'stokes' || held.some((name) => basisOf(name) !== from)) {
    throw new InputError(
      `Expected polarizations of one kind, found ${held.join(', ')}. Select one kind first.`,
    );
  }
  if (from !== 'stokes' && basis !== 'stokes') {
    return toBasis(toBasis(source, 'stokes', { ...options, convention }), basis, {
      ...options,
      convention,
    });
  }
  const xOrientation = options.xOrientation ?? xOrientationOf(telescope);
  if (feeds === 'linear' && !xOrientation) {
    options.warn?.(
      'The data do not say that x points north or east, so north was taken. If it points east, Q and V have the wrong sign.',
    );
  }
  const recipes = relationsOf(feeds, xOrientation ?? 'north')
    .flatMap((relation) => recipesOf(relation, basis === 'stokes', convention))
    .filter(([, terms]) => terms.every(([name]) => held.includes(name)));
  if (recipes.length === 0) {
    throw new InputError(
      `No ${basis} product can be made from ${held.join(', ')}. Each needs a pair, such as xx and yy for I and Q.`,
    );
  }
  return recorded(
    applyRecipes(source, recipes, convention),
    `Converted ${from} polarizations to ${basis} (${convention} convention)`,
  );
}
