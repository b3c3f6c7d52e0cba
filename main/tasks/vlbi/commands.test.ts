import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { probeFile } from '../../formats/files/access.ts';
import { scratchFolder } from '../../testing/folders.ts';
import closures from '../closures.task.ts';
import dirtyImage from '../dirty-image.task.ts';
import { inlineJob } from '../framework/inline-job.ts';
import residuals from '../residuals.task.ts';
import simulate from '../simulate-vlbi.task.ts';
import { summariseVlbi } from '../summaries/vlbi.ts';

const POLARIZED = join(import.meta.dirname, 'fixtures/polarized.txt');
const HEADER = `#SRC:M87,DATE(MJD):57854,FREQ:227GHz
#time(UTC),T1,T2,U(lambda),V(lambda),Iamp(Jy),Iphase(d),Isigma(Jy)\n`;

function fileIn(folder: string, name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

test('closures writes each loop, with its covariance, and keeps a name from being a formula', async () => {
  const folder = scratchFolder();
  const rows = [
    '=A,B,1,2,1,10',
    'C,B,3,4,1,-20',
    '=A,C,-2,-2,1,5',
    'B,D,1,1,2,0',
    'C,D,1,1,4,0',
    '=A,D,1,1,1,0',
  ];
  const input = fileIn(folder, 'in.csv', HEADER + rows.map((row) => `1,${row},0.1`).join('\n'));
  const [output, covariance] = ['out.csv', 'covariance.csv'].map((name) => join(folder, name));
  const parameters = closures.parameters.parse({ inputs: [input], output, covariance, set: 'all' });
  expect(await closures.run(parameters, inlineJob())).toMatchObject({
    closurePhaseCount: 4,
    logClosureAmplitudeCount: 3,
  });
  const table = readFileSync(output, 'utf8')
    .split('\n')
    .map((line) => line.split(','));
  expect(table[1].slice(4, 8)).toEqual([`"'=A"`, 'B', 'C', '']);
  expect(Number(table[1][8])).toBeCloseTo(10 + 20 - 5, 9);
  expect(table[1].slice(11, 17).join()).toBe('1,2,-3,-4,2,2');
  expect(Number(table[5][8])).toBeCloseTo(Math.log(4), 12);
  const shared = /^1,2,(.*)$/m.exec(readFileSync(covariance, 'utf8'))![1];
  expect(Number(shared)).toBeCloseTo((18 / Math.PI) ** 2, 9);
});

test('closures says why two stations have none', () => {
  const folder = scratchFolder();
  const inputs = [fileIn(folder, 'in.csv', `${HEADER}1,AA,PV,1,2,1,0,0.1`)];
  const parameters = closures.parameters.parse({ inputs, output: join(folder, 'out.csv') });
  expect(() => closures.run(parameters, inlineJob())).toThrow(
    /in.csv: closure phases need 3 stations.*at most 2 \(AA, PV\)/,
  );
});

test("a simulated point fits its model and no other, and is the dirty image's peak", async () => {
  const folder = scratchFolder();
  const model = fileIn(
    folder,
    'point.yaml',
    `parameters: {flux: {prior: {uniform: [0, 5000]}, unit: mJy}}
sky: {kind: point, modifiers: {kind: scale, flux: flux}}
data: {products: visibilities}`,
  );
  const data = join(folder, 'point.uvfits');
  const given = { model, data: [POLARIZED], output: data, set: ['flux=2000'], noiseless: true };
  await simulate.run(simulate.parameters.parse(given), inlineJob());
  const compare = (more: object) =>
    residuals.run(residuals.parameters.parse({ model, data: [data], ...more }), inlineJob());
  const output = join(folder, 'right');
  expect((await compare({ set: ['flux=2000'], output })).reducedChi2).toBeLessThan(1e-6);
  expect(readdirSync(output).sort()).toEqual(['best.csv', 'model.fits', 'residuals.csv']);
  expect((await compare({ values: join(output, 'best.csv') })).reducedChi2).toBeLessThan(1e-6);
  expect((await compare({})).reducedChi2).toBeGreaterThan(1000);
  const image = join(folder, 'dirty.fits');
  const dirty = await dirtyImage.run(
    dirtyImage.parameters.parse({ inputs: [data], output: image, size: 9 }),
    inlineJob(),
  );
  expect(dirty.peakJy).toBeCloseTo(2, 6);

  const fixed = fileIn(
    folder,
    'fixed.yaml',
    'sky: {kind: file, path: a.mod}\ndata: {products: visibilities}',
  );
  fileIn(folder, 'a.mod', '2.0 0 0\n');
  expect((await compare({ model: fixed })).reducedChi2).toBeLessThan(1e-6);
});

test('model files and tables are summarised', () => {
  const example = join(import.meta.dirname, '../../../assets/examples/m87-image.yaml');
  expect(summariseVlbi(probeFile(example))).toMatchObject({
    components: ['raster'],
    instrumentTerms: ['gain'],
  });
  expect(summariseVlbi(probeFile(POLARIZED))).toMatchObject({
    holds: 'coherencies',
    rowCount: 21,
    scanCount: 4,
  });
});
