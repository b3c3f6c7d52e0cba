import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadBeam } from '../../formats/beams/description.ts';
import { tileBeams } from '../../formats/beams/metafits.ts';
import { readMetafits } from '../../formats/mwa/metafits.ts';
import { readObsparam } from '../../formats/pyuvsim/obsparam.ts';
import { writeSimulationFiles } from '../../formats/pyuvsim/write.ts';
import { evaluateJones } from '../../science/beams/beam.ts';
import { evenAxis, ringDirections } from '../../science/beams/grids.ts';
import { InputError } from '../../science/errors.ts';
import { expectOnlyInputErrors } from '../../testing/damage.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { Runner } from '../../workbench/jobs/runner.ts';
import { simulateHere } from '../simulation/testing/run.ts';
import { summariseFile } from '../summaries/summary.ts';
import { BEAM_CASES, type BeamCase, fixturePath, runBeam, writeBeamCase } from './testing/cases.ts';

const DELAYS = '[0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 32, 3, 0, 1, 2, 3]';

test.each<[string, BeamCase]>([
  [
    'the models that pyuvsim lacks',
    {
      beams: [
        '{type: woden_gaussian, fwhm_deg: 50, reference_frequency: 1e8, azimuth_deg: 100, elevation_deg: 70}',
        '{type: eda2, height: 0.25, x_orientation: north}',
        '{type: mwa_analytic, azimuth_deg: 200, elevation_deg: 60}',
        `{type: mwa_fee, coefficients: waves.h5, delays: ${DELAYS}, freq_interp_kind: linear}`,
      ],
    },
  ],
  [
    'files with settings of their own',
    {
      beams: [
        'nested.beamfits',
        '!UVBeam {filename: grid.beamfits, za_range: [0, 100], spline_interp_opts: {kx: 1}}',
        `!UVBeam {filename: waves.h5, delays: ${DELAYS}, pixels_per_deg: 1, freq_interp_kind: nearest}`,
        BEAM_CASES['an average element with no cross-coupling'].beams[0],
      ],
      settings: 'select: {freq_range: [1e8, 1.9e8]}',
    },
  ],
])('the files written for %s give the same visibilities', async (_, beams) => {
  const original = writeBeamCase(beams);
  const { observation, inputs } = readObsparam(original);
  expect(inputs.filter((path) => path.endsWith('waves.h5'))).toHaveLength(1);
  const catalogue = inputs.find((path) => path.endsWith('.skyh5'));
  const rewritten = await simulateHere(
    writeSimulationFiles(observation, scratchFolder(), catalogue),
    'double',
  );
  expect(rewritten.warnings).toEqual([]);
  expectSameVisibilities(rewritten.dataset, (await simulateHere(original, 'double')).dataset, {
    data: 1e-12,
  });
});

test.each<[string, string, Partial<BeamCase>?]>([
  [
    'grid.beamfits covers 80 to 200 MHz, but there is a channel at 210 MHz',
    'grid.beamfits',
    { frequencies: [1e8, 2.1e8] },
  ],
  [
    'waves.h5 covers 100 to 180 MHz',
    '{type: mwa_fee, coefficients: waves.h5}',
    { frequencies: [9e7] },
  ],
  ['is known only at 140 MHz', '{filename: grid.beamfits, freq_range: [1.3e8, 1.5e8]}'],
  [
    'none of its frequencies, 80 to 200 MHz, is in the range asked for',
    '{filename: grid.beamfits, freq_range: [1, 2]}',
  ],
  ['The MWA publishes it at http', '!UVBeam {filename: lost.h5}'],
  [
    'line 5, beam_paths.0.delays: expected a value for each of 16 or 32 dipoles, found 2',
    '{type: mwa_analytic, delays: [1, 2]}',
  ],
  [
    'line 5, beam_paths.0: An MWA tile cannot point so low',
    '{type: mwa_analytic, azimuth_deg: 45, elevation_deg: 5}',
  ],
  [
    'expected 0, since beams are not smoothed',
    'grid.beamfits',
    { settings: 'spline_interp_opts: {s: 1}' },
  ],
  ['expected a value for "mwa_zfile"', '{filename: pattern.fits, mwa_model_type: aee}'],
  [
    'expected 32 × 32 × 2 values of mutual impedances',
    '{filename: pattern.fits, mwa_zfile: pattern.fits}',
  ],
])('a broken beam is refused with: %s', (message, entry, changes = {}) => {
  const read = () => readObsparam(writeBeamCase({ beams: [entry], ...changes }));
  expect(read).toThrow(InputError);
  expect(read).toThrow(message);
});

