import { InputError } from '../../science/errors.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import {
  aipsCode,
  CASA_ORDER,
  type Polarization,
} from '../../science/visibilities/polarization.ts';
import type { Table } from '../casa-table/table.ts';
import { cellNumbers, columnNumbers } from '../casa-table/values.ts';
import { fromSubtable, type OpenSet, requireRowsOf, rowsOf } from './subtables.ts';

interface Window {
  id: number;
  frequencies: number[];
  widths: number[];
}

/** A row of DATA_DESCRIPTION: what the cells of the rows that name it hold. */
export interface Description {
  id: number;
  window: Window;
  polarizations: Polarization[];
}

/** Where a description's cells go in the dataset. */
export interface Placement {
  id: number;
  firstChannel: number;
  channelCount: number;
  /** For each correlation of a cell, its place among the dataset's polarizations. */
  polarizations: number[];
}

function readWindow(table: Table, row: number, id: number): Window {
  const [frequencies, widths] = ['CHAN_FREQ', 'CHAN_WIDTH'].map((name) =>
    cellNumbers(table, name, row),
  );
  const [count] = cellNumbers(table, 'NUM_CHAN', row);
  const isSound = (values: number[]): boolean =>
    values.length === count && values.every(Number.isFinite);
  if (count > 0 && isSound(frequencies) && isSound(widths)) return { id, frequencies, widths };
  const [found, foundWidths] = [frequencies, widths].map(
    (values) => values.filter(Number.isFinite).length,
  );
  const cause = `expected the ${count} channels of NUM_CHAN, found ${found} frequencies and ${foundWidths} widths.`;
  throw new InputError(cause, { file: table.path, part: `row ${row}` });
}

/** A window's id is its row, except that pyuvdata keeps its own ids in ASSOC_SPW_ID. */
function windowIds({ isFromPyuvdata }: OpenSet, table: Table): number[] {
  const rows = rowsOf(table, 'CHAN_FREQ');
  if (!isFromPyuvdata || !table.has('ASSOC_SPW_ID')) return rows;
  const ids = rows.flatMap((row) => cellNumbers(table, 'ASSOC_SPW_ID', row).slice(0, 1));
  return new Set(ids).size === rows.length ? ids : rows;
}

function readCorrelations(table: Table, row: number): Polarization[] {
  const types = cellNumbers(table, 'CORR_TYPE', row);
  const known = types.flatMap((type) => CASA_ORDER[type - 1] ?? []);
  if (types.length > 0 && new Set(known).size === types.length) return known;
  const cause = `expected distinct Stokes, circular or linear products (types 1 to 12), found [${types.join(', ')}].`;
  throw new InputError(cause, table.column('CORR_TYPE').place);
}

/** @param ids those that the main table uses */
export function readDescriptions(set: OpenSet, ids: number[]): Description[] {
  return fromSubtable(set.main, 'DATA_DESCRIPTION', (descriptions) => {
    requireRowsOf(set.main, 'DATA_DESC_ID', ids, 'DATA_DESCRIPTION', descriptions.rowCount);
    const linkedRows = (name: string, table: Table): number[] => {
      const all = columnNumbers(descriptions, `${name}_ID`);
      const rows = ids.map((id) => all[id]);
      requireRowsOf(descriptions, `${name}_ID`, rows, name, table.rowCount);
      return rows;
    };
    const windows = fromSubtable(set.main, 'SPECTRAL_WINDOW', (table) => {
      const idOfRow = windowIds(set, table);
      return linkedRows('SPECTRAL_WINDOW', table).map((row) =>
        readWindow(table, row, idOfRow[row]),
      );
    });
    const correlations = fromSubtable(set.main, 'POLARIZATION', (table) =>
      linkedRows('POLARIZATION', table).map((row) => readCorrelations(table, row)),
    );
    return ids.map((id, index) => ({
      id,
      window: windows[index],
      polarizations: correlations[index],
    }));
  });
}

/** Beside wider windows, those of one channel hold averages and radiometer readings, as ALMA's do. */
export function chooseWindows(
  { main, warn }: OpenSet,
  descriptions: Description[],
  wanted?: number[],
): Description[] {
  const idsOf = (some: Description[]): number[] => [
    ...new Set(some.map(({ window }) => window.id)),
  ];
  if (wanted?.length) {
    const absent = wanted.find((id) => !idsOf(descriptions).includes(id));
    if (absent === undefined)
      return descriptions.filter(({ window }) => wanted.includes(window.id));
    const cause = `expected data in spectral window ${absent}, found data only in ${idsOf(descriptions).join(', ')}.`;
    throw new InputError(cause, { file: main.path });
  }
  const single = descriptions.filter(({ window }) => window.frequencies.length === 1);
  if (single.length === 0 || single.length === descriptions.length) return descriptions;
  warn(
    `spectral windows of one channel were left out (${idsOf(single).join(', ')}). Name them to read them.`,
  );
  return descriptions.filter((description) => !single.includes(description));
}

type Axes = Pick<VisibilityMetadata, 'channels' | 'polarizations' | 'windowPolarizations'>;

/** Lays the windows side by side by their ids, with the polarizations in AIPS's order. */
export function placeDescriptions(descriptions: Description[]): Axes & { placements: Placement[] } {
  const windows = [...new Map(descriptions.map(({ window }) => [window.id, window])).values()].sort(
    (a, b) => a.id - b.id,
  );
  const channels = {
    frequency: Float64Array.from(windows.flatMap(({ frequencies }) => frequencies)),
    width: Float64Array.from(
      windows.flatMap(({ widths }) => widths),
      Math.abs,
    ),
    windowId: Int32Array.from(windows.flatMap(({ id, widths }) => widths.map(() => id))),
  };
  const all = [...new Set(descriptions.flatMap(({ polarizations }) => polarizations))];
  all.sort((a, b) => Math.abs(aipsCode(a)) - Math.abs(aipsCode(b)));
  const isOneEach =
    all.length > 1 &&
    windows.length === descriptions.length &&
    descriptions.every(({ polarizations }) => polarizations.length === 1);
  const placements = descriptions.map(({ id, window, polarizations }) => ({
    id,
    firstChannel: channels.windowId.indexOf(window.id),
    channelCount: window.frequencies.length,
    polarizations: polarizations.map((name) => (isOneEach ? 0 : all.indexOf(name))),
  }));
  if (!isOneEach) return { channels, polarizations: all, placements };
  const windowPolarizations = Object.fromEntries(
    descriptions.map(({ window, polarizations }) => [window.id, polarizations[0]]),
  );
  return {
    channels,
    polarizations: [windowPolarizations[windows[0].id]],
    windowPolarizations,
    placements,
  };
}
