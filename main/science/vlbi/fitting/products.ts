import type { Warn } from '../../errors.ts';
import { whyNoClosures } from '../closures.ts';
import { ModelFault } from '../faults.ts';
import { amplitudeProduct, complexProduct } from '../likelihoods/baseline-products.ts';
import { closureProduct } from '../likelihoods/closure-products.ts';
import type { DataProduct, ProductKind } from '../likelihoods/product.ts';
import { isPresent, type VlbiObservation } from '../observation.ts';
import type { DataChoice } from './description.ts';

/** The first of each pair holds all that the second does. */
const OVERLAPS: [ProductKind, ProductKind][] = [
  ['visibilities', 'amplitudes'],
  ['visibilities', 'closurePhases'],
  ['visibilities', 'logClosureAmplitudes'],
  ['amplitudes', 'logClosureAmplitudes'],
];

/** One kind of data from an observation, with its likelihood. It may be empty. */
export function dataProductOf(
  observation: VlbiObservation,
  kind: ProductKind,
  debias = false,
): DataProduct {
  if (kind === 'amplitudes') return amplitudeProduct(observation, debias);
  if (kind === 'visibilities' || kind === 'coherencies') return complexProduct(observation, kind);
  return closureProduct(observation, kind);
}

export function chosenProducts(
  observation: VlbiObservation,
  { products, debias }: DataChoice,
  warn: Warn,
): DataProduct[] {
  for (const pair of OVERLAPS.filter((kinds) => kinds.every((kind) => products.includes(kind)))) {
    warn(`Fitting both ${pair.join(' and ')} counts the data twice, so errors will be too small.`);
  }
  const crossHands = observation.measurements.flatMap((one) => one.coherency?.slice(1, 3) ?? []);
  if (products.includes('coherencies') && crossHands.length > 0 && !crossHands.some(isPresent)) {
    warn(
      `${observation.origin} has no cross-hand products, so it measures neither leakage nor the full polarization.`,
    );
  }
  return products.map((kind, index) => {
    const product = dataProductOf(observation, kind, debias);
    if (product.data.length > 0) return product;
    const cause =
      kind === 'closurePhases' || kind === 'logClosureAmplitudes'
        ? whyNoClosures(observation, kind)
        : `expected ${kind}, found none. Choose another product.`;
    throw new ModelFault(['data', 'products', index], `in ${observation.origin}, ${cause}`);
  });
}