test('a field written along celestial north and east is read back along θ̂ and φ̂', async () => {
  const [plain, turned] = ['plain', 'turned'].map((name) =>
    join(scratchFolder(), `${name}.beamfits`),
  );
  const tile = { beam: fixturePath('waves.h5'), stepDeg: 10, frequency: 130e6 };
  await runBeam({ ...tile, output: plain });
  await runBeam({ ...tile, output: turned, latitudeDeg: -26.7 });
  const directions = ringDirections([0, 0.3, 1.5], evenAxis(0, 1, 6));
  const [expected, found] = [plain, turned].map((path) =>
    evaluateJones(loadBeam(path), directions, 130e6),
  );
  found.forEach((value, at) => expect(value).toBeCloseTo(expected[at], 12));
  expect(readFileSync(turned).subarray(5760, 8640)).not.toEqual(
    readFileSync(plain).subarray(5760, 8640),
  );
});

test('the pool gives the same file in a small memory, and names flags that do nothing', async () => {
  const runner = new Runner({ threads: 2, memoryBytes: 1e5 });
  onTestFinished(() => runner.close());
  const [pooled, inline] = ['pooled', 'inline'].map((name) =>
    join(scratchFolder(), `${name}.beamfits`),
  );
  const given = { beam: fixturePath('grid.beamfits'), nside: 4, diameter: 3 };
  const warnings: string[] = [];
  await runner.run('beam', { ...given, output: pooled });
  await runBeam({ ...given, output: inline }, warnings);
  expect(readFileSync(pooled).equals(readFileSync(inline))).toBe(true);
  expect(warnings[0]).toContain('--diameter has no effect');
});

test.each(['grid.beamfits', 'nested.beamfits', 'power.beamfits', 'pattern.fits'])(
  'a damaged %s gets its cause',
  (name) => {
    const beam = join(scratchFolder(), name);
    copyFileSync(fixturePath(name), beam);
    expectOnlyInputErrors(
      [beam],
      () => loadBeam({ beam, coupling: fixturePath('coupling.fits') }),
      60,
    );
  },
);

test('a beam with NaN in it is refused', () => {
  const path = join(scratchFolder(), 'nan.beamfits');
  writeFileSync(path, readFileSync(fixturePath('grid.beamfits')).fill(0xff, 5760, 5768));
  expect(() => loadBeam(path)).toThrow(/expected a beam at \d+ MHz, found NaN or infinity/);
});

test.skipIf(!hasRealData)('tiles share a beam unless they have dead dipoles of their own', () => {
  const metafits = readMetafits(realData('mwa', '1131733552.metafits'));
  const coefficients = fixturePath('waves.h5');
  expect(tileBeams(metafits, { model: 'mwa-fee', coefficients }).beams).toHaveLength(1);
  const { beams, beamOfAntenna } = tileBeams(metafits, {
    model: 'mwa-fee',
    coefficients,
    deadDipoles: true,
  });
  expect(beams.length).toBeGreaterThan(1);
  metafits.tiles.forEach(({ x, y }, place) => {
    const amplitudes = [...x.delays, ...y.delays].map((delay) => (delay === 32 ? 0 : 1));
    expect(beams[beamOfAntenna[place]]).toMatchObject({ amplitudes });
  });
});

test.skipIf(!hasRealData).each([
  [
    'NF_HERA_Dipole_small.fits',
    { format: 'beamfits', quantity: 'field', frequencyRange: [100e6, 101e6] },
  ],
  ['efield_test_nside16.beamfits', { grid: '3,072 HEALPix pixels of nside 64', channelCount: 1 }],
  ['mwa_full_EE_test.h5', { format: 'mwa-fee', frequencyRange: [119.04e6, 180.48e6] }],
  ['mwa_lna_impedance.txt', { kind: 'impedances', channelCount: 451 }],
])('info summarises %s', (name, expected) => {
  expect(summariseFile(realData('beams', name))).toMatchObject(expected);
});
