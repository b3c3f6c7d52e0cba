import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { SPEED_OF_LIGHT } from '../../science/constants.ts';
import { gather, range } from '../../science/numerics/indices.ts';
import { icrsCentre } from '../../science/simulation/observation.ts';
import { gridsOfRows } from '../../science/simulation/twin-rows.ts';
import { baselineAxis } from '../../science/visibilities/axes.ts';
import { combineVisibilities } from '../../science/visibilities/combine.ts';
import { reverseRows } from '../../science/visibilities/conjugate.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { joinVisibilities } from '../../science/visibilities/join/join.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { phaseTo } from '../../science/visibilities/phase.ts';
import { toBasis } from '../../science/visibilities/stokes.ts';
import { METRES_PER_PARSEC } from '../../science/visibilities/uvw.ts';
import { changeSamples, gatherRows, pickSamples } from '../../science/visibilities/view.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { driftScanMetadata, noiseDataset } from '../../testing/visibilities.ts';
import twin from '../twin.task.ts';
import { writeCase } from './testing/cases.ts';
import { jobHere, simulateHere } from './testing/run.ts';

const sky = `${import.meta.dirname}/fixtures/power-law.skyh5`;
const polarized = { sources: { catalog: 'power-law.skyh5' }, polarimetry: 'iau' };

async function twinOf(inputs: string[], options: object = {}) {
  const { job, warnings } = jobHere();
  const output = `${scratchFolder()}/twin.uvh5`;
  const given = twin.parameters.parse({ inputs, output, precision: 'double', ...options });
  const result = await twin.run(given, job);
  const [data, model] = [openVisibilities(inputs), openVisibilities(output)];
  onTestFinished(() => [data, model].forEach((file) => file.close()));
  return { data, model, result, warnings };
}

function saved(dataset: VisibilityDataset) {
  const path = `${scratchFolder()}/data.uvh5`;
  writeUvh5(dataset, path);
  return [path];
}

const scaled = (
  source: VisibilityDataset,
  changes: Partial<VisibilityMetadata>,
  factor: (hertz: number) => number,
) =>
  changeSamples(
    source,
    { ...source.metadata, ...changes },
    ({ data }, { channels, polarizationCount }) => {
      const hertz = gather(source.metadata.channels.frequency, channels);
      data.forEach(
        (_, at) =>
          (data[at] *= factor(hertz[Math.floor(at / 2 / polarizationCount) % hertz.length])),
      );
    },
  );

const rowsOf = (source: VisibilityDataset, start: number, end: number) =>
  pickSamples(source, { rows: range(start, end) });
const table = earthOrientation();

const SHAPES: Record<string, (source: VisibilityDataset) => VisibilityDataset> = {
  'a drift scan': (source) => source,
  'rows missing and out of order': (source) =>
    pickSamples(source, { rows: Int32Array.of(17, 2, 0, 11, 5, 12, 19) }),
  'baselines reversed at some times': (source) =>
    reverseRows(
      source,
      new Uint8Array(20).map((_, row) => Number(row % 3 === 0)),
    ),
  'descending channels and two polarizations': (source) =>
    pickSamples(source, { channels: Int32Array.of(2, 1, 0), polarizations: Int32Array.of(3, 0) }),
  'three kinds of phase centre': (source) =>
    joinVisibilities(
      [
        phaseTo(rowsOf(source, 0, 6), icrsCentre(100, -20, 'one'), table),
        rowsOf(source, 6, 13),
        phaseTo(
          rowsOf(source, 13, 20),
          { kind: 'driftscan', name: 'two', azimuth: 1, elevation: 1 },
          table,
        ),
      ],
      { names: ['a', 'b', 'c'] },
    ),
  'a near focus': (source) =>
    phaseTo(
      source,
      {
        name: 'near',
        kind: 'near_field',
        frame: 'icrs',
        ra: 2,
        dec: -0.4,
        distanceParsec: 1e4 / METRES_PER_PARSEC,
      },
      table,
    ),
  'pseudo-Stokes': (source) => toBasis(source, 'stokes'),
  'circular correlations': (source) => toBasis(source, 'circular'),
  'I as the mean of xx and yy': (source) =>
    scaled(source, { polarizationConvention: 'avg' }, () => 2),
  'kelvin steradians': (source) =>
    scaled(
      source,
      { units: 'K str' },
      (hertz) => (1e-26 * (SPEED_OF_LIGHT / hertz) ** 2) / (2 * 1.380649e-23),
    ),
};

test.each(Object.keys(SHAPES))(
  'the twin of a simulation with %s is that simulation',
  async (name) => {
    const { dataset } = await simulateHere(writeCase(polarized), 'double');
    const { data, model } = await twinOf(saved(SHAPES[name](dataset)), {
      sky,
      beam: 'short-dipole',
    });
    expectSameVisibilities(model, data, { data: 1e-8 });
  },
);

