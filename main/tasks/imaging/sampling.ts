import type { Field } from '../../science/imaging/field.ts';
import {
  type BatchStore,
  type Census,
  censusOf,
  readBatch,
  type SampleBatch,
  type SampleSource,
} from '../../science/imaging/samples.ts';
import {
  applyTapers,
  Density,
  keepSpacings,
  type WeightRules,
} from '../../science/imaging/weights.ts';
import type { Indices } from '../../science/numerics/indices.ts';
import type { ProgressCallback } from '../../science/visibilities/dataset.ts';
import type { WeightedBatch } from './gridder.ts';

/** What is the same for every plane. */
export interface SamplingRules extends WeightRules {
  field: Field;
  store: BatchStore;
  /** The fault to throw, given the greatest |u| or |v|. */
  undersampled: (reach: number) => Error;
}

export const partOf =
  (progress: ProgressCallback, start: number, end: number): ProgressCallback =>
  (fraction) =>
    progress(start + (end - start) * fraction);

/** Of the work on a batch, the share that goes in reading it. */
const READING = 0.3;

/** The weighted samples of one plane. If they fit in one batch they are read once, and kept. */
export class Sampling {
  readonly #source: SampleSource;
  readonly #rules: SamplingRules;
  readonly #parts: Indices[] = [];
  #density?: Density;
  #natural?: SampleBatch;
  #weighted?: WeightedBatch;
  /** One for each batch, once there has been a pass. */
  readonly censuses: (Census & { rows: Indices })[] = [];

  constructor(source: SampleSource, rows: Indices, rules: SamplingRules) {
    this.#source = source;
    this.#rules = rules;
    const most = Math.floor(rules.store.uvw.length / 3);
    const step = Math.ceil(rows.length / Math.ceil(rows.length / most));
    for (let start = 0; start < rows.length; start += step)
      this.#parts.push(rows.subarray(start, start + step));
  }

  get isKept(): boolean {
    return this.#parts.length === 1;
  }

  #read(rows: Indices, progress: ProgressCallback): SampleBatch {
    if (this.#natural) return this.#natural;
    const batch = readBatch(this.#source, rows, this.#rules.store, (done) =>
      progress(done / rows.length),
    );
    keepSpacings(batch, this.#rules);
    if (this.isKept) this.#natural = batch;
    return batch;
  }

  #census(batch: SampleBatch): Census {
    const census = censusOf(batch);
    if (census.reach * this.#rules.field.cell > 0.5) throw this.#rules.undersampled(census.reach);
    return census;
  }

  /** Uniform and Briggs weights need this before the first pass. */
  measureDensity(progress: ProgressCallback): void {
    const density = new Density(this.#rules.field.size, this.#rules.field.cell);
    this.#parts.forEach((rows, part, { length }) => {
      const batch = this.#read(rows, partOf(progress, part / length, (part + 1) / length));
      this.#census(batch);
      density.add(batch);
    });
    density.complete(this.#rules);
    this.#density = density;
  }

  #weigh(part: number, progress: ProgressCallback): WeightedBatch {
    const batch = this.#read(this.#parts[part], progress);
    this.#density?.apply(batch);
    progress(1);
    applyTapers(batch, this.#rules);
    this.censuses[part] ??= { ...this.#census(batch), rows: batch.rows };
    return { ...batch, wRange: this.censuses[part].wRange };
  }

  /** Each batch that has any weight, and where to report the work on it. */
  *pass(progress: ProgressCallback): Generator<[WeightedBatch, ProgressCallback]> {
    for (const part of this.#parts.keys()) {
      const own = partOf(progress, part / this.#parts.length, (part + 1) / this.#parts.length);
      const batch = this.#weighted ?? this.#weigh(part, partOf(own, 0, READING));
      if (this.isKept) this.#weighted = batch;
      if (this.censuses[part].count > 0) yield [batch, partOf(own, READING, 1)];
    }
  }

  get totalWeight(): number {
    return this.censuses
      .flatMap(({ channelWeights }) => [...channelWeights])
      .reduce((a, b) => a + b, 0);
  }

  /** From sums over the samples to janskys a beam. */
  normalise(sum: Float32Array): void {
    const scale = 1 / this.totalWeight;
    for (let pixel = 0; pixel < sum.length; pixel++) sum[pixel] *= scale;
  }
}
