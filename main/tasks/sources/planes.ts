import type { FitsImage } from '../../formats/fits-image/read.ts';
import { InputError } from '../../science/errors.ts';
import {
  beamSolidAngle,
  type Image,
  type ImageHeader,
  type PlaneIndex,
} from '../../science/imaging/image.ts';
import { z } from 'zod';

export const planeParameters = {
  stokes: z
    .string()
    .optional()
    .describe("the image's Stokes parameter or correlation; by default its first"),
  snapshot: z
    .int()
    .min(0)
    .optional()
    .describe('the snapshot, counted from 0; by default the first'),
};

export function chosenPlane(
  { polarizations }: ImageHeader,
  { stokes, snapshot }: { stokes?: string; snapshot?: number },
  file: string,
): PlaneIndex {
  const polarization = polarizations.findIndex((name) => !stokes || name === stokes.toUpperCase());
  if (polarization >= 0) return { polarization, time: snapshot };
  throw new InputError(`expected --stokes among ${polarizations.join(', ')}, found ${stokes}.`, {
    file,
  });
}

const PREFIXES: Partial<Record<string, number>> = { m: 1e-3, u: 1e-6, µ: 1e-6 };

/** The janskys in an image's unit, if it is a flux, and whether it is that of a pixel. */
export function fluxUnitOf(unit: string): { janskys?: number; isPerPixel: boolean } {
  const prefix = /^(m|u|µ)?jy/i.exec(unit.trim());
  return {
    janskys: prefix ? (PREFIXES[prefix.at(1)?.toLowerCase() ?? ''] ?? 1) : undefined,
    isPerPixel: /pix/i.test(unit),
  };
}

/** In janskys where the unit allows. A model has no beam, whatever its header says. */
export function readFluxes(file: FitsImage, plane: PlaneIndex): Image {
  const image = file.readPlane(plane);
  const { janskys = 1, isPerPixel } = fluxUnitOf(image.unit);
  const hasBeam = !isPerPixel && image.beam && beamSolidAngle(image.beam) > 0;
  return {
    ...image,
    unit: janskys === 1 ? image.unit : image.unit.trim().slice(1),
    beam: hasBeam ? image.beam : undefined,
    pixels: janskys === 1 ? image.pixels : image.pixels.map((value) => janskys * value),
  };
}

/** Imagers fill a flagged channel with NaN or with zeros. */
export const isEmpty = ({ pixels }: Image): boolean =>
  !pixels.some((value) => value !== 0 && Number.isFinite(value));

/** The weighted mean of planes, taken one at a time. Blanks are left out. */
export class PlaneMean {
  #sums?: { values: Float32Array; weights: Float32Array };
  readonly #planes: Omit<Image, 'pixels'>[] = [];

  add({ pixels, ...plane }: Image, weight = 1): void {
    const { values, weights } = (this.#sums ??= {
      values: new Float32Array(pixels.length),
      weights: new Float32Array(pixels.length),
    });
    for (let at = 0; at < pixels.length; at++) {
      if (!Number.isFinite(pixels[at])) continue;
      values[at] += weight * pixels[at];
      weights[at] += weight;
    }
    this.#planes.push(plane);
  }

  /** It has the middle plane's beam. Undefined if there were none. */
  finish(): Image | undefined {
    if (!this.#sums) return undefined;
    const [{ values, weights }, planes] = [this.#sums, this.#planes];
    return {
      ...planes[planes.length >> 1],
      frequency: planes.reduce((sum, { frequency }) => sum + frequency, 0) / planes.length,
      pixels: values.map((value, at) => value / weights[at]),
    };
  }
}
