import type { CelestialFrame } from '../../science/astrometry/frames.ts';
import { DEGREE } from '../../science/constants.ts';
import { describePlace, type Warn } from '../../science/errors.ts';
import {
  type Component,
  componentsOf,
  entriesOf,
  listedSpectrum,
} from '../../science/sky/component.ts';
import { catalogueFrame, icrsConverter } from '../../science/sky/frames.ts';
import type { SkyModel } from '../../science/sky/sky-model.ts';
import { frequencyInTitle } from '../catalogue-table/mapping.ts';
import { tableBlocks } from '../text/blocks.ts';
import { spacedCell } from '../text/cells.ts';
import { float, inUnits } from '../text/writing.ts';
import { type Column, hasHeader, type Row, type Table, type TableKind } from '../text/table.ts';

const LONGITUDE = /^(ra|l|lon)(_|j2000$|$)/;
const LATITUDE = /^(dec?|b|lat)(_|j2000$|$)/;
const FLUX = /^flux(?!.*err)/;

const DEGREES_PER_UNIT = {
  deg: 1,
  degree: 1,
  degrees: 1,
  '°': 1,
  rad: 1 / DEGREE,
  h: 15,
  hours: 15,
};
const JANSKYS_PER_UNIT = { Jy: 1, mJy: 1e-3 };
const HERTZ_PER_UNIT: Record<string, number> = { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 };

interface Columns {
  name: Column;
  longitude: Column;
  latitude: Column;
  frequency?: Column;
  index?: Column;
  /** In order of frequency, if they name theirs. */
  fluxes: { column: Column; frequency?: number }[];
}

const TEXT_CATALOGUE: TableKind = {
  expected: 'a header such as "source_id ra_icrs dec_icrs flux"',
  isHeader: (keys) =>
    keys.some((key) => /^(source_?id|name)$/.test(key)) &&
    [LONGITUDE, LATITUDE].every((pattern) => keys.some((key) => pattern.test(key))),
};

/** Tells pyuvsim's tables from others. A spreadsheet's is one only if it names its frame. */
export const isTextCatalogue = (text: string): boolean =>
  hasHeader(text, {
    ...TEXT_CATALOGUE,
    isHeader: (keys) =>
      TEXT_CATALOGUE.isHeader(keys) &&
      keys.some((key) => /^source_?id$/.test(key)) &&
      (!/source.?id"?\s*[,;]/i.test(text) ||
        keys.some((key) => /^(ra|l|lon)_?(icrs|fk|[jb]\d|galactic)/.test(key))) &&
      keys.some((key) => FLUX.test(key)),
  });

/** From a key such as `ra_icrs`, `dec_j2000`, `ra_fk5_j2010` or `l_galactic`. */
function frameOf(table: Table, column: Column): CelestialFrame {
  const suffix = column.key.replace(/^(ra|dec?|lon|lat|l|b)_?/, '').replace(/_deg$/, '');
  const [name, equinox] = suffix.replace(/^j/, 'fk5_j').replace(/^b1/, 'fk4_b1').split('_');
  const frame = catalogueFrame(name, equinox);
  if (frame) return frame;
  const cause =
    'expected a title that names the frame: ra_icrs, ra_j2000, ra_fk5_j2010, ra_b1950 or ' +
    'l_galactic, and the like for latitude.';
  throw table.fault(cause, table.headerLine, column);
}

function fluxColumns(table: Table): Columns['fluxes'] {
  const fluxes = table.columns
    .filter(({ key }) => FLUX.test(key))
    .map((column) => ({ column, frequency: frequencyInTitle(column.key) }));
  if (fluxes.length === 0) table.requiredColumn(FLUX, 'Flux');
  const distinct = new Set(fluxes.map(({ frequency }) => frequency));
  if (fluxes.length > 1 && (distinct.has(undefined) || distinct.size < fluxes.length)) {
    throw table.fault(
      'with several flux columns, each names its own frequency, as in Flux_150_MHz.',
    );
  }
  return fluxes.sort((a, b) => (a.frequency ?? 0) - (b.frequency ?? 0));
}

function numberReader(
  table: Table,
  column: Column | undefined,
  units: Record<string, number>,
  expected: string,
  accepts: (value: number) => boolean = () => true,
): (row: Row) => number {
  if (!column) return () => 0;
  const factor = table.unitFactor(column, units);
  const isAccepted = (value: number): boolean => accepts(factor * value);
  return (row) => factor * table.number(row, column, expected, isAccepted);
}

