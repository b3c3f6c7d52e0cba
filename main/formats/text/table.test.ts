import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { readTable } from './table.ts';

function read(contents: string | Buffer) {
  const file = join(scratchFolder(), 'table.txt');
  writeFileSync(file, contents);
  const table = readTable(file, {
    expected: 'a header',
    isHeader: (keys) => keys.includes('name'),
  });
  const [name, size] = [
    table.requiredColumn(/^name$/, 'Name'),
    table.requiredColumn(/^size$/, 'Size'),
  ];
  return Array.from(table.rows(), (row) => [
    table.text(row, name),
    table.number(row, size, 'a size'),
  ]);
}

const PLAIN = 'Name,Size\nRé 1,1234.5\nb,-0.25\n';

test.each<[string, string | Buffer]>([
  ['commas', PLAIN],
  ['a byte-order mark and CRLF', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(PLAIN, 'utf16le').swap16()],
  ['a Windows code page', Buffer.from(PLAIN, 'latin1')],
  ['semicolons and decimal commas', 'NAME;SIZE;\nRé 1;1.234,5;\n;;\nb;−0,25;'],
  [
    'a title, quotes and thousands',
    'Our array, 2027\n\n"Name","Size (m)"\n"Ré 1","1,234.5"\n# gone\nb,-2.5E-1',
  ],
  ['tabs mixed with spaces', '# name\t\tsize [m]\nRé 1\t   1234.5\nb \t\t-.25'],
  ['spaces', 'size [m]  name\n1234.5 "Ré 1"\n\n  -0.25 b'],
])('a table reads the same with %s', (_, contents) => {
  expect(read(contents)).toEqual([
    ['Ré 1', 1234.5],
    ['b', -0.25],
  ]);
});

test.each([
  [
    'name;size\na;1,234',
    'line 2, column "size": the comma in "1,234" could mark decimals or thousands',
  ],
  [
    'name;size\na;1,5\nb;2.5',
    'line 3, column "size": expected a size, found "2.5". Other numbers here mark',
  ],
  ['name,size\na,1,5', 'line 2: expected 2 values (name, size), found 3'],
  ['name\tsize\n3C 273\t', 'line 2, column "size": expected a size, found nothing'],
  [
    Buffer.from('name,size\n\xd1\xe0\xf2,1', 'latin1'),
    'line 2: expected UTF-8, UTF-16 or Windows-1252',
  ],
  ['name,size\na,', 'line 2, column "size": expected a size, found nothing'],
  ['\n1 2', 'line 2: expected a header, found "1 2"'],
  ['name\0\0\0', 'expected text, found binary data'],
])('%j is refused with its cause', (contents, message) => {
  expect(() => read(contents)).toThrow(message);
});
