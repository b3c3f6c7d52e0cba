import type { Painter } from '../../plots/painter.ts';
import type { Palette } from '../../plots/palette.ts';
import type { Box } from '../../plots/scales.ts';

/** Colours for the antennas of a layout, and what they mean. */
export interface Tint {
  caption: string;
  /** Undefined leaves an antenna its usual colour. */
  colourOf(antenna: number, palette: Palette): string | undefined;
  /** For the status bar. */
  describe(antenna: number): string;
  key(palette: Palette): [label: string, colour: string][];
}

export function drawKey(painter: Painter, { left, top }: Box, tint: Tint): void {
  tint.key(painter.palette).forEach(([label, fill], line) => {
    const y = top + 14 + 15 * line;
    painter.dots([left + 16, y], 4.5, { fill });
    painter.text(label, left + 26, y, { align: 'start', halo: true });
  });
}
