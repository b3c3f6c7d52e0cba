import { resolve } from 'node:path';
import { createFitsImage, type FitsImageWriter } from '../../formats/fits-image/write.ts';
import {
  type ImageHeader,
  markedDirty,
  type PlaneIndex,
  type RestoringBeam,
} from '../../science/imaging/image.ts';
import type { Job } from '../framework/task.ts';
import type { ImageParameters } from './parameters.ts';

export type Product = 'image' | 'dirty' | 'beam' | 'model' | 'residual' | 'primary';

export interface ClaimedFile {
  product: Product;
  path: string;
  temporary: string;
}

export function claimFiles(given: ImageParameters, job: Job): ClaimedFile[] {
  const products: Product[] = ['image'];
  if (given.clean > 0) products.push('dirty', 'model', 'residual');
  if (given.clean > 0 || given.dirtyBeam) products.push('beam');
  if (given.primaryBeam) products.push('primary');
  return products.map((product) => {
    const path = resolve(
      product === 'image' ? given.output : given.output.replace(/\.fits?$/i, `.${product}$&`),
    );
    return { product, path, temporary: job.output(path) };
  });
}

function unitOf(product: Product, unit: string): string {
  if (product === 'beam' || product === 'primary') return '';
  return product === 'model' ? unit.replace('beam', 'pixel') : unit;
}

/** The files of one run, which all have the same planes. */
export class ImageFiles {
  readonly #writers = new Map<Product, FitsImageWriter>();
  readonly #pixelCount: number;

  constructor(files: ClaimedFile[], header: ImageHeader) {
    this.#pixelCount = header.width * header.height;
    const dirty = files.some(({ product }) => product === 'dirty') ? 'dirty' : 'image';
    try {
      for (const { product, temporary } of files)
        this.#writers.set(
          product,
          createFitsImage(temporary, {
            ...(product === dirty ? markedDirty(header) : header),
            unit: unitOf(product, header.unit),
          }),
        );
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** A product that is not given is blank. */
  write(plane: PlaneIndex, products: Partial<Record<Product, Float32Array>>): void {
    for (const [product, writer] of this.#writers)
      writer.writePlane(plane, products[product] ?? new Float32Array(this.#pixelCount).fill(NaN));
  }

  finish(beams: RestoringBeam[]): void {
    for (const [product, writer] of this.#writers)
      writer.finish(product === 'model' || product === 'primary' ? [] : beams);
  }

  close(): void {
    for (const writer of this.#writers.values()) writer.close();
  }
}
