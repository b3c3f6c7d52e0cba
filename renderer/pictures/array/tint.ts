import { extent } from 'd3-array';
import { colourOnMap } from '../../plots/colour-maps.ts';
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

/** Colours antennas from the least of their values to the greatest. */
export function scaleTint(
  name: string,
  values: Map<number, number>,
  format: (value: number) => string,
): Tint {
  const valueOf = (antenna: number): number => values.get(antenna) ?? NaN;
  const [low, high] = extent([...values.values()].filter(Number.isFinite));
  const [least, reach] = [low ?? 0, (high ?? 0) - (low ?? 0)];
  const steps = reach > 0 ? [1, 0.75, 0.5, 0.25, 0] : [0];
  return {
    caption: `${name}${low === undefined ? ', which these data do not give' : ''}`,
    colourOf: (antenna, palette) =>
      Number.isFinite(valueOf(antenna))
        ? colourOnMap('viridis', (valueOf(antenna) - least) / (reach || 1), palette)
        : undefined,
    describe: (antenna) => `${name} ${format(valueOf(antenna))}`,
    key: (palette) =>
      low === undefined
        ? []
        : steps.map((step) => [
            format(least + step * reach),
            colourOnMap('viridis', step, palette),
          ]),
  };
}