function findColumns(table: Table, warn: Warn): Columns {
  const columns = {
    name: table.column(/^source_?id$/) ?? table.requiredColumn(/^name$/, 'source_id'),
    longitude: table.requiredColumn(LONGITUDE, 'ra_icrs'),
    latitude: table.requiredColumn(LATITUDE, 'dec_icrs'),
    frequency: table.column(/^frequency$/),
    index: table.column(/^spectral_?index$/),
  };
  const fluxes = fluxColumns(table);
  if (fluxes.length > 1 && (columns.frequency ?? columns.index)) {
    throw table.fault('expected one flux column beside a frequency or a spectral index.');
  }
  if (columns.index && !fluxes[0].frequency) table.requiredColumn(/^frequency$/, 'Frequency');
  for (const column of table.columns) {
    if (Object.values(columns).includes(column) || /^flux|^$/.test(column.key)) continue;
    const place = describePlace({ file: table.file, line: table.headerLine });
    warn(`${place}: the column "${column.title}" is not used.`);
  }
  return { ...columns, fluxes };
}

function rowReader(table: Table, columns: Columns): (row: Row) => Component {
  const { name, longitude, latitude, frequency, index, fluxes } = columns;
  const frame = frameOf(table, longitude);
  if (JSON.stringify(frame) !== JSON.stringify(frameOf(table, latitude))) {
    throw table.fault(`"${longitude.title}" and "${latitude.title}" are in different frames.`);
  }
  const toIcrs = icrsConverter(frame);
  const angle = (column: Column, limit: number): ((row: Row) => number) => {
    const expected = `an angle within ±${limit}°, as a decimal`;
    return numberReader(table, column, DEGREES_PER_UNIT, expected, (at) => Math.abs(at) <= limit);
  };
  const [longitudeOf, latitudeOf] = [angle(longitude, 360), angle(latitude, 90)];
  const hertzOf = numberReader(
    table,
    frequency,
    HERTZ_PER_UNIT,
    'a frequency',
    (hertz) => !index || hertz > 0,
  );
  const indexOf = numberReader(table, index, {}, 'a spectral index');
  const fluxOf = fluxes.map(({ column }) =>
    numberReader(table, column, JANSKYS_PER_UNIT, 'a flux density'),
  );
  return (row) => {
    const { ra, dec } = toIcrs(longitudeOf(row) * DEGREE, latitudeOf(row) * DEGREE);
    if (fluxes.length > 1) {
      const entries = fluxes.map((flux, at) => [flux.frequency ?? 0, fluxOf[at](row), 0, 0, 0]);
      return { name: table.text(row, name), ra, dec, ...listedSpectrum('samples', entries) };
    }
    return {
      name: table.text(row, name),
      ra,
      dec,
      stokes: [fluxOf[0](row), 0, 0, 0],
      referenceFrequency: hertzOf(row) || (fluxes[0].frequency ?? 0),
      spectralIndex: indexOf(row),
    };
  };
}

/** Reads pyradiosky's text format: unpolarized points with flat, power-law or listed fluxes. */
export function* readTextCatalogue(file: string, { warn }: { warn: Warn }): Generator<Component> {
  let columns: Columns | undefined;
  let emptyTable: Table | undefined;
  for (const table of tableBlocks(file, TEXT_CATALOGUE)) {
    if (!columns) emptyTable = table;
    columns ??= findColumns(table, warn);
    const read = rowReader(table, columns);
    for (const row of table.rows()) {
      emptyTable = undefined;
      yield read(row);
    }
  }
  if (emptyTable) throw emptyTable.fault('expected sources below this header, found none.');
}

/**
 * Stokes I as a power law, or at the frequencies that every component lists. Names lose their
 * spaces, which the format cannot hold, and numbers gain a prefix, without which pyradiosky fails.
 */
export function* textCatalogueLines(
  components: Iterable<Component>,
  frequencies?: number[],
): Generator<string> {
  const titles = frequencies?.map((hertz) => `Flux_${hertz}_Hz [Jy]`).join('\t');
  yield `source_id\tra_icrs [deg]\tdec_icrs [deg]\t${titles ?? 'Flux [Jy]\tFrequency [Hz]\tSpectral_Index'}\n`;
  for (const component of components) {
    const { name, ra, dec, stokes, referenceFrequency, spectralIndex } = component;
    const id = spacedCell(name).replace(/^[\d_.]+$/, 'src$&');
    const spectrum = frequencies
      ? entriesOf(component)
          .map(([, flux]) => float(flux))
          .join('\t')
      : `${float(stokes[0])}\t${float(referenceFrequency || 1)}\t${float(spectralIndex)}`;
    yield `${id}\t${float(inUnits(ra, DEGREE))}\t${float(inUnits(dec, DEGREE))}\t${spectrum}\n`;
  }
}

export const formatTextCatalogue = (sky: SkyModel): string =>
  [...textCatalogueLines(componentsOf(sky))].join('');
