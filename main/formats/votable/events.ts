import { SaxesParser } from 'saxes';
import { InputError } from '../../science/errors.ts';
import type { TableColumn } from '../catalogue-table/table.ts';
import { textBlocks } from '../text/blocks.ts';
import { BinaryRows, type FieldType } from './binary.ts';

export type Field = TableColumn & FieldType;

export interface Heading {
  title: string;
  fields: Field[];
  line: number;
}

/** A table's heading when its data start, and then each of its rows. */
export type VotableEvent = { heading: Heading } | { cells: (string | number)[]; line: number };

/** The parser knows only XML's own five entities, and fetches nothing. */
export function* votableEvents(file: string): Generator<VotableEvent> {
  const parser = new SaxesParser({ position: true });
  const fault = (cause: string): InputError => new InputError(cause, { file, line: parser.line });
  const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
  const pending: Iterable<VotableEvent>[] = [];
  let heading: Heading = { title: '', fields: [], line: 1 };
  let cells: string[] = [];
  let [within, text] = ['', ''];
  let binary: BinaryRows | undefined;

  function* binaryEvents(rows: BinaryRows, base64: string, line: number): Generator<VotableEvent> {
    for (let at = 0; at < base64.length; at += 2 ** 16) {
      for (const row of rows.add(base64.slice(at, at + 2 ** 16))) yield { cells: row, line };
    }
    rows.finish();
  }

  parser.on('error', ({ message }) => {
    throw fault(`this is not valid XML: ${message.replace(/^\d+:\d+: /, '')}`);
  });
  parser.on('opentag', (tag) => {
    const name = localName(tag.name);
    const given = tag.attributes as Partial<Record<string, string>>;
    const { fields } = heading;
    text = '';
    if (name === 'TD') return;
    if (name === 'TR') cells = [];
    else if (name === 'TABLE') {
      heading = {
        title: [...new Set([given.ID, given.name])].join(' ').trim(),
        fields: [],
        line: parser.line,
      };
    } else if (name === 'FIELD') {
      const { unit, ucd, datatype = 'char', arraysize } = given;
      fields.push({
        index: fields.length,
        title: given.name ?? given.ID ?? '',
        unit,
        ucd,
        datatype,
        arraysize,
      });
    } else if (name === 'VALUES' && within === 'FIELD')
      fields[fields.length - 1].blank = given.null;
    else if (name === 'DATA') pending.push([{ heading }]);
    else if (name.startsWith('BINARY'))
      binary = new BinaryRows(fields, name === 'BINARY2', { file, line: parser.line });
    else if (
      name === 'FITS' ||
      (name === 'STREAM' && (given.href ?? given.encoding !== 'base64'))
    ) {
      throw fault(
        'expected rows within the file, as TABLEDATA or base64 BINARY. Save the table so.',
      );
    }
    if (name === 'FIELD' || name === 'PARAM') within = name;
  });
  for (const kind of ['text', 'cdata'] as const) parser.on(kind, (piece) => (text += piece));
  parser.on('closetag', (tag) => {
    const name = localName(tag.name);
    if (name === 'TD')
      cells.push(text.trim() === heading.fields.at(cells.length)?.blank ? '' : text.trim());
    else if (name === 'TR') pending.push([{ cells, line: parser.line }]);
    else if (name === 'STREAM' && binary) pending.push(binaryEvents(binary, text, parser.line));
  });
  for (const block of textBlocks(file)) {
    parser.write(block);
    for (const events of pending.splice(0)) yield* events;
  }
  parser.close();
}
