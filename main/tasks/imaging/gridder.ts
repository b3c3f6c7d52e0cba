import { type GridPlan, imaging } from '../../../native/imaging.ts';
import { discardShared } from '../../../native/memory.ts';
import { type GridSettings, planGrid } from '../../science/imaging/grid-plan.ts';
import { type SampleBatch, sharedFloats } from '../../science/imaging/samples.ts';
import { range } from '../../science/numerics/indices.ts';
import type { ProgressCallback } from '../../science/visibilities/dataset.ts';
import { inLanes } from '../framework/lanes.ts';
import type { Cancellable, Job } from '../framework/task.ts';

/** A batch with its final weights, and the least and greatest w of the samples that have any. */
export interface WeightedBatch extends SampleBatch {
  wRange: [number, number];
}

/** One plane of w. With `locks`, the image is a model to subtract. */
interface PlaneWork extends Pick<SampleBatch, 'uvw' | 'frequencies' | 'weights' | 'values'> {
  plan: GridPlan;
  plane: number;
  starts: Uint32Array;
  pieces: Uint32Array;
  halfway: Float32Array;
  image: Float32Array;
  locks?: Uint32Array;
}

/** A task that uses a {@link Gridder} lists this among its blocks. */
export function transformPlane(work: PlaneWork, job: Cancellable): void {
  const { plan, plane, uvw, frequencies, weights, starts, pieces, values, image, locks } = work;
  const checkpoint = (): void => job.checkpoint();
  const shared = [plan, plane, uvw, frequencies, weights, starts, pieces, work.halfway] as const;
  if (locks) imaging().subtractPlane(...shared, checkpoint, values, image, locks);
  else imaging().gridPlane(...shared, checkpoint, values, image);
}

const sharedWords = (length: number): Uint32Array =>
  new Uint32Array(new SharedArrayBuffer(4 * length));

/** What each thread of a {@link Gridder} holds. */
export const laneBytes = (settings: GridSettings): number =>
  4 * (imaging().gridSizes(planGrid(settings))[1] + settings.size ** 2);

/** Goes between batches of samples and square images, with the pool sharing out the planes of w. */
export class Gridder {
  readonly #settings: GridSettings;
  readonly #job: Job;
  readonly #lanes: Pick<PlaneWork, 'halfway' | 'image'>[];
  readonly #starts: Uint32Array;
  readonly #locks: Uint32Array;
  #pieces = sharedWords(0);
  #indexed?: { batch: WeightedBatch; plan: GridPlan };
  /** The most that any batch has needed. */
  planeCount = 0;

  constructor(settings: GridSettings, laneCount: number, job: Job) {
    const [tiles, halfway] = imaging().gridSizes(planGrid(settings));
    this.#settings = settings;
    this.#job = job;
    this.#lanes = Array.from({ length: laneCount }, () => ({
      halfway: sharedFloats(halfway),
      image: sharedFloats(settings.size ** 2),
    }));
    this.#starts = sharedWords(tiles + 1);
    this.#locks = sharedWords(tiles);
  }

  #index(batch: WeightedBatch): GridPlan {
    if (this.#indexed?.batch === batch) return this.#indexed.plan;
    const plan = planGrid(this.#settings, batch.wRange);
    const samples = [plan, batch.uvw, batch.frequencies, batch.weights] as const;
    imaging().countPieces(...samples, this.#starts.fill(0));
    this.#job.checkpoint();
    const needed = 3 * this.#starts[this.#starts.length - 1];
    if (needed > this.#pieces.length) {
      discardShared([this.#pieces]);
      this.#pieces = sharedWords(Math.ceil(1.25 * needed));
    }
    imaging().sortPieces(...samples, this.#starts, this.#pieces);
    this.#indexed = { batch, plan };
    this.planeCount = Math.max(this.planeCount, plan.planeCount);
    return plan;
  }

  async #eachPlane(
    batch: WeightedBatch,
    changes: Partial<PlaneWork>,
    progress: ProgressCallback,
  ): Promise<void> {
    const { uvw, frequencies, weights, values } = batch;
    const plan = this.#index(batch);
    const work = {
      plan,
      uvw,
      frequencies,
      weights,
      values,
      starts: this.#starts,
      pieces: this.#pieces,
    };
    await inLanes(this.#lanes.length, range(0, plan.planeCount), async (plane, lane) => {
      progress(plane / plan.planeCount);
      await this.#job.compute(transformPlane, { ...work, plane, ...this.#lanes[lane], ...changes });
    });
  }

  /** Adds Re Σ w V exp(−2πi (u l + v m + w (n − 1))) to an image. For the beam, every V is 1. */
  async add(
    batch: WeightedBatch,
    what: 'values' | 'beam',
    sum: Float32Array,
    progress: ProgressCallback,
  ): Promise<void> {
    const plan = this.#index(batch);
    const images = this.#lanes.slice(0, plan.planeCount).map(({ image }) => image.fill(0));
    await this.#eachPlane(batch, what === 'beam' ? { values: new Float32Array(0) } : {}, progress);
    for (const image of images.slice(1)) addInto(images[0], image);
    imaging().correctGridding(plan, images[0]);
    addInto(sum, images[0]);
  }

  /** Takes the visibilities of a model, in janskys a pixel, from the batch's values. */
  async subtract(
    batch: WeightedBatch,
    model: Float32Array,
    progress: ProgressCallback,
  ): Promise<void> {
    const { image } = this.#lanes[0];
    image.set(model);
    imaging().correctGridding(this.#index(batch), image);
    await this.#eachPlane(batch, { image, locks: this.#locks }, progress);
  }

  release(): void {
    discardShared([this.#pieces, ...this.#lanes.flatMap(({ halfway, image }) => [halfway, image])]);
  }
}

export function addInto(sum: Float32Array, term: Float32Array, factor = 1): void {
  for (let pixel = 0; pixel < sum.length; pixel++) sum[pixel] += factor * term[pixel];
}
