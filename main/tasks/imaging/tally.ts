import { ARCSECOND } from '../../science/constants.ts';
import { noiseOf, peakOf } from '../../science/imaging/clean.ts';
import {
  type ImageHeader,
  planeCount,
  type PlaneIndex,
  planeNumber,
  type RestoringBeam,
} from '../../science/imaging/image.ts';
import type { Job } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import type { Cleaned } from './deconvolution.ts';
import { nothingToImage } from './limits.ts';
import type { ImageParameters } from './parameters.ts';
import type { ImagedPlane } from './plane.ts';
import type { Sampling } from './sampling.ts';

/** Summed over the planes. */
export interface CleanSummary {
  iterations: number;
  majorCycles: number;
  /** Of the first Stokes parameter, averaged over channels and snapshots. */
  modelFluxJy: number;
  /** The greatest of any plane, with the reason that plane stopped. */
  residualPeakJy: number;
  stop: Cleaned['stop'];
}

/** With fewer pixels across it, a beam's peak can fall between them. */
const LEAST_PIXELS_PER_BEAM = 2;

/** What the planes of a run come to. */
export class Tally {
  readonly #header: ImageHeader;
  readonly #beams = new Map<number, RestoringBeam>();
  readonly #noises: number[] = [];
  #done = 0;
  #divergedCount = 0;
  visibilityCount = 0;
  peakJy = 0;
  clean?: CleanSummary;

  constructor(header: ImageHeader) {
    this.#header = header;
  }

  fractionDone(ofPlane: number): number {
    return (this.#done + ofPlane) / planeCount(this.#header);
  }

  #addCleaned({ iterations, majorCycles, model, residual, stop }: Cleaned, isFirst: boolean): void {
    const sums = (this.clean ??= {
      iterations: 0,
      majorCycles: 0,
      modelFluxJy: 0,
      residualPeakJy: 0,
      stop,
    });
    sums.iterations += iterations;
    sums.majorCycles += majorCycles;
    const { frequencies, timesJd } = this.#header;
    if (isFirst)
      sums.modelFluxJy += model.reduce((a, b) => a + b, 0) / frequencies.length / timesJd.length;
    const peak = peakOf(residual);
    if (peak > sums.residualPeakJy) Object.assign(sums, { residualPeakJy: peak, stop });
    if (stop === 'diverging') this.#divergedCount++;
  }

  add(index: Required<PlaneIndex>, { censuses }: Sampling, plane?: ImagedPlane): void {
    this.#done++;
    if (!plane) return;
    this.#beams.set(planeNumber(this.#header, index), plane.restoringBeam);
    this.#noises.push(noiseOf(plane.cleaned?.residual ?? plane.image));
    this.peakJy = Math.max(this.peakJy, peakOf(plane.image));
    if (index.polarization === 0) for (const { count } of censuses) this.visibilityCount += count;
    if (plane.cleaned) this.#addCleaned(plane.cleaned, index.polarization === 0);
  }

  /** Of the middle plane. */
  get noiseJy(): number {
    return this.#noises.toSorted((a, b) => a - b)[this.#noises.length >> 1];
  }

  /** Says what went amiss, and gives each plane's beam. A blank plane borrows one. */
  complete(given: ImageParameters, job: Job): RestoringBeam[] {
    const fitted = [...this.#beams.values()];
    if (fitted.length === 0) throw nothingToImage(given);
    const blanks = this.#done - fitted.length;
    if (blanks > 0)
      job.warn(
        `Every sample is flagged in ${counted(blanks, 'plane')} of ${this.#done}, left blank.`,
      );
    if (this.#divergedCount > 0)
      job.warn(
        `CLEAN stopped converging in ${counted(this.#divergedCount, 'plane')}. Try a wider field, --weight uniform or a lower --gain.`,
      );
    const narrowest =
      fitted.reduce((least, { minor }) => Math.min(least, minor), Infinity) / ARCSECOND;
    if (narrowest < LEAST_PIXELS_PER_BEAM * given.cell) {
      job.warn(
        `The beam is ${narrowest.toPrecision(3)}″ wide, under two pixels, so sources between pixels read low. --cell ${Number((narrowest / 3).toPrecision(2))} would sample it well.`,
      );
    }
    return Array.from({ length: this.#done }, (_, plane) => this.#beams.get(plane) ?? fitted[0]);
  }
}
