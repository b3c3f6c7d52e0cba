import { TURN } from '../constants.ts';
import { seededRandom } from '../numerics/random.ts';
import { add, scale, sphericalAngles, unitVector } from '../numerics/vectors.ts';
import type { Component } from './component.ts';
import { tangentAxes } from './frames.ts';

export interface Population {
  /** The centre of the field. */
  ra: number;
  dec: number;
  referenceFrequency: number;
  /** The mean of a normal distribution, and its standard deviation. */
  spectralIndex: number;
  indexSpread: number;
  seed: number;
}

export interface Grid extends Population {
  side: number;
  /** Between the middles of opposite edges. */
  width: number;
  flux: number;
  fluxSpread: number;
}

export interface PowerLawPopulation extends Population {
  count: number;
  /** π for the whole sky. */
  radius: number;
  minFlux: number;
  maxFlux: number;
  /** dN/dS ∝ S^slope */
  slope: number;
}

/** Makes a source at direction cosines l (east), m (north) and n from the centre. */
function placer(
  field: Population,
): (index: number, lmn: number[], flux: number, normal: number) => Component {
  const [centre, { north, east }] = [
    unitVector(field.ra, field.dec),
    tangentAxes(field.ra, field.dec),
  ];
  return (index, [l, m, n], flux, normal) => {
    const { longitude, latitude } = sphericalAngles(
      add(add(scale(east, l), scale(north, m)), scale(centre, n)),
    );
    return {
      name: `src${index}`,
      ra: longitude,
      dec: latitude,
      stokes: [flux, 0, 0, 0],
      referenceFrequency: field.referenceFrequency,
      spectralIndex: field.spectralIndex + field.indexSpread * normal,
    };
  };
}

/** Even in direction cosines, like an image's pixels. Corners beyond the hemisphere are left out. */
export function* gridOfSources(grid: Grid): Generator<Component> {
  const { side, width, flux, fluxSpread } = grid;
  const [random, place] = [seededRandom(grid.seed), placer(grid)];
  const cosine = (step: number): number =>
    side > 1 ? Math.sin(width / 2) * ((2 * step) / (side - 1) - 1) : 0;
  for (let index = 0; index < side * side; index++) {
    const [l, m] = [cosine(index % side), cosine(Math.floor(index / side))];
    const n = Math.sqrt(1 - l * l - m * m);
    if (!Number.isNaN(n))
      yield place(index, [l, m, n], flux + fluxSpread * random.normal(), random.normal());
  }
}

/** Even over a cap of the sphere, with fluxes drawn by inverting their cumulative distribution. */
export function* powerLawSources(population: PowerLawPopulation): Generator<Component> {
  const { count, radius, minFlux, maxFlux, slope } = population;
  const [random, place] = [seededRandom(population.seed), placer(population)];
  const [power, range] = [slope + 1, Math.log(maxFlux / minFlux)];
  for (let index = 0; index < count; index++) {
    const depth = 2 * Math.sin(radius / 2) ** 2 * random.uniform();
    const [across, turn, share] = [
      Math.sqrt(depth * (2 - depth)),
      TURN * random.uniform(),
      random.uniform(),
    ];
    const flux =
      minFlux *
      Math.exp(power === 0 ? share * range : Math.log1p(share * Math.expm1(power * range)) / power);
    yield place(
      index,
      [across * Math.sin(turn), across * Math.cos(turn), 1 - depth],
      flux,
      random.normal(),
    );
  }
}
