import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { optimise } from './inference.ts';
import * as vlbi from './vlbi.ts';

const fromRoot = (path: string) => join(import.meta.dirname, '../../..', path);

test("the manual's example recovers its Gaussian", async () => {
  const example = /```ts\n(.*?)```/s.exec(readFileSync(fromRoot('docs/vlbi.md'), 'utf8'))![1];
  const cwd = scratchFolder();
  const observation = vlbi.readObservation(fromRoot('main/tasks/vlbi/fixtures/polarized.txt'));
  await vlbi.writeObservation(observation, join(cwd, 'm87.uvfits'));
  writeFileSync(
    join(cwd, 'example.mts'),
    example.replace(
      /fringeworks\/(\w+)/g,
      (_, name: string) => new URL(`${name}.ts`, import.meta.url).href,
    ),
  );
  const printed = execFileSync(process.execPath, ['example.mts'], {
    cwd,
    encoding: 'utf8',
    env: { NO_COLOR: '1' },
  });
  const [fwhm, reducedChi2] = printed.split(' ').map(Number);
  expect(Math.abs(fwhm - 20)).toBeLessThan(1);
  expect(reducedChi2).toBeLessThan(4);
  expect(vlbi.readFitModel(join(cwd, 'gaussian.yaml')).sky).toEqual([
    { kind: 'gaussian', fields: { fwhm: 'fwhmUas' } },
  ]);
}, 30_000);

test.skipIf(!hasRealData).each(['096', '101'])(
  "on day %s, M87's ring is 42 ± 3 µas across and brighter in the south",
  (day) => {
    const fit = vlbi.bindFitModel(
      vlbi.readFitModel(fromRoot('assets/examples/m87-ring.yaml')),
      vlbi.readObservation(realData('vlbi', `SR1_M87_2017_${day}_lo_hops_netcal_StokesI.uvfits`)),
    );
    const [best] = optimise(fit.posterior, { starts: 12, maxIterations: 150 });
    const theta = new Float64Array(fit.posterior.prior.size);
    fit.posterior.prior.fromFlat(best.x, theta);
    expect(Math.abs(fit.derived(theta).peakDiameterUas - 42)).toBeLessThan(3);
    const [pixels] = fit.image(theta).stokes;
    const [south, north] = [
      pixels.subarray(0, pixels.length / 2),
      pixels.subarray(pixels.length / 2),
    ].map((half) => half.reduce((sum, flux) => sum + flux));
    expect(south).toBeGreaterThan(north);
  },
);
