import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { stageOutput } from '../../formats/files/staging.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { identify } from './fingerprint.ts';
import { safeFileName } from './folder.ts';
import { Project } from './project.ts';

function opened(folder: string) {
  const project = Project.openOrCreate(folder);
  onTestFinished(() => project.close());
  return project;
}

async function link(project: Project, paths: string[]) {
  const parts = [];
  for (const path of paths) {
    fs.mkdirSync(dirname(path), { recursive: true });
    if (!fs.existsSync(path)) fs.writeFileSync(path, `content of ${basename(path)}`);
    parts.push({ path, ...(await identify(path)) });
  }
  return project.files.link({ summary: null, remarks: [], findings: [], parts });
}

const whereabouts = async (project: Project) =>
  (await project.files.list()).map(({ paths, state }) => [state, ...paths]);

test('a moved project finds its own files, those that stayed and those that came along', async () => {
  const root = scratchFolder();
  const project = opened(join(root, 'a', 'project'));
  for (const path of ['a/project/products/own', 'stayed', 'a/along'])
    await link(project, [join(root, path)]);
  project.close();
  fs.cpSync(join(root, 'a'), join(root, 'deep', 'b'), { recursive: true });
  fs.rmSync(join(root, 'a'), { recursive: true });
  const moved = opened(join(root, 'deep', 'b', 'project'));
  const others = [
    ['ready', join(root, 'stayed')],
    ['ready', join(root, 'deep/b/along')],
  ];
  expect(await whereabouts(moved)).toEqual([
    ['ready', join(moved.folder, 'products/own')],
    ...others,
  ]);

  moved.close();
  fs.renameSync(moved.folder, join(root, 'alone'));
  expect((await whereabouts(opened(join(root, 'alone')))).slice(1)).toEqual(others);
});

test('a copied project uses its own copy of a product', async () => {
  const root = scratchFolder();
  const project = opened(join(root, 'first'));
  const product = join(project.folder, 'products', 'x');
  await link(project, [product]);
  project.runs.begin(
    { task: 'info', parameters: {} },
    { inputs: [{ path: product }], outputs: [] },
  );
  project.close();
  fs.cpSync(project.folder, join(root, 'second'), { recursive: true });
  const copy = opened(join(root, 'second'));
  expect(await whereabouts(copy)).toEqual([['ready', join(root, 'second/products/x')]]);
  expect(copy.runs.list()[0].inputs).toEqual([join(root, 'second/products/x')]);
});

test('an entry is changed or missing as soon as any of its files is', async () => {
  const root = scratchFolder();
  const project = opened(join(root, 'project'));
  const paths = [join(root, 'one'), join(root, 'two')];
  const id = await link(project, paths);
  const state = async () => (await project.files.get(id)).state;
  expect(await project.files.get(id)).toMatchObject({
    name: 'one and 1 more',
    sizeBytes: 28,
    paths,
  });
  fs.utimesSync(paths[1], 1, 1);
  expect(await state()).toBe('ready');
  fs.writeFileSync(paths[1], 'CONTENT OF TWO');
  expect(await state()).toBe('changed');
  fs.rmSync(paths[0]);
  expect(await state()).toBe('missing');
});

test('the same paths are one entry, and the id of a removed entry is not used again', async () => {
  const root = scratchFolder();
  const project = opened(join(root, 'project'));
  const [one, two] = [join(root, 'one'), join(root, 'two')];
  const ids = [
    await link(project, [one]),
    await link(project, [one]),
    await link(project, [one, two]),
  ];
  project.files.remove(2);
  expect([...ids, await link(project, [two])]).toEqual([1, 1, 2, 3]);
});

test('a fingerprint follows its recipe, and sees both ends of a large file', async () => {
  const path = join(scratchFolder(), 'file');
  const fingerprintOf = async (bytes: Buffer) => {
    fs.writeFileSync(path, bytes);
    return (await identify(path)).fingerprint;
  };
  const small = Buffer.alloc(200_000, 'fringe');
  const recipe = createHash('sha256').update('\x00200000\x00').update(small).digest('hex');
  expect(await fingerprintOf(small)).toBe(recipe);
  const prints = new Set([await fingerprintOf(Buffer.alloc(5_000_001))]);
  for (const at of [0, 5_000_000])
    prints.add(await fingerprintOf(Buffer.alloc(5_000_001).fill(1, at, at + 1)));
  expect(prints.size).toBe(3);
});

test('runs of dead or long silent processes are interrupted and swept, and live ones left', () => {
  const root = scratchFolder();
  const first = opened(join(root, 'project'));
  const output = join(root, 'elsewhere', 'x.uvh5');
  for (let count = 0; count < 3; count++) {
    first.runs.begin(
      { task: 'simulate', parameters: {} },
      { inputs: [], outputs: [{ path: output }] },
    );
  }
  const { pid: deadPid } = spawnSync(process.execPath, ['--version']);
  const { temporary } = stageOutput(output, false);
  fs.writeFileSync(temporary, 'being written');
  fs.writeFileSync(temporary.replace(`-${process.pid}-`, `-${deadPid}-`), 'abandoned');
  new Sqlite(join(first.folder, 'project.sqlite'))
    .exec(`UPDATE runs SET process_id = ${deadPid} WHERE id = 1`)
    .exec("UPDATE runs SET host = 'far', seen_at = '2020-01-01T00:00:00Z' WHERE id = 2")
    .close();

  const states = () =>
    opened(first.folder)
      .runs.list()
      .map(({ state }) => state);
  expect(states()).toEqual(['running', 'interrupted', 'interrupted']);
  expect(fs.readdirSync(dirname(output))).toEqual([basename(temporary)]);
  first.runs.renew(2, null);
  expect(states()).toEqual(['running', 'running', 'interrupted']);
});

test('any JSON under any key is there for another connection at once', () => {
  const folder = scratchFolder();
  const [writer, reader] = [opened(folder), opened(folder)];
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), fc.json(), (key, json) => {
      writer.saveState(key, [JSON.parse(json)]);
      expect(JSON.stringify(reader.savedState())).toBe(
        JSON.stringify({ [key]: [JSON.parse(json)] }),
      );
      writer.saveState(key, null);
    }),
  );
  expect(reader.savedState()).toEqual({});
});

test('any text becomes one visible name within its folder', () => {
  const pieces = fc.array(fc.oneof(fc.constantFrom('..', '/', '\\', ' ', '\0', 'C:'), fc.string()));
  fc.assert(
    fc.property(pieces, (parts) => {
      expect(safeFileName(parts.join(''))).toMatch(/^[^./\\:\0][^/\\:\0]*$/);
    }),
  );
});
