import type { Design } from '../../../main/science/telescopes/design.ts';
import type { PlacedAntenna } from '../../../main/workbench/views/outline.view.ts';
import type { Tint } from '../../pictures/array/tint.ts';

export function lengthsOf({ antennas }: Design): Float64Array {
  const lengths = new Float64Array(Math.max(0, (antennas.length * (antennas.length - 1)) / 2));
  let filled = 0;
  antennas.forEach(({ eastNorthUp: a }, first) => {
    for (let second = 0; second < first; second++) {
      const b = antennas[second].eastNorthUp;
      lengths[filled++] = Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
    }
  });
  return lengths;
}

/** @param shadows the covered part of each shadowed antenna */
export function designTint(
  caption: string,
  antennas: PlacedAntenna[],
  shadows: Map<number, number>,
  chosen: number | null,
): Tint {
  return {
    caption,
    colourOf(antenna, palette) {
      if (antenna === chosen) return palette['marked-metal'];
      return shadows.has(antenna) ? palette.danger : undefined;
    },
    describe(antenna) {
      const found = antennas.find(({ number }) => number === antenna);
      const covered = shadows.get(antenna);
      return [
        ...['east', 'north', 'up'].map(
          (way, axis) => `${way} ${found?.eastNorthUp[axis].toFixed(2)} m`,
        ),
        ...(covered ? [`${(100 * covered).toFixed(1)} % shadowed`] : []),
        found?.hasData ? 'drag to move' : 'disabled',
      ].join(' · ');
    },
    key: ({ danger }) => (shadows.size > 0 ? [[`${shadows.size} shadowed`, danger]] : []),
  };
}
