import { pixelArea, type Wcs } from './wcs.ts';

export const STOKES_PARAMETERS = ['I', 'Q', 'U', 'V'] as const;
export type StokesParameter = (typeof STOKES_PARAMETERS)[number];

/** Other programs also image single correlations. */
export type ImagePolarization =
  StokesParameter | 'RR' | 'LL' | 'RL' | 'LR' | 'XX' | 'YY' | 'XY' | 'YX';

/** An elliptical Gaussian, in radians. */
export interface RestoringBeam {
  /** Full widths at half maximum. */
  major: number;
  minor: number;
  /** Of the major axis, from north through east. */
  positionAngle: number;
}

/** Everything about an image or a cube except its pixels. It is plain, cloneable data. */
export interface ImageHeader {
  width: number;
  height: number;
  wcs: Wcs;
  /** As the file has it, such as `Jy/beam` or `JY/PIXEL`. It may be empty. */
  unit: string;
  /** One for each channel. It is 0 where the file does not say. */
  frequencies: number[];
  /** The band that a channel spans, in Hz. */
  channelWidth?: number;
  polarizations: ImagePolarization[];
  /** UTC, one for each snapshot. It is 0 where the file does not say. */
  timesJd: number[];
  /** None, one for all planes, or one for each in the order of {@link planeNumber}. */
  beams: RestoringBeam[];
  telescope?: string;
  object?: string;
  /** The program that made it. */
  origin?: string;
  history?: string;
}

/** Places along the header's lists, each 0 by default. */
export interface PlaneIndex {
  channel?: number;
  polarization?: number;
  time?: number;
}

/** One plane of an image. */
export interface Image {
  width: number;
  height: number;
  wcs: Wcs;
  unit: string;
  frequency: number;
  polarization: ImagePolarization;
  timeJd: number;
  beam?: RestoringBeam;
  /** [row][column], as FITS has them: the first row is at the bottom. NaN is blank. */
  pixels: Float32Array;
}

type Axes = Pick<ImageHeader, 'frequencies' | 'polarizations' | 'timesJd'>;

export const planeCount = ({ frequencies, polarizations, timesJd }: Axes): number =>
  frequencies.length * polarizations.length * timesJd.length;

/** Channels vary fastest, then polarizations, then times. */
export function planeNumber(axes: Axes, plane: PlaneIndex): number {
  const { channel = 0, polarization = 0, time = 0 } = plane;
  return channel + axes.frequencies.length * (polarization + axes.polarizations.length * time);
}

/** In the order of {@link planeNumber}. */
export function* planesOf(axes: Axes): Generator<Required<PlaneIndex>> {
  for (const time of axes.timesJd.keys()) {
    for (const polarization of axes.polarizations.keys()) {
      for (const channel of axes.frequencies.keys()) yield { channel, polarization, time };
    }
  }
}

export function imageOf(header: ImageHeader, plane: PlaneIndex, pixels: Float32Array): Image {
  const { width, height, wcs, unit, beams } = header;
  return {
    width,
    height,
    wcs,
    unit,
    frequency: header.frequencies[plane.channel ?? 0],
    polarization: header.polarizations[plane.polarization ?? 0],
    timeJd: header.timesJd[plane.time ?? 0],
    beam: beams.at(beams.length > 1 ? planeNumber(header, plane) : 0),
    pixels,
  };
}

/** The header of a file that holds this plane alone. */
export function headerOf(image: Omit<Image, 'pixels'>): ImageHeader {
  const { width, height, wcs, unit, beam } = image;
  return {
    width,
    height,
    wcs,
    unit,
    frequencies: [image.frequency],
    polarizations: [image.polarization],
    timesJd: [image.timeJd],
    beams: beam ? [beam] : [],
  };
}

/** In steradians. */
export const beamSolidAngle = ({ major, minor }: Omit<RestoringBeam, 'positionAngle'>): number =>
  (Math.PI * major * minor) / (4 * Math.LN2);

/** A sum of janskys a beam over pixels, divided by this, is in janskys. */
export const pixelsPerBeam = (beam: RestoringBeam, wcs: Wcs): number =>
  beamSolidAngle(beam) / pixelArea(wcs);

const DIRTY_NOTE = 'Not deconvolved.';

/** FITS has no keyword for a dirty image, so its history says so. */
export const markedDirty = (header: ImageHeader): ImageHeader => ({
  ...header,
  history: [header.history, DIRTY_NOTE].filter(Boolean).join('\n'),
});

export const isMarkedDirty = ({ history }: ImageHeader): boolean =>
  history?.trimEnd().endsWith(DIRTY_NOTE) ?? false;
