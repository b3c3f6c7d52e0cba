import type { SkyPosition } from '../astrometry/frames.ts';
import type { Image, RestoringBeam } from '../imaging/image.ts';
import { type Pixel, pixelToSky } from '../imaging/wcs.ts';
import { type Background, backgroundOf, localBackground, type Raster } from './background.ts';
import { beamInPixels, determinantOf, ellipseOf, lessCovariance, skyMoments } from './ellipses.ts';
import { type FitErrors, fitErrors } from './fit-errors.ts';
import { type Gaussian, summitOf } from './gaussian.ts';
import { fitIslands } from './island-fits.ts';
import { findIslands, type Island, type Thresholds } from './islands.ts';

export interface FinderSettings extends Thresholds {
  negative?: boolean;
  /** The side of the boxes in which the background is measured. By default it is uniform. */
  box?: number;
}

export interface SourceFit extends Gaussian {
  ellipse: RestoringBeam;
  errors: FitErrors;
  /** These need a beam. */
  flux?: number;
  deconvolved?: RestoringBeam;
  isResolved: boolean;
}

export interface Source extends SkyPosition {
  centre: Pixel;
  /** Above the background, between pixels. */
  peak: number;
  noise: number;
  peakPixel: Pixel;
  barycentre: Pixel;
  pixelCount: number;
  /** Of its pixels, above the background. */
  sum: number;
  isBlended: boolean;
  fit?: SourceFit;
}

export interface Finding extends Background {
  /** The brightest first. */
  sources: Source[];
  /** How far the lowest pixel is below the background, over the noise. */
  deepest: number;
}

/** Of the peak. An image without noise still has rounding and gridding errors. */
const LEAST_NOISE = 2e-6;
/** A source is resolved if its area exceeds the beam's by this many errors, and by 2 %. */
const RESOLVED_SIGMA = 3;

function measureIsland(
  image: Raster,
  { pixels: places, isBlended }: Island,
): Omit<Source, 'ra' | 'dec' | 'noise'> {
  const pixelOf = (at: number): Pixel => [at % image.width, Math.floor(at / image.width)];
  const total = (weight: (at: number) => number): number =>
    places.reduce((sum, at) => sum + image.pixels[at] * weight(at), 0);
  const sum = total(() => 1);
  const { amplitude, centre } = summitOf(image, places[0]);
  return {
    centre,
    peak: amplitude,
    peakPixel: pixelOf(places[0]),
    barycentre: [total((at) => pixelOf(at)[0]) / sum, total((at) => pixelOf(at)[1]) / sum],
    pixelCount: places.length,
    sum,
    isBlended,
  };
}

function fitDescriber({ wcs, beam }: Image): (fit: Gaussian, noise: number) => SourceFit {
  const [onSky, beamMoments] = [skyMoments(wcs), beam && beamInPixels(beam, wcs)];
  return (fit, noise) => {
    const { amplitude, centre, moments } = fit;
    const ellipse = ellipseOf(onSky(moments, centre));
    const beams = Math.sqrt(determinantOf(moments) / determinantOf(beamMoments ?? moments));
    const errors = fitErrors(
      ellipse,
      onSky(beamMoments ?? moments, centre),
      Math.abs(amplitude) / noise,
    );
    const areaError = Math.hypot(errors.major / ellipse.major, errors.minor / ellipse.minor);
    return {
      ...fit,
      ellipse,
      errors,
      flux: beamMoments && amplitude * beams,
      deconvolved: beamMoments && ellipseOf(onSky(lessCovariance(moments, beamMoments), centre)),
      isResolved: Math.log(beams) > Math.max(0.02, RESOLVED_SIGMA * areaError),
    };
  };
}

/** That of the whole image, and that at each place in it. */
export function backgroundsOf(
  image: Image,
  box?: number,
): [Background, (at: number) => Background] {
  let peak = 0;
  for (const value of image.pixels)
    if (Math.abs(value) > peak && Number.isFinite(value)) peak = Math.abs(value);
  const floored = ({ level, noise }: Background): Background => ({
    level,
    noise: Math.max(noise, LEAST_NOISE * peak),
  });
  const whole = floored(backgroundOf(image.pixels));
  if (!box) return [whole, () => whole];
  const local = localBackground(image, box, whole);
  return [whole, (at) => floored(local(at % image.width, Math.floor(at / image.width)))];
}

export function findSources(
  image: Image,
  settings: FinderSettings,
  checkpoint: () => void,
): Finding {
  const [whole, backgroundAt] = backgroundsOf(image, settings.box);
  const [signal, significance] = [0, 1].map(() => ({ ...image, pixels: image.pixels.slice() }));
  let deepest = 0;
  for (let at = 0; at < image.pixels.length; at++) {
    if (at % 2 ** 20 === 0) checkpoint();
    const { level, noise } = backgroundAt(at);
    signal.pixels[at] = Number.isFinite(image.pixels[at]) ? image.pixels[at] - level : NaN;
    significance.pixels[at] = signal.pixels[at] / noise;
    if (-significance.pixels[at] > deepest) deepest = -significance.pixels[at];
  }
  let islands = findIslands(significance, settings);
  if (settings.negative) {
    significance.pixels = significance.pixels.map((value) => -value);
    islands = islands.concat(findIslands(significance, settings));
  }
  const fits = fitIslands(
    signal,
    islands,
    image.beam && beamInPixels(image.beam, image.wcs),
    checkpoint,
  );
  const [toSky, describe] = [pixelToSky(image.wcs), fitDescriber(image)];
  const sources = islands.map((island, index): Source => {
    const [measured, fit] = [measureIsland(signal, island), fits[index]];
    const { noise } = backgroundAt(island.pixels[0]);
    const { centre } = fit ?? measured;
    return { ...measured, centre, ...toSky(...centre), noise, fit: fit && describe(fit, noise) };
  });
  const onSky = sources.filter(({ dec }) => Number.isFinite(dec));
  return { ...whole, deepest, sources: onSky.sort((a, b) => Math.abs(b.peak) - Math.abs(a.peak)) };
}
