import type { DataChoice } from '../../science/vlbi/fitting/description.ts';
import { PRODUCT_KINDS, type ProductKind } from '../../science/vlbi/likelihoods/product.ts';
import { parseNumber } from '../text/numbers.ts';
import type { YamlValue } from '../text/yaml.ts';
import { filledItems, Section, wordIn } from './section.ts';

const WAVELENGTHS = { lambda: 1, klambda: 1e3, Mlambda: 1e6, Glambda: 1e9 };
const SECONDS = { s: 1, min: 60 };

/** A number of zero or more, times the factor of any unit that follows it. */
function measureIn(value: YamlValue, units: Record<string, number>, what: string): number {
  const expected = `${what} (units: ${Object.keys(units).join(', ')})`;
  const text = value.text(expected).replace('λ', 'lambda').toLowerCase();
  const [unit, factor] = Object.entries(units).findLast(([name]) =>
    text.endsWith(name.toLowerCase()),
  ) ?? ['', 1];
  const digits = text.slice(0, text.length - unit.length).trim();
  const number = digits.includes(',') ? undefined : parseNumber(digits);
  if (number === undefined || number < 0) throw value.mismatch(expected);
  return number * factor;
}

function productsIn(value: YamlValue): ProductKind[] {
  const items = filledItems(value, 'data products');
  const products = [...new Set(items.map((item) => wordIn(item, PRODUCT_KINDS, 'a data product')))];
  if (products.length === 1 || !products.includes('coherencies')) return products;
  throw value.fault('coherencies hold all the data, so they are fitted alone. Remove the others.');
}

function averageIn(value: YamlValue): DataChoice['average'] {
  const word = value.text('scan, none or a time').toLowerCase();
  if (word === 'none') return undefined;
  return word === 'scan' ? word : measureIn(value, SECONDS, 'scan, none or a time');
}

export function readDataChoice(value: YamlValue): DataChoice {
  const section = new Section(value, [
    ...['products', 'source', 'excludeStations', 'scanGapSeconds', 'average', 'uvMin', 'uvMax'],
    ...['minSnr', 'noiseFraction', 'noiseJy', 'debias'],
  ]);
  const measure = (key: string, units: Record<string, number>, what: string): number | undefined =>
    section.optional(key, (given) => measureIn(given, units, what));
  return {
    products: productsIn(section.required('products')),
    source: section.optional('source', (given) => given.text()),
    excludeStations: section.optional('excludeStations', (given) =>
      given.items().map((item) => item.text('a station')),
    ),
    scanGapSeconds: measure('scanGapSeconds', SECONDS, 'a time'),
    average: section.optional('average', averageIn),
    uvMin: measure('uvMin', WAVELENGTHS, 'a length'),
    uvMax: measure('uvMax', WAVELENGTHS, 'a length'),
    minSnr: section.optional('minSnr', (given) =>
      given.number('a ratio of 0 or more', (x) => x >= 0),
    ),
    noiseFraction: measure('noiseFraction', { '%': 0.01 }, 'a fraction'),
    noiseJy: measure('noiseJy', { Jy: 1, mJy: 1e-3 }, 'a flux density'),
    debias: section.optional('debias', (given) => given.boolean()),
  };
}
