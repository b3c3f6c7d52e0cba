import { DEGREE } from '../../constants.ts';
import { edgeMisfit } from '../../filtering/band-edges.ts';
import {
  centred,
  gatherSeries,
  multiplyBy,
  reciprocals,
  scatterSeries,
  type Series,
  seriesCount,
  someSeries,
  tone,
} from '../../filtering/series.ts';
import { cleanModellers, type CleanSettings } from '../../filtering/smooth-part.ts';
import type { Indices } from '../../numerics/indices.ts';
import { median } from '../../numerics/medians.ts';
import { strongestDelay } from './delay-search.ts';
import { type Echo, echoFactor } from './echo-fit.ts';
import { gaussianSmoother } from './gaussian.ts';
import { meanSpectrum, signReversals } from './mean-spectrum.ts';
import { type PlaneScales, smoothPlane } from './plane.ts';
import { echoesInAutocorrelation, echoesInGains, type EchoSearch } from './reflections.ts';

/** A scale of zero leaves that axis alone. */
export interface SmoothingSettings extends CleanSettings, PlaneScales {
  method: 'clean' | 'dpss';
  echoSearch?: EchoSearch;
}

interface Reflection {
  delayNs: number;
  amplitude: number;
  /** At `frequency`, the middle of its spectral window, in Hz. */
  phaseDeg: number;
  frequency: number;
  source: 'gains' | 'autocorrelations';
}

export interface FeedReport {
  /** The delay of the first spectral window with gains. */
  delayNs: number | null;
  /** The rms of what smoothing changed, over the rms of the gains. */
  change: number | null;
  /** CLEAN's misfit at an end of the band, over the gains' rms, where it stands out: the median over time. */
  edgeMisfit: number;
  signReversals: number;
  /** Spectra that did not converge, and those flagged for having too few channels. */
  unconvergedCount: number;
  sparseCount: number;
  reflections: Reflection[];
}

const SPECTRA_PER_BATCH = 64;

/** One spectral window over one stretch of time, [time][channel]. */
export interface Patch {
  spectra: Series;
  seconds: Float64Array;
  wanted: Indices;
  frequencies: Float64Array;
  autocorrelation?: Series;
  ripple?: Float64Array;
}

function reflectionOf({ real, imaginary, delay }: Echo, patch: Patch): Reflection {
  return {
    delayNs: 1e9 * delay,
    amplitude: Math.hypot(real, imaginary),
    phaseDeg: Math.atan2(imaginary, real) / DEGREE,
    frequency: patch.frequencies[0] - centred(patch.frequencies)[0],
    source: patch.autocorrelation ? 'autocorrelations' : 'gains',
  };
}

/**
 * What is too sharp to survive smoothing, the delay and the echoes: the factor to divide out, and
 * the one to put back. They differ where the autocorrelation has echoes that the gains lack.
 */
function sharpFactors(
  patch: Patch,
  search: EchoSearch | undefined,
  report: FeedReport,
): { found: Float64Array; kept: Float64Array } {
  const { frequencies, autocorrelation } = patch;
  const mean = meanSpectrum(patch.spectra);
  const { echoes, areInGains } =
    search && autocorrelation
      ? echoesInAutocorrelation(autocorrelation, mean, frequencies, search)
      : { echoes: search ? echoesInGains(mean, frequencies, search) : [], areInGains: true };
  report.reflections.push(...echoes.map((echo) => reflectionOf(echo, patch)));
  const [found, kept] = [areInGains ? echoes : [], echoes].map((some) =>
    echoFactor(some, frequencies),
  );
  const delay = strongestDelay(multiplyBy(mean.values, reciprocals(found)), frequencies);
  report.delayNs ??= 1e9 * delay;
  const slope = tone(centred(frequencies), delay);
  return { found: multiplyBy(found, slope), kept: multiplyBy(kept, slope) };
}

/** A Gaussian in time, and then the CLEAN components of each spectrum. */
function smoothInTurn(
  patch: Patch,
  settings: SmoothingSettings,
  report: FeedReport,
  checkpoint: () => void,
): void {
  const { spectra, seconds, wanted, frequencies } = patch;
  const layout = {
    starts: wanted.map((time) => time * spectra.length),
    stride: 1,
    length: spectra.length,
  };
  const own =
    wanted.length === seconds.length
      ? { ...spectra }
      : gatherSeries(spectra.values, spectra.flags, layout);
  if (settings.timeScale > 0 && seconds.length > 1) {
    own.values = gaussianSmoother(seconds, wanted, settings.timeScale)(spectra);
  }
  const clean =
    settings.frequencyScale > 0 &&
    cleanModellers(frequencies, settings)(1 / settings.frequencyScale);
  const misfits: number[] = [];
  for (let first = 0; clean && first < wanted.length; first += SPECTRA_PER_BATCH) {
    checkpoint();
    const batch = someSeries(own, first, first + SPECTRA_PER_BATCH);
    const { model, outcomes } = clean(batch);
    outcomes.forEach((outcome, at) => {
      const spectrum = someSeries(batch, at);
      const { values, flags } = spectrum;
      if (outcome === 'unconverged') report.unconvergedCount++;
      if (outcome !== 'sparse') {
        const smooth = someSeries({ ...batch, values: model }, at).values;
        misfits.push(edgeMisfit(spectrum, smooth));
        return values.set(smooth);
      }
      report.sparseCount += Number(flags.includes(0));
      flags.fill(1);
    });
  }
  report.edgeMisfit = Math.max(report.edgeMisfit, median(misfits) || 0);
  scatterSeries(own, spectra.values, spectra.flags, layout);
}

function reverseSigns(spectra: Series, isReversed: Uint8Array): void {
  for (let time = 0; time < seriesCount(spectra); time++) {
    if (isReversed[time]) multiplyBy(someSeries(spectra, time).values, Float64Array.of(-1, 0));
  }
}

export function smoothPatch(
  patch: Patch,
  settings: SmoothingSettings,
  report: FeedReport,
  checkpoint: () => void,
): void {
  const { spectra, seconds, frequencies, wanted, ripple } = patch;
  if (ripple) multiplyBy(spectra.values, ripple);
  const isReversed = signReversals(spectra);
  report.signReversals += isReversed.filter(
    (state, time) => time > 0 && state !== isReversed[time - 1],
  ).length;
  reverseSigns(spectra, isReversed);
  const { found, kept } = sharpFactors(patch, settings.echoSearch, report);
  multiplyBy(spectra.values, reciprocals(found));
  checkpoint();
  if (settings.method === 'clean') smoothInTurn(patch, settings, report, checkpoint);
  else if (!smoothPlane(spectra, seconds, frequencies, settings))
    report.unconvergedCount += wanted.length;
  multiplyBy(spectra.values, kept);
  if (ripple) multiplyBy(spectra.values, reciprocals(ripple));
  reverseSigns(spectra, isReversed);
}
