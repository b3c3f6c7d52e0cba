import * as parts from '../build.ts';
import { type Model, PULSES, type Scalar } from '../model.ts';
import { MICROARCSECOND } from '../parts/description.ts';

export const uas = MICROARCSECOND;

export const POINTS = {
  u: [0, 1.1, -2.3, 3.9, 0.4, -6.2, 7.7, 0].map((value) => value * 1e9),
  v: [0, 0.7, 3.1, -1.2, -5.5, -2, 3.3, 1e-4].map((value) => value * 1e9),
};

/** Makes a field from its value: the value itself, or a slot that holds it. */
type Field = (value: number) => Scalar;

const wavy = (count: number, phase: number, mean: number, size: number) =>
  Array.from({ length: count }, (_, at) => mean + size * Math.sin(phase + 2.4 * at * at));

/** One or more of every kind of part, with no symmetry to hide a wrong sign. */
export function examples(f: Field): Record<string, Model> {
  const s = (micro: number) => f(micro * uas);
  const around = () => ({ diameter: s(40), slashes: [0.5, 0.2].map(f), phases: [2, -1].map(f) });
  const hole = () => ({ diameter: s(50), innerDiameter: s(28), offset: s(6), angle: f(2.2) });
  const blob = () => parts.shift(parts.gaussian({ fwhm: s(14) }), s(12), s(-5));
  const lopsided = () =>
    parts.polarMRing({ diameter: s(40), amplitudes: [0.3, 0.1].map(f), phases: [2, 1].map(f) });
  const layout = { columns: 4, rows: 3, fieldOfView: 60 * uas };
  const pixels = (phase: number, mean: number, size: number, count = 12) =>
    wavy(count, phase, mean, size).map(f);
  const raster = (fields = {}) =>
    parts.raster({ ...layout, fluxes: pixels(1, 0.1, 0.08), ...fields });
  const polarized = () =>
    parts.polarize(blob(), { fraction: f(0.3), evpa: f(0.4), circular: f(-0.1) });
  return {
    zero: parts.zero(),
    point: parts.shift(parts.point(), s(7), s(3)),
    gaussian: parts.scale(blob(), f(0.6)),
    'elliptical Gaussian': parts.ellipticalGaussian({ major: s(30), minor: s(12), angle: f(0.5) }),
    disk: parts.disk({ diameter: s(45) }),
    'slashed disk': parts.slashedDisk({ diameter: s(45), slash: f(0.7), angle: f(1) }),
    crescent: parts.crescent({ ...hole(), floor: f(0.2) }),
    'concordance crescent': parts.concordanceCrescent({ ...hole(), slash: f(0.6) }),
    ring: parts.ring({ diameter: s(42) }),
    'm-ring': parts.mRing({
      diameter: s(42),
      real: wavy(5, 1, 0, 0.2).map(f),
      imaginary: wavy(5, 2, 0, 0.2).map(f),
    }),
    'parabolic segment': parts.parabolicSegment({ span: s(70), height: s(45) }),
    constant: parts.constant({ side: s(55) }),
    butterworth: parts.convolve(blob(), parts.butterworth({ size: s(9), order: 2 })),
    components: parts.rotate(
      parts.components({ fluxes: [0.7, -0.2].map(f), x: [9, -14].map(s), y: [4, 11].map(s) }),
      f(0.3),
    ),
    'elliptical slashed ring': parts.gaussianRing({
      ...around(),
      width: s(10),
      ellipticity: f(0.3),
      angle: f(0.7),
    }),
    'power-law ring': parts.powerLawRing({ ...around(), inner: f(4), outer: f(9) }),
    'exponential ring': parts.exponentialRing({ ...around(), scaleLength: s(4) }),
    'Johnson ring': parts.johnsonRing({ ...around(), scaleLength: s(3), skew: f(-0.3) }),
    'extended ring': parts.extendedRing({ diameter: s(36), shape: f(20) }),
    'cosine ring': parts.cosineRing({
      ...around(),
      width: s(10),
      widths: [s(3)],
      widthPhases: [f(1)],
      diskFloor: f(0.2),
      gaussianFloor: f(0.3),
      floorFwhm: s(20),
    }),
    'Gaussian disk': parts.gaussianDisk({
      diameter: s(40),
      width: s(12),
      fieldOfView: s(100),
      pixels: 47,
    }),
    'log spiral': parts.logSpiral({
      radius: s(18),
      pitch: f(0.2),
      width: s(9),
      arc: f(2),
      angle: f(1),
    }),
    ...Object.fromEntries(
      PULSES.map((pulse) => [
        `${pulse} raster`,
        raster({
          pulse,
          fieldOfView: s(60),
          fieldHeight: s(37),
          sharpness: f(-0.7),
          rolloff: f(0.4),
        }),
      ]),
    ),
    'raster by FFT': raster({ algorithm: 'fft' }),
    'raster by NUFFT': raster({ algorithm: 'nufft' }),
    'turned raster': parts.rotate(
      parts.stretch(raster({ algorithm: 'nufft' }), f(1.2), f(0.8)),
      f(0.9),
    ),
    'Poincaré raster': parts.poincareRaster({
      ...layout,
      fluxes: pixels(1, 0.1, 0.08),
      fractions: pixels(2, 0.5, 0.4),
      directions: pixels(3, 0.1, 1, 36),
    }),
    'exponential raster': parts.exponentialRaster({
      ...layout,
      a: pixels(1, -2.5, 0.5),
      b: pixels(2, 0, 1),
      c: pixels(3, 0, 1),
      d: pixels(4, 0, 0.3),
    }),
    'modified ring': parts.shift(
      parts.rotate(parts.stretch(parts.smooth(lopsided(), s(10)), f(1.3), f(0.8)), f(0.6)),
      s(5),
      s(8),
    ),
    'modified template': parts.rotate(
      parts.stretch(
        parts.shift(parts.gaussianRing({ ...around(), width: s(12) }), s(4), s(2)),
        f(0.8),
        f(1.1),
      ),
      f(2),
    ),
    convolution: parts.rotate(
      parts.convolve(lopsided(), blob(), parts.disk({ diameter: s(8) })),
      f(1),
    ),
    'polarized sum': parts.add(
      parts.disk({ diameter: s(30) }),
      parts.smooth(parts.rotate(polarized(), f(0.5)), s(8)),
    ),
    stokes: parts.stokes({
      i: blob(),
      q: parts.scale(lopsided(), f(0.2)),
      u: parts.zero(),
      v: parts.scale(parts.point(), f(-0.1)),
    }),
  };
}
