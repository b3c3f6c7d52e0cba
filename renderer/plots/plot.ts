import type { Snippet } from 'svelte';
import type { Table } from './csv.ts';
import type { Frame } from './frame.ts';
import type { Hold, Pixel } from './gestures.ts';
import type { Painter } from './painter.ts';
import type { Range, Scales, Zoom } from './scales.ts';

/** A place in a plot, in the data's units and on the screen. */
export interface Pointer {
  x: number;
  y: number;
  pixel: Pixel;
  scales: Scales;
}

/** What is in view, and how many device pixels show it. */
export interface Viewport {
  x: Range;
  y: Range;
  width: number;
  height: number;
}

export interface FigureProps {
  title: string;
  /** Follows the title, on the screen and in exports. */
  detail?: string;
  /** The numbers behind the picture. */
  table: () => Table | Promise<Table>;
  busy?: boolean;
  /** Shown in place of the picture. */
  message?: string;
  actions?: Snippet;
}

export interface PlotProps extends FigureProps, Frame {
  /** Draws the data. It runs again whenever any state that it reads changes. */
  draw: (painter: Painter, scales: Scales) => void;
  /** For the status bar. It too follows the state that it reads. */
  readout?: (pointer: Pointer) => string | undefined;
  equalAspect?: boolean;
  /** Keeps the view inside the axes' ranges. */
  confine?: boolean;
  zoom?: Zoom;
  /** With this, a drag draws a box, and pans only with Shift. Its ranges ascend. */
  onbox?: (box: Required<Zoom>) => void;
  /** Takes hold of a handle under a press, which is then dragged in place of the view. */
  ongrab?: (pointer: Pointer) => Hold<Pointer> | undefined;
  onhover?: (pointer: Pointer | undefined) => void;
  onpick?: (pointer: Pointer) => void;
  /** An arrow key, as a step rightwards and downwards. Shift and an arrow then pan. */
  onstep?: (step: Pixel) => void;
  onviewport?: (viewport: Viewport) => void;
}
