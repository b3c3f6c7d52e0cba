import type { Raster } from './background.ts';

export interface Thresholds {
  /** In units of the noise. An island must peak above `detect`, and reaches down to `analyse`. */
  detect: number;
  analyse: number;
}

export interface Island {
  /** Places in the image, the most significant first. */
  pixels: number[];
  /** Whether it touches another. */
  isBlended: boolean;
}

interface Basin extends Island {
  peak: number;
  joined?: Basin;
}

function rootOf(basin: Basin): Basin {
  let root = basin;
  while (root.joined) root = root.joined;
  if (root !== basin) basin.joined = root;
  return root;
}

/**
 * Floods an image of signal to noise from the top down, through the eight neighbours of each pixel.
 * A peak that stands less than `detect` above its saddle with a higher one becomes part of that one.
 */
export function findIslands(significance: Raster, { detect, analyse }: Thresholds): Island[] {
  const { width, height, pixels } = significance;
  const order: number[] = [];
  for (let at = 0; at < pixels.length; at++) if (pixels[at] > analyse) order.push(at);
  order.sort((a, b) => pixels[b] - pixels[a]);
  const labels = new Int32Array(pixels.length).fill(-1);
  const basins: Basin[] = [];
  for (const at of order) {
    const [column, row] = [at % width, Math.floor(at / width)];
    const touched: Basin[] = [];
    let steepest = -1;
    for (let y = Math.max(0, row - 1); y <= Math.min(height - 1, row + 1); y++) {
      for (let x = Math.max(0, column - 1); x <= Math.min(width - 1, column + 1); x++) {
        const beside = y * width + x;
        if (labels[beside] < 0) continue;
        const root = rootOf(basins[labels[beside]]);
        if (!touched.includes(root)) touched.push(root);
        if (steepest < 0 || pixels[beside] > pixels[steepest]) steepest = beside;
      }
    }
    labels[at] = steepest < 0 ? basins.length : labels[steepest];
    if (steepest < 0) basins.push({ peak: pixels[at], pixels: [], isBlended: false });
    const [highest, ...others] = touched.sort((a, b) => b.peak - a.peak);
    for (const other of others) {
      if (other.peak - pixels[at] < detect) other.joined = highest;
      else other.isBlended = highest.isBlended = true;
    }
  }
  for (const at of order) rootOf(basins[labels[at]]).pixels.push(at);
  return basins.filter(({ joined, peak }) => !joined && peak > detect);
}
