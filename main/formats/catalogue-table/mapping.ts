import { ARCSECOND, DEGREE, HOUR_ANGLE } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { COLUMN_ROLES, type ColumnRole, type SkyOptions } from '../sky-reader.ts';
import { type CatalogueTable, matchTitle, type TableColumn } from './table.ts';

export type Mapping = Partial<Record<ColumnRole, TableColumn[]>>;

/** The obvious titles, the likeliest first, in lower case and without punctuation or a unit. */
const TITLES: Record<ColumnRole, RegExp[]> = {
  name: [
    /^(component|source|obj(ect)?)?name$/,
    /^(component|source|obj(ect)?)?id$/,
    /^(source|object|designation|gleam)$/,
  ],
  source: [/^(patch|group|parent)$/],
  ra: [/^(ra|rightascension)(icrs|j?2000|b?1950)?$/, /^(glon|lgalactic)$/],
  dec: [/^(dec?|declination)(icrs|j?2000|b?1950)?$/, /^(glat|bgalactic)$/],
  flux: [
    /^(total|int|integrated)flux$|^flux(int|total)$|^[fs](int|total)$/,
    /^(flux(density)?i?|(stokes)?i|s)$/,
    /^(s|flux)\d+([kmg]hz)?$/,
    /^peakflux$/,
  ],
  q: [/^(flux|stokes)?q$/],
  u: [/^(flux|stokes)?u$/],
  v: [/^(flux|stokes)?v$/],
  frequency: [/^(ref(erence)?)?(freq(uency)?|nu)0?$/],
  index: [/^(spec(tral)?ind(e?x)?|alpha|spi|si|spindex)$/],
  curvature: [/^(spectral)?curv(ature|e)$/],
  rm: [/^(rm|rotationmeasure)$/],
  major: [/^(dcmaj|majordc)$/, /^(e?maj(or)?)(axis)?(fwhm)?$/],
  minor: [/^(dcmin|minordc)$/, /^(e?min(or)?)(axis)?(fwhm)?$/],
  angle: [/^(dcpa|padc)$/, /^(pa|pos(ition)?ang(le)?|orientation)$/],
};

const UCDS: Partial<Record<ColumnRole, RegExp>> = {
  name: /^(meta\.id;meta\.main|ID_MAIN)/,
  ra: /^(pos\.eq\.ra|POS_EQ_RA)/,
  dec: /^(pos\.eq\.dec|POS_EQ_DEC)/,
  flux: /^(phot\.flux|PHOT_FLUX)/,
};

const TRAILING_UNIT = /[_ ](deg|rad|arcsec|arcmin|hours|[mu]?jy|[kmg]?hz)$/i;

/** A frequency after a flux's title is not its unit. */
const unitInTitle = (title: string): string | undefined =>
  /\d_?[kmg]?hz$/i.test(title) && !/freq|nu/i.test(title)
    ? undefined
    : TRAILING_UNIT.exec(title)?.[1];

const keyOf = (title: string): string =>
  (unitInTitle(title) ? title.replace(TRAILING_UNIT, '') : title)
    .toLowerCase()
    .replace(/(?<=.)[^a-z\d]/g, '')
    .replace(/(?<=^(ra|dec?))deg$/, '');

export const isTitleOf = (role: ColumnRole, title: string): boolean =>
  title !== '' && TITLES[role].some((pattern) => pattern.test(keyOf(title)));

function guess(table: CatalogueTable, role: ColumnRole): TableColumn[] | undefined {
  for (const pattern of TITLES[role]) {
    const found = table.columns.filter(
      ({ title, unit = '' }) =>
        title !== '' && pattern.test(keyOf(title)) && !(role === 'index' && /jy/i.test(unit)),
    );
    if (found.length === 1 || (role === 'flux' && found.length > 1 && /\d/.test(found[0].title)))
      return found;
    if (found.length === 0) continue;
    const cause = `"${found[0].title}" and "${found[1].title}" could both be the ${role} column. Name one, as in ${role}=${found[0].title}.`;
    throw new InputError(cause, table.place);
  }
  const marked = table.columns.filter(({ ucd }) => UCDS[role]?.test(ucd ?? ''));
  const main = marked.length > 1 ? marked.filter(({ ucd }) => /main/i.test(ucd ?? '')) : marked;
  return main.length === 1 ? main : undefined;
}

