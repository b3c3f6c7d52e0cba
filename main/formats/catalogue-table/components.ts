import type { CelestialFrame } from '../../science/astrometry/frames.ts';
import { DEGREE, HOUR_ANGLE } from '../../science/constants.ts';
import { describePlace, InputError } from '../../science/errors.ts';
import { type Component, listedSpectrum, type Spectrum } from '../../science/sky/component.ts';
import { icrsConverter, northAngle } from '../../science/sky/frames.ts';
import { fromSpectralIndices } from '../../science/sky/spectral-forms.ts';
import type { ColumnRole, SkyContext } from '../sky-reader.ts';
import { SKY_VALUES } from '../sky-values.ts';
import { mismatch, parseSexagesimal, type Rule } from '../text/fields.ts';
import { gleamOptions } from './gleam.ts';
import { frequencyInTitle, mapColumns, type Mapping, unitFactor } from './mapping.ts';
import type { CatalogueTable, TableColumn, TableRow } from './table.ts';

type Reader<T = number> = (row: TableRow) => T;

function rowFault(row: TableRow, column: TableColumn, expected: string): InputError {
  const part = [row.place.part, `column "${column.title}"`].filter(Boolean).join(', ');
  return mismatch(expected, String(row.cell(column)), { ...row.place, part });
}

/** Blanks stay NaN. */
function numberReader(
  table: CatalogueTable,
  role: ColumnRole,
  column?: TableColumn,
  rule?: Rule,
): Reader {
  if (!column) return () => NaN;
  const factor = unitFactor(table, role, column);
  return (row) => {
    const value = factor * row.number(column);
    if (Number.isNaN(value) || (rule?.accepts?.(value) ?? true)) return value;
    throw rowFault(row, column, rule?.expected ?? 'a number');
  };
}

/** A sexagesimal right ascension is in hours, unless it is marked as degrees. */
function angleReader(table: CatalogueTable, role: 'ra' | 'dec', column: TableColumn): Reader {
  const decimal = numberReader(table, role, column);
  const { expected, accepts } = SKY_VALUES[role];
  const isInHours = role === 'ra' && !/^g?l/i.test(column.title);
  return (row) => {
    const cell = row.cell(column);
    const parts =
      typeof cell === 'string' && /[:\shd°]|\..*\./.test(cell) ? parseSexagesimal(cell) : undefined;
    const unit = (): number =>
      isInHours && !/[d°]|\..*\./.test(String(cell)) ? HOUR_ANGLE : DEGREE;
    const angle = parts === undefined ? decimal(row) : parts * unit();
    if (accepts(angle / DEGREE)) return angle;
    throw rowFault(row, column, expected);
  };
}

function frameOfTitle(title: string): CelestialFrame {
  if (/^(glon|l_?gal)/i.test(title)) return { frame: 'galactic' };
  return { frame: /1950/.test(title) ? 'fk4' : /2000/.test(title) ? 'fk5' : 'icrs' };
}

/** The frequency of each of several flux columns. */
export function fluxFrequenciesOf(
  { place }: Pick<CatalogueTable, 'place'>,
  fluxes: TableColumn[],
  given?: number[],
): number[] {
  const frequencies = given ?? fluxes.map(({ title }) => frequencyInTitle(title) ?? 0);
  if (
    frequencies.length === fluxes.length &&
    new Set(frequencies).size === fluxes.length &&
    !frequencies.includes(0)
  ) {
    return frequencies;
  }
  const titles = fluxes.map(({ title }) => title).join(', ');
  throw new InputError(
    `expected a different frequency for each of ${titles}. Give them, or name one flux column.`,
    place,
  );
}

