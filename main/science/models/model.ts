// A source model is plain data. Lengths on the sky are radians, x points east and y north, and
// position angles run from north through east. V(u, v) = ∫ I(x, y) exp(+2πi (ux + vy)) dx dy.
// Every shape has unit flux and sits at the origin; the modifiers do the rest.

/** The number at this place in the flat parameter vector θ. Many fields may share one. */
export interface Slot {
  slot: number;
}

/** The numbers θ[slot], …, θ[slot + length − 1]. */
export interface SlotRange {
  slot: number;
  length: number;
}

export type Scalar = number | Slot;
export type Vector = Float64Array | readonly Scalar[] | SlotRange;

export interface Crescent {
  diameter: Scalar;
  innerDiameter: Scalar;
  /** How far the hole's centre lies from the disk's, away from `angle`. */
  offset: Scalar;
  angle?: Scalar;
}

export type Shape =
  | { kind: 'zero' }
  | { kind: 'point' }
  | { kind: 'gaussian'; fwhm: Scalar }
  | { kind: 'elliptical-gaussian'; major: Scalar; minor: Scalar; angle?: Scalar }
  | { kind: 'disk'; diameter: Scalar }
  | { kind: 'slashed-disk'; diameter: Scalar; slash: Scalar; angle?: Scalar }
  | ({ kind: 'crescent'; floor?: Scalar } & Crescent)
  | ({ kind: 'concordance-crescent'; slash: Scalar } & Crescent)
  | { kind: 'ring'; diameter: Scalar }
  /** I(φ) ∝ 1 + 2 Σ Re(βₘ exp(imφ)), with βₘ = real[m − 1] + i imaginary[m − 1]. */
  | { kind: 'm-ring'; diameter: Scalar; real: Vector; imaginary: Vector }
  /** I(φ) ∝ 1 + 2 Σ amplitudes[m − 1] cos(mφ − phases[m − 1]). */
  | { kind: 'polar-m-ring'; diameter: Scalar; amplitudes: Vector; phases: Vector }
  | { kind: 'parabolic-segment'; span: Scalar; height: Scalar }
  | { kind: 'constant'; side: Scalar }
  | { kind: 'butterworth'; size: Scalar; order: number }
  | { kind: 'components'; fluxes: Vector; x: Vector; y: Vector };

export const ALGORITHMS = ['dft', 'fft', 'nufft'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

/** The square on which a template is sampled and normalised. It is dark outside. */
export interface Sampled {
  /** By default it follows the template's own size. */
  fieldOfView?: Scalar;
  pixels?: number;
  algorithm?: Algorithm;
}

/** A radial profile times 1 + Σ slashes[n − 1] cos(nφ − phases[n − 1]), then made elliptical. */
export interface RingTemplate extends Sampled {
  diameter: Scalar;
  slashes?: Vector;
  phases?: Vector;
  /** 1 − minor / major. The diameter is their geometric mean. */
  ellipticity?: Scalar;
  /** Of the major axis. */
  angle?: Scalar;
}

export interface CosineRing extends RingTemplate {
  width: Scalar;
  widths?: Vector;
  widthPhases?: Vector;
  diskFloor?: Scalar;
  gaussianFloor?: Scalar;
  floorFwhm?: Scalar;
}

export interface LogSpiral extends Sampled {
  radius: Scalar;
  pitch: Scalar;
  width: Scalar;
  arc: Scalar;
  angle?: Scalar;
}

export type Template =
  | ({ kind: 'gaussian-ring'; width: Scalar } & RingTemplate)
  | ({ kind: 'power-law-ring'; inner: Scalar; outer: Scalar } & RingTemplate)
  | ({ kind: 'exponential-ring'; scaleLength: Scalar } & RingTemplate)
  | ({ kind: 'johnson-ring'; scaleLength: Scalar; skew: Scalar } & RingTemplate)
  | ({ kind: 'extended-ring'; shape: Scalar } & RingTemplate)
  | ({ kind: 'cosine-ring' } & CosineRing)
  | ({ kind: 'gaussian-disk'; diameter: Scalar; width: Scalar } & Sampled)
  | ({ kind: 'log-spiral' } & LogSpiral);

export const PULSES = [
  'delta',
  'square',
  'triangle',
  'quadratic',
  'cubic',
  'bicubic',
  'raised-cosine',
] as const;
export type Pulse = (typeof PULSES)[number];

/** Pixels are [row][column], as in a FITS image: rows run south to north, columns east to west. */
export interface RasterLayout {
  columns: number;
  rows: number;
  /** East to west, from edge to edge. */
  fieldOfView: Scalar;
  /** South to north. By default the pixels are square. */
  fieldHeight?: Scalar;
  pulse?: Pulse;
  /** Keys's a, for the bicubic pulse. */
  sharpness?: Scalar;
  /** For the raised-cosine pulse. */
  rolloff?: Scalar;
  algorithm?: Algorithm;
}

export type Raster = RasterLayout &
  (
    | { kind: 'raster'; fluxes: Vector }
    /** `directions` are [pixel][Q, U, V], of any length but zero. */
    | { kind: 'poincare-raster'; fluxes: Vector; fractions: Vector; directions: Vector }
    | { kind: 'exponential-raster'; a: Vector; b: Vector; c: Vector; d: Vector }
  );

export type Modifier =
  | { kind: 'shift'; model: Model; x?: Scalar; y?: Scalar }
  /** Keeps the flux. `y` is `x` unless it is given. */
  | { kind: 'stretch'; model: Model; x: Scalar; y?: Scalar }
  | { kind: 'rotate'; model: Model; angle: Scalar }
  | { kind: 'scale'; model: Model; flux: Scalar }
  | { kind: 'smooth'; model: Model; fwhm: Scalar }
  | { kind: 'polarize'; model: Model; fraction: Scalar; evpa: Scalar; circular?: Scalar };

export type Combination =
  | { kind: 'add'; models: readonly Model[] }
  | { kind: 'convolve'; models: readonly Model[] }
  | { kind: 'stokes'; i: Model; q: Model; u: Model; v: Model };

export type Model = Shape | Template | Raster | Modifier | Combination;
export type Kind = Model['kind'];
export type Part<K extends Kind> = Extract<Model, { kind: K }>;

/** Baselines, in wavelengths. */
export interface UvPoints {
  u: ArrayLike<number>;
  v: ArrayLike<number>;
}
