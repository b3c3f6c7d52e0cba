import { EARTH_SPIN } from '../astrometry/ephemeris.ts';
import { ARCSECOND, DEGREE } from '../constants.ts';
import { type Coverage, coverageOf, meanBaselineWeight } from './coverage.ts';
import type { Planner } from './planner.ts';
import { type Span, totalSeconds } from './spans.ts';
import { type BeamShape, type SynthesizedBeam, synthesizedBeam } from './synthesized-beam.ts';
import { longestSpacing } from './weighting.ts';

/** How well one target is observed. docs/planning.md gives the source of each formula. */
export interface Performance {
  onSourceSeconds: number;
  beam: BeamShape;
  /** Projected. */
  shortestBaselineWavelengths: number;
  longestBaselineWavelengths: number;
  largestScaleArcsec: number;
  /** The part of a point source's peak that is lost at the primary beam's half-power radius. */
  bandwidthSmearing: number;
  timeSmearing: number;
  /** Stokes I from two polarizations, in Jy a beam, with the plan's weighting. Null if unknown. */
  noiseJy: number | null;
  channelNoiseJy: number | null;
  noiseKelvin: number | null;
  /** Time on source to reach the plan's wanted noise. */
  wantedNoiseSeconds: number | null;
  confusionJy: number;
  dataBytes: number;
}

/** What `Performance` is worked out from, to be drawn. */
export interface Synthesis {
  coverage: Coverage;
  beam: SynthesizedBeam;
  performance: Performance;
}

/** A complex float, a weight and a flag, for four polarizations. */
const BYTES_PER_SAMPLE = 4 * (8 + 4 + 1);

/** 1 / σ² = 2 n Δν t η² Σ 1 / (SEFD₁ SEFD₂), for n = 2 polarizations and natural weights. */
function naturalNoise(planner: Planner, source: number, spans: Span[]): number | null {
  const { tuning, observatory } = planner;
  if (!tuning.sefds) return null;
  const samples = 4 * tuning.bandwidth * totalSeconds(spans);
  return (
    1 /
    (observatory.efficiency ?? 1) /
    Math.sqrt(samples * meanBaselineWeight(planner, source, spans))
  );
}

/** 1 − (√π / 2x) erf x: the loss when a Gaussian beam is smeared evenly along a line. */
export function smearingLoss(lengthInBeams: number): number {
  const x = Math.sqrt(Math.LN2) * lengthInBeams;
  if (x > 4) return 1 - Math.sqrt(Math.PI) / (2 * x);
  let loss = 0;
  for (let n = 1, term = x * x; n < 80; term *= (-x * x) / ++n) loss += term / (2 * n + 1);
  return loss;
}

/** Condon et al. (2012). */
const confusion = (frequency: number, beamArcsec: number): number =>
  1.2e-6 * (frequency / 3.02e9) ** -0.7 * (beamArcsec / 8) ** (10 / 3);

/** Rayleigh–Jeans, for a Gaussian beam. */
const kelvinPerJansky = (frequency: number, beamArcsec: number): number =>
  1.222e6 / ((frequency / 1e9) * beamArcsec) ** 2;

function shortestSpacing(uv: Float64Array): number {
  let least = Infinity;
  for (let at = 0; at < uv.length; at += 2)
    least = Math.min(least, uv[at] ** 2 + uv[at + 1] ** 2 || least);
  return Math.sqrt(least);
}

/** Every baseline, with the autocorrelations. */
export function dataBytesOf({ observatory, tuning }: Planner, seconds: number): number {
  const { length } = observatory.telescope.antennas;
  const rows = ((length * (length + 1)) / 2) * Math.ceil(seconds / tuning.integrationSeconds);
  return rows * tuning.channelCount * BYTES_PER_SAMPLE;
}

/** Nothing if no baseline sees the target in these spans. */
export function synthesisOf(
  planner: Planner,
  source: number,
  spans: Span[],
): Synthesis | undefined {
  const { plan, tuning } = planner;
  const coverage = coverageOf(planner, source, spans);
  const beam = synthesizedBeam(coverage, plan);
  if (!beam) return undefined;
  const { majorArcsec, minorArcsec, positionAngleDeg, noiseFactor } = beam;
  const { peakSidelobe, deepestSidelobe, rmsSidelobe } = beam;
  const { frequency, channelWidth, channelCount, integrationSeconds, beamWidth } = tuning;
  const beamArcsec = Math.sqrt(majorArcsec * minorArcsec);
  const radiusInBeams = beamWidth / 2 / (beamArcsec * ARCSECOND);
  const onSourceSeconds = totalSeconds(spans);
  const natural = naturalNoise(planner, source, spans);
  const noise = natural && natural * noiseFactor;
  const shortest = shortestSpacing(coverage.uv);
  const performance = {
    onSourceSeconds,
    beam: {
      majorArcsec,
      minorArcsec,
      positionAngleDeg,
      peakSidelobe,
      deepestSidelobe,
      rmsSidelobe,
      noiseFactor,
    },
    shortestBaselineWavelengths: shortest,
    longestBaselineWavelengths: longestSpacing(coverage.uv),
    largestScaleArcsec: Math.min(0.6 / shortest, 180 * DEGREE) / ARCSECOND,
    bandwidthSmearing: smearingLoss((radiusInBeams * channelWidth) / frequency),
    timeSmearing: smearingLoss(radiusInBeams * EARTH_SPIN * integrationSeconds),
    noiseJy: noise,
    channelNoiseJy: noise && noise * Math.sqrt(channelCount),
    noiseKelvin: noise && noise * kelvinPerJansky(frequency, beamArcsec),
    wantedNoiseSeconds:
      noise && plan.wantedNoiseJy ? onSourceSeconds * (noise / plan.wantedNoiseJy) ** 2 : null,
    confusionJy: confusion(frequency, beamArcsec),
    dataBytes: dataBytesOf(planner, onSourceSeconds),
  };
  return { coverage, beam, performance };
}