function spectrumReader(
  table: CatalogueTable,
  mapping: Mapping,
  fluxes: TableColumn[],
  context: SkyContext,
): Reader<Spectrum> {
  const reader = (role: ColumnRole, rule?: Rule): Reader =>
    numberReader(table, role, mapping[role]?.[0], rule);
  const intensities = fluxes.map((column) => numberReader(table, 'flux', column));
  if (fluxes.length > 1) {
    const frequencies = fluxFrequenciesOf(table, fluxes, context.fluxFrequencies);
    return (row) =>
      listedSpectrum(
        'spline',
        frequencies.map((hertz, at) => [hertz, intensities[at](row), 0, 0, 0]),
      );
  }
  const [q, u, v, rm, curvature] = (['q', 'u', 'v', 'rm', 'curvature'] as const).map((role) =>
    reader(role),
  );
  const frequency = reader('frequency', SKY_VALUES.frequency);
  const indices = (mapping.index ?? []).map((column) => numberReader(table, 'index', column));
  const given = context.referenceFrequency ?? frequencyInTitle(fluxes[0].title) ?? 0;
  return (row) => {
    const [first, ...higher] = indices.map((read) => read(row));
    const slope = Number.isFinite(first)
      ? first
      : (context.spectralIndex ?? (mapping.index ? NaN : 0));
    const terms = [
      slope,
      ...(mapping.curvature ? [curvature(row)] : higher).map((term) => term || 0),
    ];
    const [referenceFrequency, rotationMeasure] = [frequency(row) || given, rm(row) || 0];
    if (referenceFrequency === 0 && (rotationMeasure !== 0 || terms.some(Boolean))) {
      throw new InputError(
        'a spectral index or a rotation measure needs a reference frequency. Give one, or name its column.',
        row.place,
      );
    }
    return {
      stokes: [intensities[0](row), q(row) || 0, u(row) || 0, v(row) || 0],
      referenceFrequency,
      rotationMeasure,
      ...fromSpectralIndices(context.spectralBase ?? 'log', terms),
    };
  };
}

function requiredColumns(table: CatalogueTable, mapping: Mapping, role: ColumnRole): TableColumn[] {
  const columns = mapping[role];
  if (columns) return columns;
  const titles = table.columns
    .slice(0, 60)
    .map(({ title }) => title)
    .join(', ');
  throw new InputError(
    `expected a column for ${role}, found only ${titles}. Name it, as in ${role}=TITLE.`,
    table.place,
  );
}

function mappingOf(
  table: CatalogueTable,
  given: SkyContext,
): { mapping: Mapping; context: SkyContext } {
  const gleam = given.columns?.flux ? undefined : gleamOptions(table, given.spectralType);
  const context = { ...given, ...gleam, columns: { ...gleam?.columns, ...given.columns } };
  const mapping = mapColumns(table, context.columns, gleam && ['name', 'ra', 'dec']);
  const used = new Set(
    Object.values(mapping)
      .flat()
      .map(({ index }) => index),
  );
  const unused = table.columns.filter(({ index, title }) => title !== '' && !used.has(index));
  if (!gleam && unused.length > 0) {
    const titles = unused
      .slice(0, 12)
      .map(({ title }) => title)
      .join(', ');
    given.warn(
      `${describePlace(table.place)}: these columns are not used: ${titles}${unused.length > 12 ? ', …' : '.'}`,
    );
  }
  return { mapping, context };
}

/** Widths are full widths at half maximum, and their angle runs from the frame's north through east. */
export function* tableComponents(table: CatalogueTable, given: SkyContext): Generator<Component> {
  const { mapping, context } = mappingOf(table, given);
  const [[longitudeColumn], [latitudeColumn], fluxes] = (['ra', 'dec', 'flux'] as const).map(
    (role) => requiredColumns(table, mapping, role),
  );
  const [longitudeOf, latitudeOf] = [
    angleReader(table, 'ra', longitudeColumn),
    angleReader(table, 'dec', latitudeColumn),
  ];
  const frame = context.frame ?? frameOfTitle(longitudeColumn.title);
  const toIcrs = icrsConverter(frame);
  const spectrumOf = spectrumReader(table, mapping, fluxes, context);
  const [majorOf, minorOf] = (['major', 'minor'] as const).map((role) =>
    numberReader(table, role, (mapping[role] ?? mapping.major)?.[0], SKY_VALUES.width),
  );
  const angleOf = numberReader(table, 'angle', mapping.angle?.[0]);
  const [name, source] = [mapping.name?.[0], mapping.source?.[0]];
  let count = 0;
  for (const row of table.rows()) {
    const [longitude, latitude, major] = [longitudeOf(row), latitudeOf(row), majorOf(row)];
    const { ra, dec } = toIcrs(longitude, latitude);
    const north = major > 0 && frame.frame !== 'icrs' ? northAngle(toIcrs, longitude, latitude) : 0;
    yield {
      name: (name && String(row.cell(name))) || `src${count}`,
      source: (source && String(row.cell(source))) || undefined,
      ra,
      dec,
      ellipse: major > 0 ? [major, minorOf(row) || 0, north + (angleOf(row) || 0)] : undefined,
      ...spectrumOf(row),
    };
    count++;
  }
}