test.each(['grid', 'nested'])('a twin takes its beam from %s.beamfits', async (name) => {
  const beam = `${import.meta.dirname}/../beams/fixtures/${name}.beamfits`;
  const freq = { freq_array: [110e6, 125e6], channel_width: 1e5 };
  const obsparam = writeCase({ ...polarized, freq, beams: [`!UVBeam { filename: ${beam} }`] });
  const { dataset } = await simulateHere(obsparam, 'double');
  const { data, model, result } = await twinOf(saved(dataset), { sky, beam });
  expect(result.beam).toBe(`${name}.beamfits`);
  expectSameVisibilities(model, data, { data: 1e-8 });
});

test('dishes take their diameter, mount and feeds from the data', async () => {
  const obsparam = writeCase({
    ...polarized,
    beams: ['{ type: airy, diameter: 3, feed_angle: [0.3, 1.8707963267949] }'],
    telescope: {
      array_layout: 'layout.csv',
      telescope_config_name: 'telescope.yaml',
      antenna_diameters: 3,
    },
    tracking: { ra_deg: 130, dec_deg: -10 },
  });
  const { dataset } = await simulateHere(obsparam, 'double');
  const { data, model, result, warnings } = await twinOf(saved(dataset), { sky });
  expect([result.beam, result.mount, warnings]).toEqual(['airy, 3 m', 'alt-az', []]);
  expectSameVisibilities(model, data, { data: 1e-8 });
});

test('flags and counts are copied on request, and uncalibrated data can lose their twin', async () => {
  const noise = noiseDataset();
  const raw = scaled(noise, { units: 'uncalib', polarizationConvention: undefined }, () => 1);
  const { data, model } = await twinOf(saved(raw), { keepFlags: true });
  const { flags, sampleCounts } = noise.read();
  expect(combineVisibilities(data, model, 'difference').read()).toMatchObject({
    flags,
    sampleCounts,
  });
  expect(model.metadata.units).toBe('Jy');
});

test('any rows, repeats included, fall on grids once each, with at most half wasted', () => {
  const whole = driftScanMetadata({ timeCount: 6 });
  fc.assert(
    fc.property(fc.array(fc.nat(59), { minLength: 1, maxLength: 80 }), (picked) => {
      const rows = gatherRows(whole.rows, Int32Array.from(picked));
      const found: number[][] = [];
      for (const { timeJd, baselines, rowCells = [], rowNumbers = [] } of gridsOfRows({
        ...whole,
        rows,
      })) {
        expect(new Set(rowCells).size).toBe(rowCells.length);
        expect(timeJd.length * baselines.length).toBeLessThanOrEqual(2 * rowCells.length);
        rowCells.forEach((cell, place) => {
          found[rowNumbers[place]] = [
            timeJd[Math.floor(cell / baselines.length)],
            ...baselines[cell % baselines.length],
          ];
        });
      }
      expect(found).toEqual(
        picked.map((_, row) => [rows.timeJd[row], rows.antenna1[row], rows.antenna2[row]]),
      );
    }),
  );
});

/** The mean of exp(i (φ data − sign · φ twin)), whose length is taken for each sample that a gain may turn. */
function coherence(
  { data, model }: Awaited<ReturnType<typeof twinOf>>,
  sign: number,
  hasGains: boolean,
) {
  const [ours, theirs] = [data.read(), model.read()];
  const { rows, polarizations } = data.metadata;
  const { ofRow } = baselineAxis(rows);
  const perRow = ours.channelCount * ours.polarizationCount;
  const sums = new Map<number, number[]>();
  let count = 0;
  const heedsFlags = ours.flags.includes(0);
  ours.flags.forEach((flag, at) => {
    if (flag && heedsFlags) return;
    const [row, name] = [Math.floor(at / perRow), polarizations[at % polarizations.length]];
    if (rows.antenna1[row] === rows.antenna2[row] || name[0] !== name[1]) return;
    const phase =
      Math.atan2(ours.data[2 * at + 1], ours.data[2 * at]) -
      sign * Math.atan2(theirs.data[2 * at + 1], theirs.data[2 * at]);
    const key = hasGains ? ofRow[row] * perRow + (at % perRow) : 0;
    const [real, imaginary] = sums.get(key) ?? [0, 0];
    sums.set(key, [real + Math.cos(phase), imaginary + Math.sin(phase)]);
    count++;
  });
  return [...sums.values()].reduce((total, sum) => total + Math.hypot(...sum), 0) / count;
}

test.skipIf(!hasRealData)(
  "real HERA fringes turn with their twin's, and not against them",
  async () => {
    const names = ['60288', '61034'].map(
      (time) => `zen.2458042.${time}.HH.uvRXLS.uvh5_downselected`,
    );
    const pair = await twinOf(names.map((name) => realData('hera-abscal', name)));
    expect(coherence(pair, 1, true)).toBeGreaterThan(1.5 * coherence(pair, -1, true));
  },
);

test.skipIf(!hasRealData)(
  "calibrated MWA data have their twin's phases, and not their opposites",
  async () => {
    const pair = await twinOf([realData('uvfits', '1133866760.uvfits')]);
    expect(coherence(pair, 1, false)).toBeGreaterThan(0.2);
    expect(coherence(pair, -1, false)).toBeLessThan(0.02);
  },
);
