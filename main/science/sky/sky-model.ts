import { gather, type Indices } from '../numerics/indices.ts';
import { unitVector } from '../numerics/vectors.ts';

/** Fluxes listed at frequencies that all sources share. */
export interface FluxTable {
  /** Ascending. */
  frequency: Float64Array;
  /** [source][frequency][I, Q, U, V], in Jy. NaN where there is no measurement. */
  stokes: Float64Array;
  /** With `none`, the sky exists only at the listed frequencies. */
  interpolation: 'cubic' | 'none';
}

/** Point sources, as columns of plain, cloneable data. */
export interface SkyModel {
  names: string[];
  /** ICRS. */
  ra: Float64Array;
  dec: Float64Array;
  /** [source][I, Q, U, V], in Jy at the reference frequency. */
  stokes: Float64Array;
  referenceFrequency: Float64Array;
  /** S(ν) = S(ν₀) (ν / ν₀)^α. Zero for a flat spectrum, whose ν₀ may then be zero too. */
  spectralIndex: Float64Array;
  /** Replaces the power laws. `stokes` then holds one of its entries, to show and sort by. */
  fluxTable?: FluxTable;
}

/** Sources with these names, at the origin and with no flux. */
export function allocateSky(names: string[]): SkyModel {
  const column = (width = 1): Float64Array => new Float64Array(width * names.length);
  return {
    names,
    ra: column(),
    dec: column(),
    stokes: column(4),
    referenceFrequency: column(),
    spectralIndex: column(),
  };
}

/** Gives a sky listed fluxes, with each source's first measurement as its reference. */
export function withFluxTable(sky: SkyModel, fluxTable: FluxTable): SkyModel {
  const { frequency, stokes } = fluxTable;
  const listed = { ...allocateSky(sky.names), ra: sky.ra, dec: sky.dec, fluxTable };
  for (let source = 0; source < sky.names.length; source++) {
    const at = (entry: number): number => 4 * (source * frequency.length + entry);
    const measured = frequency.findIndex((_, entry) => !Number.isNaN(stokes[at(entry)]));
    const entry = Math.max(0, measured);
    listed.stokes.set(stokes.subarray(at(entry), at(entry + 1)), 4 * source);
    listed.referenceFrequency[source] = frequency[entry];
  }
  return listed;
}

export function selectSources(sky: SkyModel, sources: Indices): SkyModel {
  const { fluxTable } = sky;
  return {
    names: Array.from(sources, (source) => sky.names[source]),
    ra: gather(sky.ra, sources),
    dec: gather(sky.dec, sources),
    stokes: gather(sky.stokes, sources, 4),
    referenceFrequency: gather(sky.referenceFrequency, sources),
    spectralIndex: gather(sky.spectralIndex, sources),
    fluxTable: fluxTable && {
      ...fluxTable,
      stokes: gather(fluxTable.stokes, sources, 4 * fluxTable.frequency.length),
    },
  };
}

/** ICRS unit vectors, [source][3]. */
export function sourceDirections({ ra, dec }: SkyModel): Float64Array {
  const directions = new Float64Array(3 * ra.length);
  for (let source = 0; source < ra.length; source++) {
    directions.set(unitVector(ra[source], dec[source]), 3 * source);
  }
  return directions;
}

export function isPolarized({ stokes, fluxTable }: SkyModel): boolean {
  return (fluxTable?.stokes ?? stokes).some((flux, at) => at % 4 !== 0 && Math.abs(flux) > 0);
}
