import { withHdf5 } from '../../formats/hdf5/file.ts';
import { extent } from '../../science/numerics/indices.ts';
import { foldedLength } from '../../science/spectra/averages.ts';
import { spectrumChoice, windowReader } from './spectra/choice.ts';
import { defineView } from './view.ts';

export interface Wedge {
  /** Of each column, rising. */
  kPerpendicular: number[];
  /** The first group of each column. */
  groups: number[];
  kStep: number;
  /** k∥ / k⊥ of a source on the horizon. */
  horizonSlope: number;
  /** [k∥][column] */
  power: Float32Array;
}

const MOST_COLUMNS = 200;

/** Folded power against k⊥ and k∥. Groups of nearly one length are averaged into a column. */
export default defineView({
  parameters: spectrumChoice,
  compute: ({ path, window, polarization }, request) =>
    withHdf5(path, 'read', (file): Wedge => {
      const read = windowReader(file, window);
      const [across, along, delays] = [read('k_perpendicular'), read('k_parallel'), read('delay')];
      const [width, groups] = [extent(across)[1] / MOST_COLUMNS, [0]];
      across.forEach((k, group) => {
        if (k - across[groups[groups.length - 1]] > width) groups.push(group);
      });
      const power = new Float32Array(groups.length * foldedLength(along.length));
      groups.forEach((first, column) => {
        request.checkpoint();
        const sums = new Float64Array(foldedLength(along.length));
        let total = 0;
        for (let group = first; group < (groups.at(column + 1) ?? across.length); group++) {
          const folded = read('folded_power', group, polarization);
          if (Number.isNaN(folded[0])) continue;
          const weight = read('thermal_error', group, polarization)[0] ** -2 || 1;
          folded.forEach((value, place) => (sums[place] += weight * value));
          total += weight;
        }
        sums.forEach((sum, place) => (power[place * groups.length + column] = sum / total));
      });
      const horizon = (read('horizon_delay')[0] * along[0]) / delays[0];
      return {
        kPerpendicular: groups.map((group) => across[group]),
        groups,
        kStep: along[1] - along[0],
        horizonSlope: horizon / across[0],
        power,
      };
    }),
});
