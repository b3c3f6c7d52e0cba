import type { Load } from '../../science/lst/loads.ts';
import type { BinPlan } from '../../science/lst/plan.ts';
import type { Samples, Stack } from '../../science/lst/stack.ts';
import { lengthOf } from '../../science/simulation/partition.ts';
import type { Precision } from '../../science/visibilities/dataset.ts';

export const sampleBytes = (precision: Precision): number => (precision === 'single' ? 13 : 21);

type Arrays = Pick<Stack, 'samples' | 'means' | 'deviations'>;

/** Memory that the pool shares, for one load after another. */
export class Lane {
  #buffer = new SharedArrayBuffer(0);

  arraysFor({ precision, header }: BinPlan, load: Load, leastBytes: number): Arrays {
    const shape = {
      rowCount: lengthOf(load.places) * lengthOf(load.baselines),
      channelCount: lengthOf(load.channels),
      polarizationCount: header.polarizations.length,
    };
    const results = shape.rowCount * shape.channelCount * shape.polarizationCount;
    const capacity = load.mostSamples + 2 * results;
    const bytes = capacity * sampleBytes(precision);
    if (this.#buffer.byteLength < bytes)
      this.#buffer = new SharedArrayBuffer(Math.max(bytes, leastBytes));
    const buffer = this.#buffer;
    const data =
      precision === 'single'
        ? new Float32Array(buffer, 0, 2 * capacity)
        : new Float64Array(buffer, 0, 2 * capacity);
    const sampleCounts = new Float32Array(buffer, data.byteLength, capacity);
    const flags = new Uint8Array(buffer, data.byteLength + sampleCounts.byteLength, capacity);
    const all = { data, flags, sampleCounts };
    return {
      means: { ...shape, ...partOf(all, 0, results) },
      deviations: partOf(all, results, results).data,
      samples: partOf(all, 2 * results, load.mostSamples),
    };
  }
}

export function partOf(
  { data, flags, sampleCounts }: Samples,
  start: number,
  count: number,
): Samples {
  return {
    data: data.subarray(2 * start, 2 * (start + count)),
    flags: flags.subarray(start, start + count),
    sampleCounts: sampleCounts.subarray(start, start + count),
  };
}
