import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readLayout } from '../formats/pyuvsim/layout.ts';
import { scratchFolder } from '../testing/folders.ts';
import { inlineJob } from './framework/inline-job.ts';
import task from './layout.task.ts';

const layout = async (given: object) =>
  task.run(task.parameters.parse(given), inlineJob({ output: (path) => path }));

test('a hexagon of side 4 has 37 antennas and is six spacings across', async () => {
  expect(
    await layout({ source: 'hexagon', side: 4, spacing: 10, site: '-30.7,21.4' }),
  ).toMatchObject({
    antennaCount: 37,
    baselineCount: 666,
    shortestBaselineM: expect.closeTo(10, 9),
    longestBaselineM: expect.closeTo(60, 9),
  });
});

test('at latitude and longitude zero, east is ITRF y and x is the radius of the equator', async () => {
  const [csv, cfg, pyuvsim] = ['a.csv', 'a.cfg', 'b.csv'].map((name) =>
    join(scratchFolder(), name),
  );
  const pair = { source: 'grid', columns: 2, rows: 1, spacing: 20, site: '0,0' };
  await layout({ ...pair, output: csv });
  await layout({ ...pair, output: cfg });
  await layout({ source: cfg, output: pyuvsim, format: 'pyuvsim' });
  expect(readFileSync(csv, 'utf8')).toContain(
    '\nA1,1,6378137.000000,10.000000,0.000000,14,alt-az\n',
  );
  expect(readFileSync(cfg, 'utf8')).toContain('\n6378137.000000 10.000000 0.000000 14 A1\n');
  expect(readLayout(pyuvsim)[1].eastNorthUp[0]).toBeCloseTo(10, 5);
});

test('names that a spreadsheet would run stay text', async () => {
  const [source, output] = ['in.csv', 'out.csv'].map((name) => join(scratchFolder(), name));
  writeFileSync(source, '# observatory=x,=1+1\nname,E,N,U\n=1+1,0,0,0\n"a,@b",10,0,0\n');
  await layout({ source, output, site: 'hera' });
  expect(readFileSync(output, 'utf8')).not.toMatch(/(^|,)[=@]/m);
  expect((await layout({ source: output })).antennaCount).toBe(2);
});

test.each([
  [{ source: 'y' }, 'with --site'],
  [{ source: 'y', site: '95,0' }, '--site: expected a known telescope'],
  [{ source: 'nowhere' }, 'Expected a file or one of hera'],
])('%j is refused', async (given, message) => {
  await expect(layout(given)).rejects.toThrow(message);
});
