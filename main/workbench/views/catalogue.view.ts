import { z } from 'zod';
import { beamPower } from '../../science/beams/beam.ts';
import { gather, indicesWhere } from '../../science/numerics/indices.ts';
import { dot, transform } from '../../science/numerics/vectors.ts';
import { componentAt, shapeOf } from '../../science/sky/component.ts';
import type { SkyModel, SpectralForm } from '../../science/sky/sky-model.ts';
import type { Cancellable } from '../../tasks/framework/task.ts';
import type { SkyEdit } from './skies/edits.ts';
import { unitVector } from './skies/pictures.ts';
import { fluxAt, type Scenery, sceneryOf, scenerySchema } from './skies/scenery.ts';
import { defineView } from './view.ts';

const vector = z.tuple([z.number(), z.number(), z.number()]);
const axes = z.tuple([vector, vector, vector]);

const parameters = scenerySchema.extend({
  /** East, north and up in ICRS: of the ground, and of the beam. */
  horizonAxes: axes,
  beamAxes: axes,
  search: z.string(),
  sortBy: z.enum(['name', 'ra', 'dec', 'major', 'flux', 'elevation', 'apparentFlux']),
  isDescending: z.boolean(),
  start: z.int().min(0),
  count: z.int().min(0).max(1000),
  /** A row to give wherever it is. */
  chosen: z.int().nullable(),
});

type Given = z.output<typeof parameters>;
export type SortColumn = Given['sortBy'];

export interface CatalogueRow extends Required<Omit<SkyEdit, 'original' | 'isRemoved'>> {
  row: number;
  shape: 'point' | 'gaussian' | 'shapelet' | 'pixel';
  form: SpectralForm;
  /** Stokes I at the frequency asked for, and what the beam lets through. */
  flux: number;
  apparentFlux: number;
  elevation: number;
}

export interface CataloguePage {
  total: number;
  matchCount: number;
  start: number;
  rows: CatalogueRow[];
  /** Its place among the matches, or −1. */
  chosen?: CatalogueRow & { place: number };
}

const BATCH = 16_384;

function elevationOf({ ra, dec }: SkyModel, at: number, { horizonAxes }: Given): number {
  return Math.asin(Math.max(-1, Math.min(1, dot(horizonAxes[2], unitVector(ra[at], dec[at])))));
}

function apparentFluxes(
  { sky, beam }: Scenery,
  wanted: Int32Array,
  given: Given,
  request: Cancellable,
): Float64Array {
  const flux = fluxAt(sky, given.frequency);
  const apparent = new Float64Array(wanted.length);
  const risen = indicesWhere(wanted.length, (place) => elevationOf(sky, wanted[place], given) > 0);
  for (let start = 0; start < risen.length; start += BATCH) {
    request.checkpoint();
    const batch = risen.subarray(start, start + BATCH);
    const directions = new Float64Array(3 * batch.length);
    batch.forEach((place, at) => {
      const direction = unitVector(sky.ra[wanted[place]], sky.dec[wanted[place]]);
      directions.set(transform(given.beamAxes, direction), 3 * at);
    });
    const power = beam && beamPower(beam, directions, given.frequency);
    batch.forEach((place, at) => (apparent[place] = flux[wanted[place]] * (power?.[at] ?? 1)));
  }
  return apparent;
}

function sortKeys(
  scenery: Scenery,
  matches: Int32Array,
  given: Given,
  request: Cancellable,
): Float64Array {
  const { sky } = scenery;
  const { sortBy } = given;
  if (sortBy === 'apparentFlux') return apparentFluxes(scenery, matches, given, request);
  if (sortBy === 'ra' || sortBy === 'dec') return gather(sky[sortBy], matches);
  if (sortBy === 'flux') return gather(fluxAt(sky, given.frequency), matches);
  return Float64Array.from(matches, (at) =>
    sortBy === 'elevation' ? elevationOf(sky, at, given) : (sky.ellipses?.[3 * at] ?? 0),
  );
}

function ordered(scenery: Scenery, given: Given, request: Cancellable): Int32Array {
  const { names, sourceNames } = scenery.sky;
  const wanted = given.search.trim().toLowerCase();
  const has = (name?: string): boolean => name?.toLowerCase().includes(wanted) ?? false;
  const matches = indicesWhere(
    names.length,
    (at) => !wanted || has(names[at]) || has(sourceNames?.[at]),
  );
  const sign = given.isDescending ? -1 : 1;
  if (given.sortBy === 'name') {
    return matches.sort((a, b) => (names[a] < names[b] ? -sign : names[a] > names[b] ? sign : 0));
  }
  const keys = sortKeys(scenery, matches, given, request).map((key) => sign * key || 0);
  request.checkpoint();
  return gather(
    matches,
    matches.map((_, place) => place).sort((a, b) => keys[a] - keys[b]),
  );
}

/** Scrolling asks for the same order again and again. */
const orders = new WeakMap<SkyModel, { key: string; order: Int32Array }>();

function cachedOrder(scenery: Scenery, given: Given, request: Cancellable): Int32Array {
  const turns = given.sortBy === 'apparentFlux' || given.sortBy === 'elevation';
  const key = JSON.stringify(
    turns
      ? { ...given, start: 0, count: 0, chosen: null }
      : [given.search, given.sortBy, given.isDescending, given.frequency],
  );
  const known = orders.get(scenery.sky);
  const order = known?.key === key ? known.order : ordered(scenery, given, request);
  orders.set(scenery.sky, { key, order });
  return order;
}

function rowsOf(
  scenery: Scenery,
  wanted: Int32Array,
  given: Given,
  request: Cancellable,
): CatalogueRow[] {
  const { sky, rows } = scenery;
  const apparent = apparentFluxes(scenery, wanted, given, request);
  return Array.from(wanted, (at, place) => {
    const component = componentAt(sky, at);
    const { name, ra, dec, referenceFrequency, spectralIndex, form = 'logarithmic' } = component;
    const [i, q, u, v] = component.stokes;
    const [major, minor, positionAngle] = component.ellipse ?? [0, 0, 0];
    return {
      ...{ name, ra, dec, i, q, u, v, referenceFrequency, spectralIndex, form },
      ...{ major, minor, positionAngle },
      row: rows[at],
      shape: component.pixel ? 'pixel' : shapeOf(component),
      flux: fluxAt(sky, given.frequency)[at],
      apparentFlux: apparent[place],
      elevation: elevationOf(sky, at, given),
    };
  });
}

/** A few rows of a catalogue of any length, after a search and a sort. */
export default defineView({
  parameters,
  compute(given, request): CataloguePage {
    const scenery = sceneryOf(given);
    const order = cachedOrder(scenery, given, request);
    const start = Math.min(given.start, Math.max(0, order.length - given.count));
    const at = given.chosen === null ? -1 : scenery.rows.indexOf(given.chosen);
    const chosen = at < 0 ? undefined : rowsOf(scenery, Int32Array.of(at), given, request)[0];
    return {
      total: scenery.rows.length,
      matchCount: order.length,
      start,
      rows: rowsOf(scenery, order.subarray(start, start + given.count), given, request),
      chosen: chosen && { ...chosen, place: order.indexOf(at) },
    };
  },
});
