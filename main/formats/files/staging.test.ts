import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { refuseToReplaceInputs, stageOutput, writeAtomically } from './staging.ts';

const writing = (text) => (path) => writeFileSync(path, text);

test('a file is replaced only when asked, and only by a whole one', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'out.txt');
  await writeAtomically(path, false, writing('first'));
  await expect(writeAtomically(path, false, writing('second'))).rejects.toThrow('--overwrite');
  const failing = (temporary) => {
    writeFileSync(temporary, 'half');
    throw new Error('interrupted');
  };
  await expect(writeAtomically(path, true, failing)).rejects.toThrow('interrupted');
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out.txt'], 'first']);
  await writeAtomically(path, true, writing('third'));
  expect(readFileSync(path, 'utf8')).toBe('third');
});

test('a MIRIAD folder can be overwritten, but no other folder', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'out.uv');
  const miriad = (text) => (temporary) => {
    mkdirSync(temporary);
    writeFileSync(join(temporary, 'vartable'), text);
  };
  await writeAtomically(path, false, miriad('first'));
  await writeAtomically(path, true, miriad('second'));
  expect([readdirSync(folder), readFileSync(join(path, 'vartable'), 'utf8')]).toEqual([
    ['out.uv'],
    'second',
  ]);
  expect(() => stageOutput(folder, true)).toThrow('a folder has this name');
});

test('an input is never replaced, by whatever name it is reached', () => {
  const folder = scratchFolder();
  const input = join(folder, 'night', 'in.uvh5');
  mkdirSync(join(folder, 'night'));
  writeFileSync(input, 'data');
  symlinkSync(join(folder, 'night'), join(folder, 'link'), 'junction');
  expect(() => refuseToReplaceInputs(join(folder, 'link', 'in.uvh5'), [input])).toThrow(
    'never replaced',
  );
  expect(() => refuseToReplaceInputs(join(folder, 'night'), [input])).toThrow('never replaced');
  expect(() => refuseToReplaceInputs(input, [join(folder, 'night')])).toThrow('never replaced');
  expect(() => refuseToReplaceInputs(join(folder, 'night', 'new.uvh5'), [input])).not.toThrow();
});

test("a dead process's leftovers are swept, and a live one's are kept", () => {
  const folder = scratchFolder();
  const live = basename(stageOutput(join(folder, 'a'), false).temporary);
  const deadPid = spawnSync(process.execPath, ['--version']).pid;
  for (const name of [live, live.replace(`-${process.pid}-`, `-${deadPid}-`)])
    writeFileSync(join(folder, name), '');
  stageOutput(join(folder, 'b'), false);
  expect(readdirSync(folder)).toEqual([live]);
});
