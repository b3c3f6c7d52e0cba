import { expect, test } from 'vitest';
import { readNoiseSpectrum } from '../../formats/ssins/spectrum.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { withoutFlags } from '../../science/flagging/layers.ts';
import { extendAsNeeded, extendToBoth } from '../../science/flagging/ssins/flags.ts';
import { MATCH_DEFAULTS, matchFilter } from '../../science/flagging/ssins/match-filter.ts';
import { mixtureProbabilities, rayleighScales } from '../../science/flagging/ssins/rayleigh.ts';
import {
  CORRELATIONS,
  type Correlations,
  spectrumZScores,
} from '../../science/flagging/ssins/spectrum.ts';
import { medianAndSpread } from '../../science/numerics/medians.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import { differenceNight, measureAmplitudes, measureSpectrum } from './noise-spectrum.ts';
import { inlineJob } from '../framework/inline-job.ts';

const passOver = (dataset: VisibilityDataset, correlations: Correlations = 'cross') => ({
  dataset,
  night: differenceNight(dataset.metadata, correlations),
  job: inlineJob(),
  progress: () => undefined,
});

const noise = noiseDataset({ timeCount: 60, channelCount: 64, polarizations: ['xx'] });

test.skipIf(!hasRealData).each(CORRELATIONS)("the MWA's %s spectrum is SSINS's", async (kind) => {
  const dataset = withoutFlags(openVisibilities(realData('flags', '1061312640_mix.uvfits')));
  const { spectrum } = await measureSpectrum(passOver(dataset, kind), kind);
  dataset.close();
  const theirs = readNoiseSpectrum(
    realData('flags', `1061312640_mix_${kind}_SSINS_data.h5`),
  ).spectrum;
  expect(theirs.correlations).toBe(kind);
  expect([...spectrum.counts]).toEqual([...theirs.counts]);
  theirs.amplitudes.forEach((amplitude, at) =>
    expect(spectrum.amplitudes[at] / amplitude).toBeCloseTo(1, 6),
  );
  theirs.timeJd.forEach((jd, time) => expect(spectrum.timeJd[time]).toBeCloseTo(jd, 8));
});

test('noise has unit z-scores, a Rayleigh scale of √2 and the mixture for its histogram', async () => {
  const { spectrum } = await measureSpectrum(passOver(noise), 'cross');
  expect(medianAndSpread(spectrumZScores(spectrum)).spread).toBeCloseTo(1, 1);
  const edges = Float64Array.of(0, 1, 2, 4, 20);
  const statistics = await measureAmplitudes(passOver(noise), { edges, band: [2, 4] });
  const total = statistics.histogram.reduce((sum, count) => sum + count);
  // A tenth of the samples are flagged, and each difference has two.
  expect(total / (6 * 59 * 64)).toBeCloseTo(0.81, 1);
  expect(medianAndSpread(rayleighScales(statistics)).centre).toBeCloseTo(Math.SQRT2, 1);
  mixtureProbabilities(statistics, edges).forEach((chance, bin) =>
    expect(Math.abs(statistics.histogram[bin] / total - chance)).toBeLessThan(0.015),
  );
  expect(statistics.inBand?.reduce((sum, count) => sum + count)).toBe(statistics.histogram[2]);
});

test('the match filter names a shape too faint for any one channel', async () => {
  const { spectrum } = await measureSpectrum(passOver(withoutFlags(noise)), 'cross');
  for (let channel = 20; channel < 40; channel++) spectrum.amplitudes[30 * 64 + channel] += 0.8;
  const { events } = matchFilter(spectrum, {
    ...MATCH_DEFAULTS,
    shapes: [{ name: 'TV', frequency: [152e6, 153.9e6] }],
  });
  expect(events).toMatchObject([{ shape: 'TV', time: 30, channels: [20, 40] }]);
});

test('flags on differences are extended back to integrations', () => {
  const differences = Uint8Array.of(0, 1, 1, 0, 0, 1, 0);
  expect([...extendToBoth(differences, 1)]).toEqual([0, 1, 1, 1, 0, 1, 1, 0]);
  expect([...extendAsNeeded(differences, 1, new Uint8Array(8))]).toEqual([0, 0, 1, 0, 0, 1, 1, 0]);
});
