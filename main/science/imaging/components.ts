import type { SkyPosition } from '../astrometry/frames.ts';
import type { Vector3 } from '../numerics/vectors.ts';
import { type Component, listedSpectrum, type Stokes } from '../sky/component.ts';
import { cosinesOf, type Field } from './field.ts';
import { STOKES_PARAMETERS, type StokesParameter } from './image.ts';

/** The CLEAN components of a cube's planes, gathered by pixel. */
export class ComponentList {
  readonly #fluxes = new Map<number, Map<number, Stokes>>();
  /** Those of the channels that were imaged. */
  readonly #frequencies = new Set<number>();

  add(model: Float32Array, frequency: number, stokes: StokesParameter): void {
    this.#frequencies.add(frequency);
    for (let pixel = 0; pixel < model.length; pixel++) {
      if (!model[pixel]) continue;
      const spectrum = this.#fluxes.get(pixel) ?? new Map<number, Stokes>();
      const fluxes = spectrum.get(frequency) ?? [0, 0, 0, 0];
      fluxes[STOKES_PARAMETERS.indexOf(stokes)] = model[pixel];
      this.#fluxes.set(pixel, spectrum.set(frequency, fluxes));
    }
  }

  get count(): number {
    return this.#fluxes.size;
  }

  /** Points, with flat spectra from one channel and listed ones from several. */
  *components(field: Field, positionOf: (cosines: Vector3) => SkyPosition): Generator<Component> {
    const frequencies = [...this.#frequencies];
    for (const [pixel, spectrum] of this.#fluxes) {
      const [column, row] = [pixel % field.size, Math.floor(pixel / field.size)];
      const at = (frequency: number): Stokes => spectrum.get(frequency) ?? [0, 0, 0, 0];
      yield {
        name: `clean_${column + 1}_${row + 1}`,
        ...positionOf(cosinesOf(field, column, row)),
        ...(frequencies.length > 1
          ? listedSpectrum(
              'list',
              frequencies.map((frequency) => [frequency, ...at(frequency)]),
            )
          : { stokes: at(frequencies[0]), referenceFrequency: frequencies[0], spectralIndex: 0 }),
      };
    }
  }
}
