import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type FitsImage, withFitsImage } from '../../formats/fits-image/read.ts';
import { writeFitsImage } from '../../formats/fits-image/write.ts';
import { InputError } from '../../science/errors.ts';
import {
  beamSolidAngle,
  headerOf,
  type Image,
  type ImageHeader,
  imageOf,
  type PlaneIndex,
} from '../../science/imaging/image.ts';
import { pixelToSky, skyToPixel } from '../../science/imaging/wcs.ts';
import { backgroundOf } from '../../science/sources/background.ts';
import { commonBeam, smoothedTo } from '../../science/sources/smoothing.ts';
import type { Job } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import { chosenPlane, fluxUnitOf, isEmpty, PlaneMean, readFluxes } from './planes.ts';
import { requireRoomToSearch } from './search.ts';
import { requireWeights, type SpectralParameters } from './spectral-parameters.ts';

/** Channels that share one grid and one beam. */
export interface MatchedCube {
  file: FitsImage;
  frequencies: number[];
  /** Zero for a channel that is empty. */
  weights: number[];
  mean: Image;
}

interface Channel extends Omit<Image, 'pixels'> {
  path: string;
  plane: PlaneIndex;
}

function requireSameGrid(first: Channel, { width, height, wcs }: ImageHeader, file: string): void {
  const [toSky, toPixel] = [pixelToSky(wcs), skyToPixel(first.wcs)];
  const isMoved = [
    [0.5, 0.5],
    [0.25, 0.25],
    [0.75, 0.25],
  ].some(([x, y]) => {
    const [column, row] = toPixel(toSky(x * width, y * height));
    return Math.hypot(column - x * width, row - y * height) > 0.1;
  });
  if (width === first.width && height === first.height && !isMoved) return;
  throw new InputError(
    `expected the same pixels on the sky as in ${first.path}. Image every channel with one centre, size and cell.`,
    { file },
  );
}

function channelsOf(given: SpectralParameters, job: Job): Channel[] {
  const channels: Channel[] = [];
  for (const path of given.inputs) {
    const header = withFitsImage(path, (file) => file.header);
    requireRoomToSearch(header, job.memoryBytes, path);
    if (channels.length > 0) requireSameGrid(channels[0], header, path);
    if (!header.frequencies.every((hertz) => hertz > 0))
      throw new InputError('expected a frequency axis, found none.', { file: path });
    for (const channel of header.frequencies.keys()) {
      const plane = { ...chosenPlane(header, given, path), channel };
      channels.push({ ...imageOf(header, plane, new Float32Array()), path, plane });
    }
  }
  requireWeights(given, channels.length);
  return channels;
}

function tooFewChannels(count: number, file: string): InputError {
  return new InputError(
    `expected data at two frequencies or more, found ${count}. Make a cube with "fringeworks image --channels-per-plane", or give an image for each channel.`,
    { file },
  );
}

function beamOf(channels: Channel[], job: Job): Image['beam'] {
  if (channels.every(({ unit }) => fluxUnitOf(unit).isPerPixel)) return undefined;
  const beams = channels.flatMap(({ beam }) => (beam && beamSolidAngle(beam) > 0 ? [beam] : []));
  if (beams.length > 0) return commonBeam(beams, channels[0].wcs);
  job.warn(
    'The images state no beam, so they were taken to share one. If they do not, only the peaks of point sources are right.',
  );
  return undefined;
}

/** Smooths every channel to the widest beam, in a scratch file that lasts for one action. */
export function withMatchedCube<T>(
  given: SpectralParameters,
  job: Job,
  action: (cube: MatchedCube) => T,
): T {
  const channels = channelsOf(given, job);
  const frequencies = channels.map(({ frequency }) => frequency);
  if (new Set(frequencies).size < 2) throw tooFewChannels(1, given.inputs[0]);
  const beam = beamOf(
    channels.filter((_, at) => given.weights?.[at] !== 0),
    job,
  );
  const [weights, sum] = [frequencies.map(() => 0), new PlaneMean()];
  const match = (at: number): Float32Array => {
    job.progress((0.6 * at) / channels.length, 'Matching beams');
    const image = withFitsImage(channels[at].path, (file) => readFluxes(file, channels[at].plane));
    if (isEmpty(image) || given.weights?.[at] === 0) return image.pixels.fill(NaN);
    const pixels = beam ? smoothedTo(image, beam) : image.pixels;
    weights[at] = given.weights?.[at] ?? (backgroundOf(pixels).noise || 1) ** -2;
    sum.add({ ...image, beam, pixels }, weights[at]);
    return pixels;
  };
  const folder = mkdtempSync(join(tmpdir(), 'fringeworks-cube-'));
  try {
    const path = join(folder, 'matched.fits');
    const header = { ...headerOf(channels[0]), frequencies: frequencies.map((_, at) => at + 1) };
    writeFitsImage(path, header, ({ channel }) => match(channel));
    const [mean, used] = [sum.finish(), frequencies.filter((_, at) => weights[at] > 0)];
    if (!mean || new Set(used).size < 2) throw tooFewChannels(new Set(used).size, given.inputs[0]);
    if (used.length < channels.length && !given.weights)
      job.warn(`Left out ${counted(channels.length - used.length, 'empty channel')}.`);
    return withFitsImage(path, (file) => action({ file, frequencies, weights, mean }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
