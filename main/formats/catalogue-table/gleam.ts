import type { SkyOptions } from '../sky-reader.ts';
import type { CatalogueTable } from './table.ts';

// Hurley-Walker et al. (2017), as VizieR titles its columns and as the survey's own FITS file does.

const SUBBANDS_MHZ = [
  76, 84, 92, 99, 107, 115, 122, 130, 143, 151, 158, 166, 174, 181, 189, 197, 204, 212, 220, 227,
];
const WIDE_BAND_HZ = 200e6;

const SPELLINGS = [
  { subband: 'Fint', wide: 'Fintwide', fitted: 'Fintfit200' },
  { subband: 'int_flux_', wide: 'int_flux_wide', fitted: 'int_flux_fit_200' },
];

/** The columns that pyradiosky takes for each spectral type, if the table is GLEAM. */
export function gleamOptions(
  { columns }: CatalogueTable,
  type: SkyOptions['spectralType'] = 'subband',
): SkyOptions | undefined {
  const spelling = SPELLINGS.find(({ wide }) => columns.some(({ title }) => title === wide));
  if (!spelling) return undefined;
  if (type === 'flat')
    return { columns: { flux: [spelling.wide] }, referenceFrequency: WIDE_BAND_HZ };
  if (type === 'spectral_index') {
    return {
      columns: { flux: [spelling.fitted], index: ['alpha'] },
      referenceFrequency: WIDE_BAND_HZ,
    };
  }
  return {
    columns: { flux: SUBBANDS_MHZ.map((band) => spelling.subband + String(band).padStart(3, '0')) },
    fluxFrequencies: SUBBANDS_MHZ.map((band) => band * 1e6),
  };
}
