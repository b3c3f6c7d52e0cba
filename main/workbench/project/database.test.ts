import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { openDatabase } from './database.ts';
import { Project } from './project.ts';
import { MIGRATIONS } from './schema.ts';

const newFile = () => join(scratchFolder(), 'project.sqlite');

test('a new database has a write-ahead log, foreign keys and the latest version', () => {
  const database = openDatabase(newFile());
  expect(database.pragma('journal_mode', { simple: true })).toBe('wal');
  expect(database.pragma('user_version', { simple: true })).toBe(MIGRATIONS.length);
  expect(() => database.exec("INSERT INTO run_log VALUES (1, 7, '', 'info', '')")).toThrow(
    /FOREIGN KEY/,
  );
  database.close();
});

test('the empty file of a process killed while creating a project becomes one', () => {
  const file = newFile();
  writeFileSync(file, '');
  const database = openDatabase(file);
  expect(database.prepare('SELECT count(*) FROM runs').pluck().get()).toBe(0);
  database.close();
});

test('a project from a newer version is refused untouched', () => {
  const file = newFile();
  openDatabase(file).exec('PRAGMA user_version = 99').close();
  const before = readFileSync(file);
  expect(() => openDatabase(file)).toThrow(/newer Fringeworks.*version 99.*Update/);
  expect(readFileSync(file).equals(before)).toBe(true);
  expect(readdirSync(join(file, '..'))).toEqual(['project.sqlite']);
});

test('so is one whose newer version is only in the log of a killed process', () => {
  const [live, killed] = [newFile(), newFile()];
  const database = openDatabase(live).exec('PRAGMA user_version = 99');
  for (const ending of ['', '-wal']) copyFileSync(live + ending, killed + ending);
  database.close();
  const contents = () => Buffer.concat([readFileSync(killed), readFileSync(`${killed}-wal`)]);
  const before = contents();
  expect(() => openDatabase(killed)).toThrow(/newer Fringeworks/);
  expect(contents().equals(before)).toBe(true);
});

test("another program's database is refused untouched", () => {
  const file = newFile();
  new Sqlite(file).exec('CREATE TABLE books (title)').close();
  const before = readFileSync(file);
  expect(() => openDatabase(file)).toThrow(/found another program's database/);
  expect(readFileSync(file).equals(before)).toBe(true);
});

test.each([
  ['overwritten with text', () => Buffer.from('notes '.repeat(500)), /not a database/],
  ['cut short', (bytes: Buffer) => bytes.subarray(0, 9000), /damaged/],
  ['scribbled on', (bytes: Buffer) => bytes.fill(0xab, 8192, 20_000), /damaged/],
])('a database that was %s is explained', (_, damage, message) => {
  const file = newFile();
  openDatabase(file).close();
  writeFileSync(file, damage(readFileSync(file)));
  expect(() => openDatabase(file)).toThrow(message);
  expect(() => openDatabase(file)).toThrow(file);
});

test('what is not a project is explained and left as it is', () => {
  const root = scratchFolder();
  mkdirSync(join(root, 'photos'));
  writeFileSync(join(root, 'note.txt'), 'x');
  expect(() => Project.open(join(root, 'photos'))).toThrow(/found a folder without one/);
  expect(() => Project.openOrCreate(join(root, 'note.txt'))).toThrow(/found a file/);
  expect(() => Project.open(join(root, 'absent'))).toThrow(/no such file or folder/);
  expect(readdirSync(root, { recursive: true }).sort()).toEqual(['note.txt', 'photos']);
});
