import type { GainDataset } from '../../../science/gains/dataset.ts';
import { subtract, type Vector3 } from '../../../science/numerics/vectors.ts';
import { positionFinder } from '../../../science/visibilities/uvw.ts';

/** Pairs of places whose separations agree to 40 cm, where there are several. */
function equalSeparations(positions: Vector3[]) {
  const groups: { vector: Vector3; pairs: [number, number][] }[] = [];
  positions.forEach((from, first) => {
    positions.forEach((to, second) => {
      if (first === second) return;
      const vector = subtract(to, from);
      const group = groups.find((known) => Math.hypot(...subtract(known.vector, vector)) < 0.4);
      if (group) group.pairs.push([first, second]);
      else groups.push({ vector, pairs: [[first, second]] });
    });
  });
  return groups.map(({ pairs }) => pairs).filter((pairs) => pairs.length > 1);
}

/**
 * How far two sets of gains differ, degeneracies aside, in each channel, time and polarization that
 * both solve. With r their ratio, it is the greatest fractional difference of r₁ r₂* between
 * baselines of one separation, which is zero for a degeneracy and for nothing else.
 */
export function gainDisagreements(found: GainDataset, expected: GainDataset): number[] {
  const { antennas, telescope, jones } = found.metadata;
  const groups = equalSeparations(Array.from(antennas, positionFinder(telescope)));
  const ours = found.read();
  const theirs = expected.read({
    antennas: antennas.map((antenna) => expected.metadata.antennas.indexOf(antenna)),
    jones: Int32Array.from(jones, (term) => expected.metadata.jones.indexOf(term)),
  });
  const cellCount = ours.flags.length / antennas.length;
  return Array.from({ length: cellCount }, (_, cell) => {
    const ratios = Array.from(antennas, (_, antenna) => {
      const at = antenna * cellCount + cell;
      const [a, b] = ours.values.subarray(2 * at, 2 * at + 2);
      const [c, d] = theirs.values.subarray(2 * at, 2 * at + 2);
      const power = ours.flags[at] || theirs.flags[at] ? NaN : c * c + d * d;
      return [(a * c + b * d) / power, (b * c - a * d) / power];
    });
    let worst = -1;
    for (const pairs of groups) {
      let [real, imaginary] = [NaN, NaN];
      for (const [first, second] of pairs) {
        const [p, q] = [ratios[first], ratios[second]];
        const x = p[0] * q[0] + p[1] * q[1];
        const y = p[1] * q[0] - p[0] * q[1];
        if (Number.isNaN(real)) [real, imaginary] = [x, y];
        else if (!Number.isNaN(x))
          worst = Math.max(worst, ((x - real) ** 2 + (y - imaginary) ** 2) / (x * x + y * y));
      }
    }
    return Math.sqrt(worst);
  }).filter((worst) => !Number.isNaN(worst));
}