/** From a title with perhaps a unit after a colon. */
export function namedColumn(
  { columns, place }: Omit<CatalogueTable, 'rows'>,
  given: string,
): TableColumn {
  const [title, unit] = given.split(':') as [string, string?];
  const column = matchTitle(columns, (known) => known.title, title, place);
  return { ...column, unit: unit ?? column.unit };
}

/** @param guesses the roles to look for if they are not named */
export function mapColumns(
  table: CatalogueTable,
  named: SkyOptions['columns'] = {},
  guesses: readonly ColumnRole[] = COLUMN_ROLES,
): Mapping {
  const mapping: Mapping = {};
  const taken = new Set<number>();
  const assign = (role: ColumnRole, columns: TableColumn[] = []): void => {
    if (columns.length > 0) mapping[role] = columns;
    for (const { index } of columns) taken.add(index);
  };
  for (const role of COLUMN_ROLES)
    assign(
      role,
      named[role]?.map((given) => namedColumn(table, given)),
    );
  for (const role of guesses) {
    const columns = table.columns.filter(({ index }) => !taken.has(index));
    if (!named[role]) assign(role, guess({ ...table, columns }, role));
  }
  return mapping;
}

type Units = Partial<Record<string, number>>;

const ANGLES: Units = {
  deg: DEGREE,
  degree: DEGREE,
  degrees: DEGREE,
  '°': DEGREE,
  rad: 1,
  radians: 1,
  arcmin: 60 * ARCSECOND,
  arcsec: ARCSECOND,
  mas: ARCSECOND / 1e3,
  h: HOUR_ANGLE,
  hours: HOUR_ANGLE,
  hourangle: HOUR_ANGLE,
  'h:m:s': HOUR_ANGLE,
  'd:m:s': DEGREE,
};

/** A point's peak, in janskys a beam, is its flux. */
const FLUXES: Units = {
  jy: 1,
  mjy: 1e-3,
  ujy: 1e-6,
  µjy: 1e-6,
  'jy/beam': 1,
  'mjy/beam': 1e-3,
  'jybeam-1': 1,
  'mjybeam-1': 1e-3,
};
const FREQUENCIES: Units = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };

/** Each role's units, and the one to assume. Catalogues disagree too much on widths to assume any. */
const UNITS: Partial<Record<ColumnRole, [Units, string?]>> = {
  ra: [ANGLES, 'deg'],
  dec: [ANGLES, 'deg'],
  angle: [ANGLES, 'deg'],
  major: [ANGLES],
  minor: [ANGLES],
  flux: [FLUXES, 'jy'],
  q: [FLUXES, 'jy'],
  u: [FLUXES, 'jy'],
  v: [FLUXES, 'jy'],
  frequency: [FREQUENCIES, 'hz'],
};

/** What turns a column into radians, janskys or hertz. */
export function unitFactor(
  { place }: CatalogueTable,
  role: ColumnRole,
  column: TableColumn,
): number {
  const [units, assumed] = UNITS[role] ?? [];
  if (!units) return 1;
  const unit =
    (column.unit || unitInTitle(column.title))?.toLowerCase().replace(/[\s"'.]/g, '') ?? assumed;
  const factor = unit !== undefined && Object.hasOwn(units, unit) ? units[unit] : undefined;
  if (factor) return factor;
  const example = `${role}=${column.title}:${assumed ?? 'arcsec'}`;
  const cause = `expected a unit among ${Object.keys(units).join(', ')}, found ${unit ?? 'none'}. Give it, as in ${example}.`;
  throw new InputError(cause, { ...place, part: `column "${column.title}"` });
}

/** From a title such as `flux_150_MHz`. */
export function frequencyInTitle(title: string): number | undefined {
  const match = /(\d+(?:\.\d+)?(?:e\+?\d+)?)_?([kmg]?hz)/.exec(title.toLowerCase());
  return match ? Number(match[1]) * (FREQUENCIES[match[2]] ?? 1) : undefined;
}
