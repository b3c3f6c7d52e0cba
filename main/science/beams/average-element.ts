import { solveComplex } from '../numerics/complex-solve.ts';
import { type Beamformer, DIPOLE_COUNT, excitations } from './tile.ts';

/** The MWA's average embedded element model: one dipole's pattern, and coupling between ports. */
export interface CoupledTile extends Beamformer {
  /** The file of mutual impedances. */
  couplingFile: string;
  /** Whether dipoles of one polarization drive those of the other. */
  hasCrossCoupling: boolean;
}

export const PORT_COUNT = 2 * DIPOLE_COUNT;

/**
 * I = (Z + Z_amplifier)⁻¹ V.
 *
 * @param mutual Z, [port][port][real, imaginary], with the east-west dipoles first
 * @returns for each polarization, [dipole][real, imaginary]
 */
export function portCurrents(
  tile: CoupledTile,
  mutual: Float64Array,
  amplifier: [resistance: number, reactance: number],
  frequency: number,
): Float64Array[] {
  const total = mutual.map((ohms, at) => {
    const [row, column] = [Math.floor(at / 2 / PORT_COUNT), (at >> 1) % PORT_COUNT];
    if (row === column) return ohms + amplifier[at % 2];
    return tile.hasCrossCoupling || row < DIPOLE_COUNT === column < DIPOLE_COUNT ? ohms : 0;
  });
  const voltages = [0, 1].flatMap((polarization) => [
    ...excitations(tile, polarization, frequency),
  ]);
  const currents = solveComplex(total, Float64Array.from(voltages));
  return [currents.subarray(0, 2 * DIPOLE_COUNT), currents.subarray(2 * DIPOLE_COUNT)];
}
