import type synthesisView from '../../../../main/workbench/views/plan-synthesis.view.ts';
import type { Fact } from '../../../controls/fact.ts';
import { DEGREE, formatAngularSize } from '../../../notation/angles.ts';
import { counted, significant, withMinus } from '../../../notation/numbers.ts';
import { bytes, flux, frequency, spacing } from '../../../notation/quantities.ts';
import { formatLength } from '../clock.ts';

export type Synthesis = Awaited<ReturnType<typeof synthesisView.compute>>;

const size = (arcsec: number): string => formatAngularSize((arcsec / 3600) * DEGREE);
const percent = (fraction: number): string =>
  withMinus(`${(Math.round(1000 * fraction) / 10).toFixed(1)}\u00a0%`);
const perBeam = (janskys: number | null): string =>
  janskys === null ? 'Needs an SEFD' : `${flux.format(janskys, 3)}/beam`;

/** The same labels for every plan, so that two can be read side by side. */
export function figuresOf({ telescope, antennaNames, tuning, performance }: Synthesis): Fact[] {
  const { beam, noiseKelvin, wantedNoiseSeconds, confusionJy } = performance;
  const baselines = [
    performance.shortestBaselineWavelengths,
    performance.longestBaselineWavelengths,
  ];
  return [
    ['Beam', `${size(beam.majorArcsec)} × ${size(beam.minorArcsec)}`],
    ['Noise', perBeam(performance.noiseJy)],
    ['On source', formatLength(performance.onSourceSeconds)],
    ['To the wanted noise', wantedNoiseSeconds ? formatLength(wantedNoiseSeconds) : undefined],
    ['Confusion', confusionJy < 1e-9 ? 'Negligible' : perBeam(confusionJy)],
    ['Field of view', formatAngularSize(tuning.beamWidth)],
    ['Largest scale', size(performance.largestScaleArcsec)],
    ['Data', bytes.format(performance.dataBytes, 3)],
    ['Sidelobes', `${percent(beam.deepestSidelobe)} to ${percent(beam.peakSidelobe)}`],
    ['Beam angle', `${significant(Math.round(beam.positionAngleDeg))}°`],
    ['Channel noise', perBeam(performance.channelNoiseJy)],
    ['Brightness noise', noiseKelvin ? `${significant(noiseKelvin, 3)} K` : undefined],
    ['Over natural noise', `× ${beam.noiseFactor.toFixed(2)}`],
    ['Bandwidth smearing', percent(performance.bandwidthSmearing)],
    ['Time smearing', percent(performance.timeSmearing)],
    ['Baselines', baselines.map((length) => spacing.format(length, 3)).join(' to ')],
    ['Frequency', frequency.format(tuning.frequency, 5)],
    ['Bandwidth', frequency.format(tuning.bandwidth, 4)],
    ['Telescope', telescope],
    ['Using', counted(antennaNames.length, 'antenna')],
  ];
}
