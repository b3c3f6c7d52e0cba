import type { Hdf5File } from '../../formats/hdf5/file.ts';
import { withHdf5 } from '../../formats/hdf5/file.ts';
import { groupChoice, windowReader } from './spectra/choice.ts';
import { defineView } from './view.ts';

export interface GroupPictures {
  delays: Float64Array;
  horizon: number;
  lst: Float64Array;
  /** [time][delay] */
  waterfall: Float32Array;
  baselines: string[];
  matrixDelay: number;
  /** [baseline][baseline]: |⟨Ṽᵢ Ṽⱼ*⟩| over the times, in units of power. */
  matrix: Float32Array;
}

/** @param values [baseline][time][dataset][real, imaginary] */
function correlate(values: Float64Array, count: number, datasetCount: number): Float32Array {
  const [stride, width] = [values.length / count, 2 * datasetCount];
  return new Float32Array(count * count).map((_, cell) => {
    const [first, second] = [
      Math.floor(cell / count) * stride,
      (cell % count) * stride + width - 2,
    ];
    let [real, imaginary, used] = [0, 0, 0];
    for (let at = 0; at < stride; at += width) {
      const a = first + at;
      const b = second + at;
      if (Number.isNaN(values[a] + values[b])) continue;
      real += values[a] * values[b] + values[a + 1] * values[b + 1];
      imaginary += values[a + 1] * values[b] - values[a] * values[b + 1];
      used++;
    }
    return Math.hypot(real, imaginary) / used;
  });
}

function baselinesOf(file: Hdf5File, group: number): { first: number; names: string[] } {
  const sizes = file.readIntegers('group_size');
  const first = sizes.subarray(0, group).reduce((sum, size) => sum + size, 0);
  const pairs = file.readIntegers('baselines', { start: [first, 0], count: [sizes[group], 2] });
  const names = Array.from({ length: sizes[group] }, (_, at) => pairs.subarray(2 * at, 2 * at + 2));
  return { first, names: names.map((pair) => pair.join('_')) };
}

/** One redundant group's power waterfall and baseline correlation matrix. */
export default defineView({
  parameters: groupChoice,
  compute: ({ path, window, polarization, group }) =>
    withHdf5(path, 'read', (file): GroupPictures => {
      const read = windowReader(file, window);
      const { first, names } = baselinesOf(file, group);
      const [lst, datasetCount] = [file.readFloats('lst'), file.readNumber('dataset_count')];
      const transforms = file.readFloats(`windows/${window}/transforms`, {
        start: [polarization, first, 0, 0, 0],
        count: [1, names.length, lst.length, datasetCount, 2],
      });
      return {
        delays: read('delay'),
        horizon: read('horizon_delay', group)[0],
        lst,
        waterfall: Float32Array.from(read('waterfall', group, polarization)),
        baselines: names,
        matrixDelay: read('transform_delay')[0],
        matrix: correlate(transforms, names.length, datasetCount),
      };
    }),
});
