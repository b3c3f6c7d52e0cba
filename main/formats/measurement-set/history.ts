import type { Keyword } from '../../science/visibilities/metadata.ts';
import { nestedKeywords } from '../casa-table/keywords.ts';
import type { Table } from '../casa-table/table.ts';
import { cellString } from '../casa-table/values.ts';
import { fromOptionalSubtable, rowsOf } from './subtables.ts';

const DETAILS = ['ORIGIN', 'MESSAGE', 'CLI_COMMAND', 'APP_PARAMS'];

/** A line for each row of HISTORY. */
export function readHistory(main: Table): { history: string; isFromPyuvdata: boolean } {
  let isFromPyuvdata = false;
  const lines = fromOptionalSubtable(main, 'HISTORY', (table) =>
    rowsOf(table, 'MESSAGE').map((row) => {
      const text = (column: string): string =>
        table.has(column) ? cellString(table, column, row) : '';
      if (!text('APPLICATION').includes('pyuvdata')) {
        return ['APPLICATION', ...DETAILS]
          .map((column) => text(column).trim())
          .filter(Boolean)
          .join(': ');
      }
      isFromPyuvdata = true;
      return text('MESSAGE');
    }),
  );
  return { history: lines?.join('\n') ?? '', isFromPyuvdata };
}

/** The main table's own keywords, and those that pyuvdata carried into it. */
export function readExtraKeywords({ keywords }: Table): Record<string, Keyword> {
  const isOwn = ([name, value]: [string, unknown]): boolean =>
    name !== 'MS_VERSION' &&
    !name.startsWith('pyuvdata_') &&
    !name.startsWith('SORT_') &&
    !(typeof value === 'string' && (value.startsWith('./') || value.endsWith(`/${name}`)));
  const entries = [...[...keywords].filter(isOwn), ...nestedKeywords(keywords, 'pyuvdata_extra')];
  return Object.fromEntries(
    entries.flatMap(([name, value]) => (value instanceof Map ? [] : [[name, value]])),
  );
}
