import type { FileProbe } from '../../formats/files/access.ts';
import { isFitsImage, withFitsImage } from '../../formats/fits-image/read.ts';
import { IMAGE_ORIGIN } from '../../formats/fits-image/write.ts';
import { readComponents } from '../../formats/sky-formats.ts';
import { isoFromJd } from '../../science/astrometry/time.ts';
import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import type { ImageHeader, RestoringBeam } from '../../science/imaging/image.ts';
import { pixelArea, pixelToSky } from '../../science/imaging/wcs.ts';
import { extent } from '../../science/numerics/indices.ts';
import { counted, formatFrequency, labelled, span } from '../framework/wording.ts';
import { reportSky, type SkySummary, summariseSky } from './sky.ts';

export interface BeamDescription {
  majorArcsec: number;
  minorArcsec: number;
  positionAngleDeg: number;
}

export interface ImageDescription {
  width: number;
  height: number;
  cellArcsec: number;
  projection: string;
  frame: string;
  /** ICRS, of the middle pixel. */
  raDeg: number;
  decDeg: number;
  unit: string;
  channelCount: number;
  frequencyRangeHz: [number, number];
  polarizations: string[];
  timeCount: number;
  start?: string;
  /** The first plane's. */
  beam?: BeamDescription;
  telescope?: string;
  object?: string;
}

/** A map that serves as a sky model is a `sky`, and is described as an image too. */
export type ImageSummary = (SkySummary | { kind: 'image'; format: 'fits-image' }) & {
  image: ImageDescription;
};

export const describeBeam = ({ major, minor, positionAngle }: RestoringBeam): BeamDescription => ({
  majorArcsec: major / ARCSECOND,
  minorArcsec: minor / ARCSECOND,
  positionAngleDeg: positionAngle / DEGREE,
});

export function describeImage(header: ImageHeader): ImageDescription {
  const { width, height, wcs, unit, polarizations, timesJd, beams, telescope, object } = header;
  const { ra, dec } = pixelToSky(wcs)(width >> 1, height >> 1);
  return {
    width,
    height,
    cellArcsec: Math.sqrt(pixelArea(wcs)) / ARCSECOND,
    projection: wcs.projection,
    frame: wcs.frame.frame,
    raDeg: ra / DEGREE,
    decDeg: dec / DEGREE,
    unit,
    channelCount: header.frequencies.length,
    frequencyRangeHz: extent(header.frequencies),
    polarizations,
    timeCount: timesJd.length,
    start: timesJd[0] ? isoFromJd(timesJd[0]) : undefined,
    beam: beams.map(describeBeam).at(0),
    telescope,
    object,
  };
}

function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Nothing, unless the file is a FITS image of the sky. Of our own, only models count as skies. */
export function summariseImage(probe: FileProbe, warn?: Warn): ImageSummary | undefined {
  if (!isFitsImage(probe)) return undefined;
  const header = withFitsImage(probe.path, (image) => image.header);
  const isMap = header.origin === IMAGE_ORIGIN && header.unit !== 'Jy/pixel';
  const sky = isMap
    ? undefined
    : unlessRefused(() => summariseSky('fits-image', readComponents(probe.path, warn)));
  return { ...(sky ?? { kind: 'image', format: 'fits-image' }), image: describeImage(header) };
}

const brief = (value: number): number => Number(value.toPrecision(4));

const formatBeam = (beam: BeamDescription): string =>
  `${brief(beam.majorArcsec)}″ × ${brief(beam.minorArcsec)}″ at ${beam.positionAngleDeg.toFixed(1)}°`;

export function imageLines(image: ImageDescription): [string, string][] {
  const { frequencyRangeHz: band, beam, start } = image;
  const lines: [string, string | undefined][] = [
    ['Telescope', image.telescope],
    ['Object', image.object],
    ['Pixels', `${image.width} × ${image.height} of ${brief(image.cellArcsec)}″`],
    ['Centre', `${image.raDeg.toFixed(6)}°, ${image.decDeg.toFixed(6)}° (ICRS)`],
    ['Projection', `${image.projection}, ${image.frame.toUpperCase()}`],
    ['Unit', image.unit],
    ['Channels', band[1] ? `${image.channelCount}, at ${span(band, formatFrequency)}` : undefined],
    ['Polarizations', image.polarizations.join(', ')],
    ['Times', start && `${counted(image.timeCount, 'snapshot')} from ${start}`],
    ['Beam', beam && formatBeam(beam)],
  ];
  return lines.filter((line): line is [string, string] => Boolean(line[1]));
}

export function reportImage(summary: ImageSummary): string {
  const lines = imageLines(summary.image);
  if (summary.kind === 'image') return labelled([['Format', summary.format], ...lines]);
  return `${reportSky(summary)}\n\n${labelled(lines)}`;
}
