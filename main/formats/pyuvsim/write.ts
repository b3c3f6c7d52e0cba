import { constants, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { allBaselines, type Observation } from '../../science/simulation/observation.ts';
import { isPolarized, type SkyModel } from '../../science/sky/sky-model.ts';
import { aipsCode } from '../../science/visibilities/polarization.ts';
import { onFile } from '../files/access.ts';
import { yamlFloat } from './beams.ts';
import { formatTextCatalogue } from './catalogue.ts';
import { formatLayout } from './layout.ts';
import { observingLines } from './observing.ts';
import { formatTelescopeConfig } from './telescope-config.ts';

const list = (values: ArrayLike<number>): string => `[${Array.from(values, yamlFloat).join(', ')}]`;

function oneOrList(values: Float64Array): string {
  return values.every((value) => value === values[0]) ? yamlFloat(values[0]) : list(values);
}

function isEven(centres: Float64Array, widths: Float64Array, unit: number): boolean {
  return centres.every((centre, at) => {
    const expected = centres[0] + (at * widths[0]) / unit;
    return widths[at] === widths[0] && Math.abs(centre - expected) <= 2 * Number.EPSILON * centre;
  });
}

function frequencyLines({ channels: { frequency, width } }: Observation): string[] {
  const centres = isEven(frequency, width, 1)
    ? [`start_freq: ${yamlFloat(frequency[0])}`, `Nfreqs: ${frequency.length}`]
    : [`freq_array: ${list(frequency)}`];
  return [...centres, `channel_width: ${oneOrList(width)}`];
}

function timeLines({ timeJd, integrationTime }: Observation): string[] {
  const centres = isEven(timeJd, integrationTime, SECONDS_PER_DAY)
    ? [`start_time: ${yamlFloat(timeJd[0])}`, `Ntimes: ${timeJd.length}`]
    : [`time_array: ${list(timeJd)}`];
  return [...centres, `integration_time: ${oneOrList(integrationTime)}`];
}

function telescopeLines({ telescope }: Observation): string[] {
  const diameters = Float64Array.from(telescope.antennas, ({ diameter }) => diameter ?? NaN);
  return [
    'array_layout: layout.csv',
    'telescope_config_name: telescope.yaml',
    `instrument: ${JSON.stringify(telescope.instrument)}`,
    ...(diameters.some(Number.isNaN) ? [] : [`antenna_diameters: ${list(diameters)}`]),
  ];
}

function selectLines({ telescope, baselines }: Observation): string[] {
  const all = allBaselines(telescope.antennas.map(({ number }) => number));
  const wanted = new Set(baselines.map(String));
  if (all.length === wanted.size && all.every((pair) => wanted.has(String(pair)))) return [];
  return [`bls: '[${baselines.map(([a, b]) => `(${a}, ${b})`).join(', ')}]'`];
}

function formatObsparam(observation: Observation, catalogueName: string): string {
  const section = (name: string, lines: string[]): string[] =>
    lines.length > 0 ? [`${name}:`, ...lines.map((line) => `  ${line}`)] : [];
  const { fieldName, polarizations } = observation;
  return [
    ...section('telescope', telescopeLines(observation)),
    ...section('sources', [`catalog: ${catalogueName}`]),
    ...section('freq', frequencyLines(observation)),
    ...section('time', timeLines(observation)),
    ...section('select', selectLines(observation)),
    ...section('ordering', ['conjugation_convention: ant1<ant2', 'blt_order: [time, baseline]']),
    `polarization_array: [${polarizations.map(aipsCode).join(', ')}]`,
    ...(fieldName ? [`cat_name: ${JSON.stringify(fieldName)}`] : []),
    ...observingLines(observation),
    '',
  ].join('\n');
}

export const fitsTextCatalogue = (sky: SkyModel): boolean =>
  sky.forms === undefined && sky.ellipses === undefined && !isPolarized(sky);

/**
 * Writes an obsparam and all that it names into a folder, for `simulate` or pyuvsim to run. Rows
 * come out by time, then baseline. No file is replaced.
 *
 * @param catalogue the file that the sky came from, to be copied. A text catalogue is written
 *   otherwise, and that holds only Stokes I with a power law.
 * @returns the obsparam's path
 */
export function writeSimulationFiles(
  observation: Observation,
  folder: string,
  catalogue?: string,
): string {
  const { sky } = observation;
  if (!catalogue && !fitsTextCatalogue(sky)) {
    throw new InputError(
      'A sky with polarization, shapes or more than power laws must be given as a file.',
    );
  }
  const catalogueName = `catalogue${/\.\w+$/.exec(catalogue ?? '')?.[0] ?? '.txt'}`;
  const write = (name: string, text: string): void =>
    writeFileSync(join(folder, name), text, { flag: 'wx' });
  onFile(folder, () => {
    mkdirSync(folder, { recursive: true });
    if (catalogue) copyFileSync(catalogue, join(folder, catalogueName), constants.COPYFILE_EXCL);
    else write(catalogueName, formatTextCatalogue(sky));
    write('layout.csv', formatLayout(observation));
    write('telescope.yaml', formatTelescopeConfig(observation));
    write('obsparam.yaml', formatObsparam(observation, catalogueName));
  });
  return join(folder, 'obsparam.yaml');
}
