import type { IntensityMap, SkyGrid } from '../../../science/models/maps/map.ts';
import { mapFlux } from '../../../science/models/maps/measures.ts';
import {
  netPolarization,
  type Polarization,
  polarizationTicks,
  type Tick,
} from '../../../science/models/maps/polarization.ts';
import type { Datum } from '../../../science/vlbi/likelihoods/product.ts';

export interface MapPicture {
  grid: SkyGrid;
  /** Stokes I in Jy per pixel: rows from south to north, columns from east to west. */
  intensity: Float32Array;
  flux: number;
  polarization?: Polarization & { ticks: Tick[] };
}

const TICKS_ACROSS = 24;

export function pictureOf(map: IntensityMap): MapPicture {
  const ticks = map.stokes.length > 1 ? polarizationTicks(map, { across: TICKS_ACROSS }) : [];
  return {
    grid: map.grid,
    intensity: Float32Array.from(map.stokes[0]),
    flux: mapFlux(map)[0],
    polarization: ticks.length > 0 ? { ...netPolarization(map), ticks } : undefined,
  };
}

/** Data beside the model. Phases are in radians. */
export interface Comparison {
  /** Such as `AA–LM`. */
  labels: string[];
  uvDistance: Float64Array;
  timeJd: Float64Array;
  values: Float64Array;
  sigmas: Float64Array;
  model: Float64Array;
}

export function comparisonOf(data: Datum[], model: Float64Array): Comparison {
  const column = (key: 'uvDistance' | 'timeJd' | 'value' | 'sigma'): Float64Array =>
    Float64Array.from(data, (datum) => datum[key]);
  return {
    labels: data.map(({ stations }) => stations.join('–')),
    uvDistance: column('uvDistance'),
    timeJd: column('timeJd'),
    values: column('value'),
    sigmas: column('sigma'),
    model: model.slice(),
  };
}
