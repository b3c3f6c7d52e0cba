import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import { restore } from '../../science/imaging/clean.ts';
import { blankOffSky, type Field } from '../../science/imaging/field.ts';
import type { RestoringBeam } from '../../science/imaging/image.ts';
import { fitMainLobe } from '../../science/planning/synthesized-beam.ts';
import type { ProgressCallback } from '../../science/visibilities/dataset.ts';
import type { Job } from '../framework/task.ts';
import { type Cleaned, deconvolve } from './deconvolution.ts';
import { Gridder } from './gridder.ts';
import { gridSettingsOf, type ImageParameters } from './parameters.ts';
import { partOf, type Sampling } from './sampling.ts';

export interface ImagedPlane {
  /** Restored, or else dirty. */
  image: Float32Array;
  restoringBeam: RestoringBeam;
  beam?: Float32Array;
  cleaned?: Cleaned & { dirty: Float32Array };
}

/** The main lobe is fitted on a small image of its own, whatever the cell of the real one. */
const LOBE_SIZE = 256;
const PIXELS_PER_FRINGE = 5;

type Stage = (name: string, start: number, end: number) => ProgressCallback;

/** Makes planes one after another, in the same memory. */
export class PlaneImager {
  readonly #given: ImageParameters;
  readonly #job: Job;
  readonly #lobeField: Field;
  readonly #lobeGridder: Gridder;
  readonly field: Field;
  readonly gridder: Gridder;

  /** @param longest no spacing is longer, in wavelengths */
  constructor(given: ImageParameters, longest: number, laneCount: number, job: Job) {
    const settings = gridSettingsOf(given);
    this.#given = given;
    this.#job = job;
    this.field = settings;
    this.gridder = new Gridder(settings, laneCount, job);
    const reach = Math.min(longest, Math.SQRT1_2 / settings.cell);
    this.#lobeField = { size: LOBE_SIZE, cell: 1 / (PIXELS_PER_FRINGE * reach) };
    this.#lobeGridder = new Gridder(
      { ...this.#lobeField, accuracy: 1e-4, correctsW: false },
      1,
      job,
    );
  }

  #restoringBeam(lobe: Float32Array): RestoringBeam {
    const asked = (this.#given.restoringBeam ?? 0) * ARCSECOND;
    if (asked) return { major: asked, minor: asked, positionAngle: 0 };
    const image = lobe.map((value) => value / lobe[(LOBE_SIZE / 2) * (LOBE_SIZE + 1)]);
    const { majorArcsec, minorArcsec, positionAngleDeg } = fitMainLobe({
      ...this.#lobeField,
      image,
    });
    return {
      major: majorArcsec * ARCSECOND,
      minor: minorArcsec * ARCSECOND,
      positionAngle: positionAngleDeg * DEGREE,
    };
  }

  /** Nothing, if no sample has any weight. */
  async image(sampling: Sampling, stage: Stage): Promise<ImagedPlane | undefined> {
    const [given, job, { field, gridder }] = [this.#given, this.#job, this];
    const end = given.clean > 0 ? 0.3 : 1;
    const start = given.weight === 'natural' ? 0 : end / 4;
    if (start > 0) sampling.measureDensity(stage('weighting', 0, start));
    const [dirty, lobe] = [field.size, LOBE_SIZE].map((size) => new Float32Array(size * size));
    const beam = given.clean > 0 || given.dirtyBeam ? new Float32Array(dirty.length) : undefined;
    for (const [batch, progress] of sampling.pass(stage('imaging', start, end))) {
      await Promise.all([
        this.#lobeGridder.add(batch, 'beam', lobe, () => undefined),
        gridder.add(batch, 'values', dirty, partOf(progress, 0, beam ? 0.5 : 1)),
      ]);
      if (beam) await gridder.add(batch, 'beam', beam, partOf(progress, 0.5, 1));
    }
    if (!(sampling.totalWeight > 0)) return undefined;
    const restoringBeam = this.#restoringBeam(lobe);
    sampling.normalise(dirty);
    blankOffSky(field, dirty);
    if (beam) sampling.normalise(beam);
    if (!beam || given.clean === 0) return { image: dirty, restoringBeam, beam };
    const work = { given, field, sampling, gridder, dirty, beam };
    const cleaned = await deconvolve(work, stage('cleaning', end, 1), job);
    const image = restore(cleaned, field, restoringBeam, () => job.checkpoint());
    return { image, restoringBeam, beam, cleaned: { ...cleaned, dirty } };
  }

  release(): void {
    this.gridder.release();
    this.#lobeGridder.release();
  }
}
