import { catalogueFrame } from '../../science/sky/frames.ts';
import { SPECTRAL_BASES } from '../../science/sky/spectral-forms.ts';
import { COLUMN_ROLES, GLEAM_SPECTRA, MAP_UNITS, type SkyOptions } from '../sky-reader.ts';
import type { YamlValue } from '../text/yaml.ts';

const COLUMN_KEYS = {
  id_column: 'name',
  ra_column: 'ra',
  lon_column: 'ra',
  dec_column: 'dec',
  lat_column: 'dec',
  flux_columns: 'flux',
  spectral_index_column: 'index',
} as const;

/** pyuvsim's keys, then ours. The content tells the format, so `filetype` is only checked. */
export const CATALOGUE_KEYS = [
  'filetype',
  'spectral_type',
  'table_name',
  ...Object.keys(COLUMN_KEYS),
  'frame',
  'reference_frequency',
  'freq_array',
  'columns',
  'spectral_index',
  'spectral_base',
  'map_unit',
];

function frameOf(value: YamlValue): SkyOptions['frame'] {
  return catalogueFrame(value.choice(['icrs', 'fk5', 'fk4', 'galactic']));
}

/** What an obsparam's `sources` section says of how to read its catalogue. */
export function catalogueOptions(section: YamlValue): SkyOptions {
  section.get('filetype')?.choice(['text', 'skyh5', 'gleam', 'vot', 'fhd']);
  const columns: SkyOptions['columns'] = {};
  // pyuvsim reads only the columns that it is told of.
  if (section.get('flux_columns')) {
    for (const role of COLUMN_ROLES) if (!['name', 'ra', 'dec'].includes(role)) columns[role] = [];
  }
  const titles = (value: YamlValue): string[] =>
    value.items().map((item) => item.text("a column's title"));
  for (const [key, role] of Object.entries(COLUMN_KEYS)) {
    const value = section.get(key);
    if (value) columns[role] = titles(value);
  }
  for (const [key, value] of section.get('columns')?.entries() ?? []) {
    const role = COLUMN_ROLES.find((known) => known === key.toLowerCase());
    if (!role) throw value.fault(`expected a key among ${COLUMN_ROLES.join(', ')}.`);
    columns[role] = titles(value);
  }
  const frame = section.get('frame');
  return {
    columns,
    fluxFrequencies: section
      .get('freq_array')
      ?.items()
      .map((item) => item.positive('hertz')),
    table: section.get('table_name')?.text(),
    frame: frame && frameOf(frame),
    referenceFrequency: section.get('reference_frequency')?.positive('hertz'),
    spectralIndex: section.get('spectral_index')?.number('a spectral index'),
    spectralBase: section.get('spectral_base')?.choice(SPECTRAL_BASES),
    spectralType: section.get('spectral_type')?.choice(GLEAM_SPECTRA),
    mapUnit: section.get('map_unit')?.choice(MAP_UNITS),
  };
}
