import type { Image } from '../imaging/image.ts';

export type Raster = Pick<Image, 'width' | 'height' | 'pixels'>;

export interface Background {
  level: number;
  noise: number;
}

const CLIP_SIGMA = 3;
const MOST_CLIPS = 10;
/** These give the noise to 0.2 %. */
const MOST_SAMPLES = 2 ** 18;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The finite values, or a sample of them that follows no row or column. */
function sampleOf(values: Float32Array): Float64Array {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (Number.isFinite(values[at])) count++;
  const sample = new Float64Array(Math.min(count, MOST_SAMPLES));
  let [seen, taken, next] = [0, 0, 0];
  for (let at = 0; at < values.length && taken < sample.length; at++) {
    if (!Number.isFinite(values[at]) || seen++ < next) continue;
    sample[taken++] = values[at];
    next = Math.floor(((taken + ((taken * GOLDEN) % 1)) * count) / sample.length);
  }
  return sample.subarray(0, taken);
}

function deviationAbout(values: Float64Array, centre: number): number {
  let [sum, squares] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    sum += values[at] - centre;
    squares += (values[at] - centre) ** 2;
  }
  return Math.sqrt(Math.max(0, squares / values.length - (sum / values.length) ** 2));
}

/** The median and standard deviation, after clipping at 3σ about the median. NaN if all is blank. */
export function backgroundOf(values: Float32Array): Background {
  let kept = sampleOf(values).sort();
  if (kept.length === 0) return { level: NaN, noise: NaN };
  for (let clip = 0; ; clip++) {
    const level = (kept[(kept.length - 1) >> 1] + kept[kept.length >> 1]) / 2;
    const noise = deviationAbout(kept, level);
    let [start, end] = [0, kept.length];
    while (kept[start] < level - CLIP_SIGMA * noise) start++;
    while (kept[end - 1] > level + CLIP_SIGMA * noise) end--;
    if (clip === MOST_CLIPS || end - start === kept.length) return { level, noise };
    kept = kept.subarray(start, end);
  }
}

/** Fewer pixels than this say little about a box. */
const LEAST_IN_BOX = 32;

/** Measures boxes of about `side` pixels, and interpolates between their centres. */
export function localBackground(
  { width, height, pixels }: Raster,
  side: number,
  whole: Background,
): (column: number, row: number) => Background {
  const [across, up] = [width, height].map((length) => Math.max(1, Math.round(length / side)));
  const boxes = Array.from({ length: across * up }, (_, box) => {
    const [left, right] = [0, 1].map((end) =>
      Math.round((((box % across) + end) * width) / across),
    );
    const [low, high] = [0, 1].map((end) =>
      Math.round(((Math.floor(box / across) + end) * height) / up),
    );
    const values = new Float32Array((right - left) * (high - low));
    for (let row = low; row < high; row++)
      values.set(
        pixels.subarray(row * width + left, row * width + right),
        (row - low) * (right - left),
      );
    const finite = values.filter(Number.isFinite);
    return finite.length < LEAST_IN_BOX ? whole : backgroundOf(finite);
  });
  return (column, row) => {
    const x = Math.min(across - 1, Math.max(0, ((column + 0.5) * across) / width - 0.5));
    const y = Math.min(up - 1, Math.max(0, ((row + 0.5) * up) / height - 0.5));
    const blend = { level: 0, noise: 0 };
    for (let corner = 0; corner < 4; corner++) {
      const i = corner & 1 ? Math.ceil(x) : Math.floor(x);
      const j = corner & 2 ? Math.ceil(y) : Math.floor(y);
      const share = (corner & 1 ? x % 1 : 1 - (x % 1)) * (corner & 2 ? y % 1 : 1 - (y % 1));
      blend.level += share * boxes[j * across + i].level;
      blend.noise += share * boxes[j * across + i].noise;
    }
    return blend;
  };
}
