import { InputError } from '../../science/errors.ts';
import { tableComponents } from '../catalogue-table/components.ts';
import { isTitleOf } from '../catalogue-table/mapping.ts';
import { type CatalogueTable, matchTitle, type TableRow } from '../catalogue-table/table.ts';
import type { SkyReader } from '../sky-reader.ts';
import { readField } from '../text/fields.ts';
import { type Heading, votableEvents } from './events.ts';

/** Unless one is named, the first table with a right ascension, or else the first. */
function chooseHeading(file: string, wanted?: string): Heading {
  const headings: Heading[] = [];
  for (const event of votableEvents(file)) {
    if (!('heading' in event)) continue;
    const { title, fields } = event.heading;
    const hasPositions = fields.some((field) => isTitleOf('ra', field.title));
    if (wanted === undefined ? hasPositions : title.split(' ').includes(wanted))
      return event.heading;
    headings.push(event.heading);
  }
  if (headings.length === 0)
    throw new InputError('expected a table with data, found none.', { file });
  return wanted === undefined
    ? headings[0]
    : matchTitle(headings, ({ title }) => title, wanted, { file });
}

function votable(file: string, wanted?: string): CatalogueTable {
  const { title, fields, line } = chooseHeading(file, wanted);
  function* rows(): Generator<TableRow> {
    let isChosen = false;
    for (const event of votableEvents(file)) {
      if ('heading' in event) {
        if (isChosen) return;
        isChosen = event.heading.line === line && event.heading.title === title;
      } else if (isChosen) {
        const { cells } = event;
        const place = { file, line: event.line };
        if (cells.length !== fields.length) {
          throw new InputError(
            `expected ${fields.length} cells in this row, found ${cells.length}.`,
            place,
          );
        }
        yield {
          place,
          cell: ({ index }) => cells[index],
          number(column) {
            const cell = cells[column.index];
            if (typeof cell === 'number') return cell;
            return /^(nan|)$/i.test(cell)
              ? NaN
              : readField(cell, { expected: `a number under "${column.title}"` }, place);
          },
        };
      }
    }
  }
  return { place: { file, line }, columns: fields, rows };
}

export const votableReader: SkyReader = {
  format: 'votable',
  recognises: (_, text) => /^\s*</.test(text) && /<(\w+:)?VOTABLE/.test(text),
  read: (file, context) => tableComponents(votable(file, context.table), context),
};
