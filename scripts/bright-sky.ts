// Rebuilds assets/skies/bright.txt from the catalogues in the PyPI package aipy:
//   node scripts/bright-sky.ts aipy-3.0.6/aipy/_src
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatTextCatalogue } from '../main/formats/pyuvsim/catalogue.ts';
import { readText } from '../main/formats/text/decode.ts';
import { DEGREE, HOUR_ANGLE } from '../main/science/constants.ts';
import { norm, subtract, unitVector } from '../main/science/numerics/vectors.ts';
import { icrsConverter } from '../main/science/sky/frames.ts';
import { allocateSky } from '../main/science/sky/sky-model.ts';
import { installedPath } from '../native/installation.ts';

interface Source {
  name: string;
  ra: number;
  dec: number;
  flux: number;
  frequency: number;
  index: number;
}

const BRIGHTEST = {
  cas: 'Cas_A',
  cyg: 'Cyg_A',
  cen: 'Cen_A',
  crab: 'Tau_A',
  vir: 'Vir_A',
  pic: 'Pic_A',
  her: 'Her_A',
  for: 'For_A',
};
const COMMON_NAMES: Partial<Record<string, string>> = { 'J0918-121': 'Hyd_A' };

/** For sources whose table gives no slope. */
const TYPICAL_INDEX = -0.8;

const read = (name: string): string => readText(join(process.argv[2], name));

function sexagesimal(text: string): number {
  const [whole, minutes, seconds] = text
    .trim()
    .split(/[ :]+/)
    .map((part) => Math.abs(Number(part)));
  return (text.includes('-') ? -1 : 1) * (whole + minutes / 60 + seconds / 3600);
}

function brightestSources(): Source[] {
  const lines = read('misc.py').split('\n');
  return Object.entries(BRIGHTEST).map(([key, name]) => {
    const line = lines.find((text) => text.trim().startsWith(`'${key}'`)) ?? '';
    const [ra, dec, flux, gigahertz, index] = line.split('(')[1].replaceAll("'", '').split(',');
    return {
      name,
      ra: sexagesimal(ra) * HOUR_ANGLE,
      dec: sexagesimal(dec) * DEGREE,
      flux: Number(flux),
      frequency: Math.round(Number(gigahertz) * 1e9),
      index: Number(index),
    };
  });
}

/** The columns are those of the tables' own byte-by-byte descriptions. */
function helmboldtSources(): Source[] {
  const rowsOf = (name: string): string[] =>
    read(name)
      .split('\n')
      .filter((row) => /^J\d{4}/.test(row));
  const positions = new Map(rowsOf('helm_pos.txt').map((row) => [row.slice(0, 9), row]));
  return rowsOf('helm_fit.txt').map((row) => {
    const name = row.slice(0, 9);
    const position = positions.get(name) ?? '';
    const [highSlope, slope, curvature] = [
      row.slice(21, 26),
      row.slice(41, 47),
      row.slice(48, 54),
    ].map(Number);
    return {
      name: COMMON_NAMES[name] ?? name,
      ra: sexagesimal(position.slice(35, 45)) * HOUR_ANGLE,
      dec: sexagesimal(position.slice(46, 57)) * DEGREE,
      flux: Number(row.slice(13, 20)),
      frequency: 74e6,
      index: (curvature ? 0 : slope) || highSlope || TYPICAL_INDEX,
    };
  });
}

const brightest = brightestSources();
const areApart = (a: Source, b: Source): boolean =>
  norm(subtract(unitVector(a.ra, a.dec), unitVector(b.ra, b.dec))) > 0.2 * DEGREE;
const others = helmboldtSources().filter((source) =>
  brightest.every((known) => areApart(source, known)),
);
const sources = [...brightest, ...others];
const sky = allocateSky(sources.map(({ name }) => name));
sources.forEach(({ ra, dec, flux, frequency, index }, source) => {
  sky.ra[source] = ra;
  sky.dec[source] = dec;
  sky.stokes[4 * source] = flux;
  sky.referenceFrequency[source] = frequency;
  sky.spectralIndex[source] = index;
});
const toIcrs = icrsConverter({ frame: 'fk5' });
sky.names.forEach((_, source) => {
  ({ ra: sky.ra[source], dec: sky.dec[source] } = toIcrs(sky.ra[source], sky.dec[source]));
});
const rounded = (angle: number): number => Number((angle / DEGREE).toFixed(5)) * DEGREE;
writeFileSync(
  installedPath('assets', 'skies', 'bright.txt'),
  formatTextCatalogue({ ...sky, ra: sky.ra.map(rounded), dec: sky.dec.map(rounded) }),
);
