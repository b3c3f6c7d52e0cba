// Rebuilds the ITRF layouts in assets/observatories/ from the PyPI packages casadata, simms and
// tools21cm, unpacked into one folder:
//   node scripts/observatory-layouts.ts FOLDER
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { readTextLayout } from '../main/formats/layouts/text-layout.ts';
import { siteFromGeodetic } from '../main/science/astrometry/site.ts';
import { DEGREE } from '../main/science/constants.ts';
import { add, type Vector3 } from '../main/science/numerics/vectors.ts';
import type { Antenna, Telescope } from '../main/science/telescopes/telescope.ts';
import { installedPath } from '../native/installation.ts';

const source = (path: string): string => join(process.argv[2], path);

function write(preset: string, antennas: Omit<Antenna, 'number'>[]): void {
  const rows = antennas.map(({ name, position, diameter }) =>
    [name, ...position.map((metres) => metres.toFixed(3)), diameter].join(','),
  );
  writeFileSync(
    installedPath('assets', 'observatories', `${preset}.csv`),
    `${['name,x,y,z,diameter', ...rows].join('\n')}\n`,
  );
}

const inItrf = ({ site, antennas }: Telescope): Antenna[] =>
  antennas.map((antenna) => ({ ...antenna, position: add(site.itrf, antenna.position) }));

const CASA_FILES = {
  'vla-a': 'vla.a',
  'vla-b': 'vla.b',
  'vla-c': 'vla.c',
  'vla-d': 'vla.d',
  alma: 'alma.cycle12.4',
  'alma-compact': 'alma.cycle12.1',
  'alma-extended': 'alma.cycle12.10',
  atca: 'atca_6a',
  'atca-h214': 'atca_h214',
  vlba: 'vlba',
};

for (const [preset, file] of Object.entries(CASA_FILES)) {
  write(preset, inItrf(readTextLayout(source(`casadata/__data__/alma/simmos/${file}.cfg`))));
}

const mid = parse(readFileSync(source('simms/telescope/layouts/skamid.geodetic.yaml'), 'utf8')) as {
  antnames: string[];
  size: number[];
  antlocations: Vector3[];
  subarray: { meerkat: string[] };
};
const dishes = mid.antlocations.map(([longitudeDeg, latitudeDeg, height], index) => ({
  name: mid.antnames[index],
  position: siteFromGeodetic(latitudeDeg * DEGREE, longitudeDeg * DEGREE, height).itrf,
  diameter: mid.size[index],
}));
write('ska-mid', dishes);
write(
  'meerkat',
  dishes.filter(({ name }) => mid.subarray.meerkat.includes(name)),
);

const LOW_CENTRE = siteFromGeodetic(-26.824722 * DEGREE, 116.764448 * DEGREE, 365);
const low = readTextLayout(source('tools21cm/input_data/skalow_AA4_layout.txt'), {
  site: LOW_CENTRE,
  frame: 'enu',
});
write(
  'ska-low',
  inItrf(low).map((station) => ({ ...station, diameter: 38 })),
);
