import type { ProductKind } from '../../../main/science/vlbi/likelihoods/product.ts';

export const PRODUCT_NAMES: Record<ProductKind, string> = {
  closurePhases: 'Closure phases',
  logClosureAmplitudes: 'Log closure amplitudes',
  amplitudes: 'Amplitudes',
  visibilities: 'Visibilities',
  coherencies: 'Coherencies',
};

export const fixed = (value: number, decimals: number): string =>
  Number.isFinite(value) ? value.toFixed(decimals).replace('-', '−') : '–';
