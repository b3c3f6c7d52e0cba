import { nearestTurn } from '../numerics/turns.ts';
import { dot, type Vector3, vectorAt } from '../numerics/vectors.ts';
import type { VisibilityDataset } from '../visibilities/dataset.ts';
import { turnFringes } from '../visibilities/fringes.ts';

/** ŝ′ − ŝ in east, north and up: how far what is overhead moves while the LST grows by `shift`. */
export function zenithDrift(latitude: number, shift: number): Vector3 {
  const [sin, cos] = [Math.sin(latitude), Math.cos(latitude)];
  const versine = 2 * Math.sin(shift / 2) ** 2;
  return [-cos * Math.sin(shift), sin * cos * versine, -cos * cos * versine];
}

/**
 * Moves an unprojected drift scan to nearby sidereal times: V′ = V exp(2πi ν b·(ŝ′ − ŝ) / c).
 * It is exact for a source at the zenith. The metadata, times included, stay as they are.
 *
 * @param targetLst [row]
 */
export function rephaseToLst(
  source: VisibilityDataset,
  targetLst: Float64Array,
): VisibilityDataset {
  const { rows, telescope } = source.metadata;
  const wChange = targetLst.map((target, row) => {
    const drift = zenithDrift(telescope.site.latitude, nearestTurn(target - rows.lst[row]));
    return -dot(vectorAt(rows.uvw, row), drift);
  });
  return turnFringes(source, wChange);
}
