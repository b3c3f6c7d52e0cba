// Rebuilds the layouts in assets/telescopes/ from the data folder of the PyPI package pyuvdata:
//   node scripts/telescope-presets.ts site-packages/pyuvdata/data
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { presetSite, TELESCOPE_PRESETS } from '../main/formats/presets/presets.ts';
import { formatLayout } from '../main/formats/pyuvsim/layout.ts';
import { readText } from '../main/formats/text/decode.ts';
import type { Antenna } from '../main/science/telescopes/telescope.ts';
import { installedPath } from '../native/installation.ts';

for (const preset of TELESCOPE_PRESETS) {
  const [, ...rows] = readText(join(process.argv[2], `${preset}_ant_pos.csv`))
    .trim()
    .split('\n');
  const antennas = rows.map((row): Antenna => {
    const [name, number, x, y, z] = row.split(',');
    return { name, number: Number(number), position: [Number(x), Number(y), Number(z)] };
  });
  const telescope = { name: preset, instrument: preset, site: presetSite(preset), antennas };
  const layout = formatLayout({ telescope, beamOfAntenna: new Int32Array(antennas.length) });
  writeFileSync(installedPath('assets', 'telescopes', `${preset}.csv`), layout);
}
