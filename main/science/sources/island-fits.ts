import type { Raster } from './background.ts';
import { type Covariance, determinantOf } from './ellipses.ts';
import { eachUnder, fitGaussian, type Gaussian, summitOf } from './gaussian.ts';
import type { Island } from './islands.ts';

/** In σ. The fit takes the pixels under the top 96 % of the Gaussian, whatever their values. */
const FIT_REACH = 2.5;
const MODEL_REACH = 5;
const BLEND_ROUNDS = 8;
/** A larger island is thinned to this many pixels. */
const MOST_PIXELS = 4000;

/** Above half its peak a Gaussian is an ellipse, whose own moments are ln 2 / 2 of the Gaussian's. */
function firstGuess(image: Raster, { pixels: places }: Island, beam?: Covariance): Gaussian {
  const summit = summitOf(image, places[0]);
  const top = places.filter((at) => image.pixels[at] / summit.amplitude > 0.5);
  const moments: Covariance = [0.4, 0, 0.4];
  for (const at of top) {
    const x = (at % image.width) - summit.centre[0];
    const y = Math.floor(at / image.width) - summit.centre[1];
    [x * x, x * y, y * y].forEach((term, k) => (moments[k] += (2 * term) / Math.LN2 / top.length));
  }
  const isNarrow = beam && determinantOf(moments) < determinantOf(beam);
  return { ...summit, moments: isNarrow ? beam : moments };
}

function refit(image: Raster, guess: Gaussian, start: Gaussian): Gaussian | undefined {
  const places: number[] = [];
  eachUnder(image, guess, FIT_REACH, (at) => places.push(at));
  const stride = Math.ceil(places.length / MOST_PIXELS);
  const fit = fitGaussian(
    image,
    places.filter((_, index) => index % stride === 0),
    start,
  );
  if (!fit) return undefined;
  const breadth = guess.moments[0] + guess.moments[2];
  const shift = Math.hypot(fit.centre[0] - guess.centre[0], fit.centre[1] - guess.centre[1]);
  const gain = fit.amplitude / guess.amplitude;
  const isSound =
    gain > 0.3 && gain < 2 && shift ** 2 < breadth && fit.moments[0] + fit.moments[2] < 9 * breadth;
  return isSound ? fit : undefined;
}

/**
 * A Gaussian for each island, where one fits. Each is fitted with all the others taken away, and
 * islands that touch take turns.
 *
 * @param image less its background
 */
export function fitIslands(
  image: Raster,
  islands: Island[],
  beam: Covariance | undefined,
  checkpoint: () => void,
): (Gaussian | undefined)[] {
  const rest = { ...image, pixels: image.pixels.slice() };
  const add = (model: Gaussian, sign: number): void =>
    eachUnder(rest, model, MODEL_REACH, (at, shape) => {
      rest.pixels[at] += sign * model.amplitude * shape;
    });
  const guesses = islands.map((island) => firstGuess(image, island, beam));
  const fits: (Gaussian | undefined)[] = [...guesses];
  for (const guess of guesses) add(guess, -1);
  for (let round = 0; round < BLEND_ROUNDS; round++) {
    islands.forEach(({ isBlended }, index) => {
      const last = fits[index];
      if (!last || (round > 0 && !isBlended)) return;
      checkpoint();
      add(last, 1);
      const fit = (fits[index] = refit(rest, guesses[index], last));
      if (fit) add(fit, -1);
    });
  }
  return fits;
}
