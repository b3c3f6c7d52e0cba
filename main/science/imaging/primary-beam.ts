import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { type Beam, beamPower } from '../beams/beam.ts';
import { transform, type Vector3 } from '../numerics/vectors.ts';
import { directionOf, dishAxes, type Steering } from '../simulation/steering.ts';
import { centreFinder } from '../visibilities/apparent-places.ts';
import type { Geometry } from '../visibilities/uvw.ts';
import { cosinesOf, type Field, horizonRotation } from './field.ts';

export interface Antennas {
  beam: Beam;
  steering?: Steering;
  /** The rows as they were observed, since dishes follow the centres from before any rephasing. */
  observed: Geometry;
}

/** The weight that an image gave to each time, by one of its rows, and to each frequency. */
export interface Exposure {
  times: { row: number; value: number; weight: number }[];
  frequencies: { value: number; weight: number }[];
}

/** The beam is evaluated on a mesh, at a few times and frequencies. */
const MESH = 129;
const MOST_TIMES = 16;
const MOST_FREQUENCIES = 6;

/** Splits the weight into even shares, and gives each to the item nearest to its mean value. */
function representatives<Item extends { value: number; weight: number }>(
  items: Item[],
  most: number,
): Item[] {
  const sorted = items.filter(({ weight }) => weight > 0).sort((a, b) => a.value - b.value);
  const total = sorted.reduce((sum, { weight }) => sum + weight, 0);
  const shares = new Map<number, Item[]>();
  let before = 0;
  for (const [place, item] of sorted.entries()) {
    const share =
      sorted.length <= most ? place : Math.floor((most * (before + item.weight / 2)) / total);
    shares
      .set(share, shares.get(share) ?? [])
      .get(share)
      ?.push(item);
    before += item.weight;
  }
  return Array.from(shares.values(), (members) => {
    const weight = members.reduce((sum, member) => sum + member.weight, 0);
    const value = members.reduce((sum, member) => sum + member.value * member.weight, 0) / weight;
    const nearest = members.reduce((a, b) =>
      Math.abs(b.value - value) < Math.abs(a.value - value) ? b : a,
    );
    return { ...nearest, weight: weight / total };
  });
}

/** [node][3], along the axes of the antennas' beam. */
function beamDirections(
  nodes: Vector3[],
  { steering, observed }: Antennas,
  geometry: Geometry,
  row: number,
  table: EarthOrientationTable,
): Float64Array {
  const { site } = geometry.telescope;
  const rotation = horizonRotation(geometry, row);
  const target =
    steering?.target ?? centreFinder(observed.phaseCentres)(observed.rows.phaseCentreId[row]);
  const axes =
    steering &&
    dishAxes(directionOf(target, geometry.rows.timeJd[row], site, table), steering.mount, site);
  const directions = new Float64Array(3 * nodes.length);
  nodes.forEach((node, place) => {
    const local = transform(rotation, node);
    directions.set(axes ? transform(axes, local) : local, 3 * place);
  });
  return directions;
}

function interpolate(mesh: Float64Array, size: number): Float32Array {
  const pixels = new Float32Array(size * size);
  const scale = (MESH - 1) / size;
  for (let row = 0, at = 0; row < size; row++) {
    const [first, up] = [Math.floor(row * scale) * MESH, (row * scale) % 1];
    for (let column = 0; column < size; column++) {
      const node = first + Math.floor(column * scale);
      const across = column * scale - Math.floor(column * scale);
      const lower = mesh[node] + across * (mesh[node + 1] - mesh[node]);
      const upper = mesh[node + MESH] + across * (mesh[node + MESH + 1] - mesh[node + MESH]);
      pixels[at++] = lower + up * (upper - lower);
    }
  }
  return pixels;
}

/** The share of an unpolarized source's flux that an image shows: the weighted mean power beam. */
export function primaryBeam(
  field: Field,
  antennas: Antennas,
  {
    geometry,
    exposure,
    table,
  }: { geometry: Geometry; exposure: Exposure; table: EarthOrientationTable },
  checkpoint: () => void,
): Float32Array {
  const step = field.size / (MESH - 1);
  const nodes = Array.from({ length: MESH * MESH }, (_, node): Vector3 => {
    const [l, m, n] = cosinesOf(field, (node % MESH) * step, Math.floor(node / MESH) * step);
    return n >= 0 ? [l, m, n] : [l / Math.hypot(l, m), m / Math.hypot(l, m), 0];
  });
  const mesh = new Float64Array(nodes.length);
  const frequencies = representatives(exposure.frequencies, MOST_FREQUENCIES);
  for (const time of representatives(exposure.times, MOST_TIMES)) {
    const directions = beamDirections(nodes, antennas, geometry, time.row, table);
    for (const { value, weight } of frequencies) {
      checkpoint();
      const power = beamPower(antennas.beam, directions, value);
      for (let node = 0; node < mesh.length; node++)
        mesh[node] += time.weight * weight * power[node];
    }
  }
  return interpolate(mesh, field.size);
}
