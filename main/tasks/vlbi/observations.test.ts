import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEGREE } from '../../science/constants.ts';
import { isoFromJd } from '../../science/astrometry/time.ts';
import { dataProductOf } from '../../science/vlbi/fitting/products.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { observationWriterFor, readObservation } from './observations.ts';
import { compareClosures, type PeerClosures } from './testing/peer-closures.ts';

const fixture = (name: string) => join(import.meta.dirname, 'fixtures', name);
const APRIL_11 = 'SR1_M87_2017_101_lo_hops_netcal_StokesI';

function fileWith(text: string) {
  const path = join(scratchFolder(), 'data.txt');
  writeFileSync(path, text);
  return path;
}

test.skipIf(!hasRealData).each(['phases', 'amplitudes', 'debiased'] as const)(
  "M87's closure %s are eht-imaging's",
  (table) => {
    const peer = JSON.parse(readFileSync(fixture('closures.json'), 'utf8')) as Record<
      string,
      PeerClosures
    >;
    const name = `${APRIL_11}.uvfits`;
    const { value, sigma } = compareClosures(realData('vlbi', name), peer[name], table);
    expect(value).toBeLessThan(1e-5);
    expect(sigma).toBeLessThan(1e-5);
  },
);

test.skipIf(!hasRealData)("the EHT's table holds what its UVFITS file does, signs included", () => {
  const [table, fits] = ['csv', 'uvfits'].map(
    (extension) => readObservation(realData('vlbi', `${APRIL_11}.${extension}`)).measurements,
  );
  expect(table).toHaveLength(fits.length);
  const differences = table.map(({ u, v, intensity }, row) => {
    const other = fits[row].intensity;
    const parts = (['real', 'imaginary', 'sigma'] as const).map(
      (part) => intensity[part] - other[part],
    );
    return Math.hypot((u - fits[row].u) / 1e9, (v - fits[row].v) / 1e9, ...parts);
  });
  expect(Math.max(...differences)).toBeLessThan(1e-5);
});

test.each(['uvfits', 'uvh5', 'csv'])('coherencies survive being written as %s', (extension) => {
  const before = readObservation(fixture('polarized.txt'));
  const path = join(scratchFolder(), `copy.${extension}`);
  observationWriterFor(path)(before, path);
  const [first, second] = [before, readObservation(path)].map((one) =>
    dataProductOf(one, 'coherencies').data.filter(({ stations }) => stations.join() === 'AA,SM'),
  );
  expect(second).toHaveLength(24);
  second.forEach(({ value, sigma, uvDistance }, at) => {
    expect(Math.hypot(value - first[at].value, sigma - first[at].sigma)).toBeLessThan(1e-6);
    expect(uvDistance / first[at].uvDistance).toBeCloseTo(1, 6);
  });
});

const THEMIS = '#   source year  day   time (hr)   base ';

test('a ThemisPy visibility has its date, its (u, v) in millions, and its conjugate when reversed', () => {
  const { measurements, stations } = readObservation(
    fileWith(`${THEMIS} u (Ml)  v (Ml)  V.r (Jy)  err.r (Jy)  V.i (Jy)  err.i (Jy)
M87 2017 101 1.5 AAPV -4395.5 20 0.3 0.01 0.4 0.01
M87 2017 101 2.5 PVAA -4395.5 20 0.3 0.01 0.4 0.01`),
  );
  expect(stations.map(({ name }) => name)).toEqual(['AA', 'PV']);
  expect(isoFromJd(measurements[0].timeJd)).toBe('2017-04-11T01:30:00.000Z');
  expect(measurements[0]).toMatchObject({
    u: -4395.5e6,
    v: 2e7,
    intensity: { real: 0.3, imaginary: 0.4 },
  });
  expect(measurements[1]).toMatchObject({
    station1: 0,
    u: 4395.5e6,
    intensity: { imaginary: -0.4 },
  });
});

test("ThemisPy's crosshands keep their feed angles", () => {
  const titles = ['RR', 'LL', 'RL', 'LR'].map(
    (n) => `${n}.r (Jy) ${n}err.r (Jy) ${n}.i (Jy) ${n}err.i (Jy)`,
  );
  const [one] = readObservation(
    fileWith(`${THEMIS} u (Ml) v (Ml) fr1 (rad) fr2 (rad) ${titles.join(' ')}
M87 2017 101 1.5 AAPV 1 2 0.1 0.2 ${[1, 2, 3, 4].map((real) => `${real} 0.1 0 0.1`).join(' ')}`),
  ).measurements;
  expect(one.coherency?.map(({ real }) => real)).toEqual([1, 3, 4, 2]);
  expect(one).toMatchObject({ feedAngles: [0.1, 0.2], intensity: { real: 1.5 } });
});

test("ThemisPy's amplitudes and closure phases join, and each serves its own product", () => {
  const observation = readObservation([
    fileWith(`${THEMIS} u (Ml) v (Ml) VA (Jy) err (Jy)\nM87 2017 101 1.5 AAPV 1 2 0.7 0.01`),
    fileWith(`${THEMIS} u1 (Ml) v1 (Ml) u2 (Ml) v2 (Ml) CP (deg) err (deg)
M87 2017 101 1.5 AAPVLM 1 2 3 4 40 5
M87 2017 101 1.5 AALMPV 4 6 -3 -4 -41 6`),
  ]);
  expect(dataProductOf(observation, 'amplitudes').data).toMatchObject([
    { value: 0.7, sigma: 0.01 },
  ]);
  expect(dataProductOf(observation, 'visibilities').data).toEqual([]);
  const phases = dataProductOf(observation, 'closurePhases').data.map(
    ({ stations, value, sigma }) =>
      [stations.join('-'), ...[value, sigma].map((angle) => (angle / DEGREE).toFixed(6))].join(),
  );
  expect(phases).toEqual(['AA-PV-LM,40.000000,5.000000', 'AA-PV-LM,41.000000,6.000000']);
});

const EHT = `#SRC:M87,DATE(MJD):57854,FREQ:227.0707GHz
#time(UTC),T1,T2,U(lambda),V(lambda),Iamp(Jy),Iphase(d),Isigma(Jy)
0.5,AA,PV,-4395897344.0,-4509549056.0,0.155,176.6,0.0038`;

test.each([
  ['0.0038', '0', /line 3, column "Isigma": expected a noise above zero, found "0"/],
  ['176.6', '17x', /line 3, column "Iphase": expected a phase, found "17x"/],
  ['DATE(MJD):57854,', '', /line 1: expected a note such as "# MJD: 57854"/],
  ['U(lambda)', 'U(m)', /line 2, column "U": expected a unit among lambda/],
  [/\n0.5.*/, '', /expected unflagged cross-correlations.*found none/],
])('an EHT table with %s as "%s" is refused', (right, wrong, cause) => {
  expect(() => readObservation(fileWith(EHT.replace(right, wrong)))).toThrow(cause);
});
