import { add } from '../../science/numerics/vectors.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import { formatLayout } from '../pyuvsim/layout.ts';
import { spacedCell } from '../text/cells.ts';

export const LAYOUT_FORMATS = ['itrf', 'casa', 'pyuvsim'] as const;

/**
 * ITRF positions are given to a micrometre.
 *
 * @param elementSize for antennas without a diameter, which CASA's format needs
 */
export function formatArray(
  telescope: Telescope,
  format: (typeof LAYOUT_FORMATS)[number],
  elementSize: number,
): string {
  const { site, antennas } = telescope;
  if (format === 'pyuvsim')
    return formatLayout({ telescope, beamOfAntenna: new Int32Array(antennas.length) });
  const rows = antennas.map(({ name, number, position, diameter, mount }) => {
    const itrf = add(site.itrf, position).map((metres) => metres.toFixed(6));
    return format === 'casa'
      ? [...itrf, diameter ?? elementSize, spacedCell(name)].join(' ')
      : [spacedCell(name), number, ...itrf, diameter, mount].join(',');
  });
  const titles =
    format === 'casa' ? '# coordsys=XYZ\n# x y z diam pad' : 'name,number,x,y,z,diameter,mount';
  return `${[`# observatory=${spacedCell(telescope.name)}`, titles, ...rows].join('\n')}\n`;
}
