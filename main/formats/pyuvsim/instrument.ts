import { beamFiles, requireBeamCovers, standardBeam } from '../../science/beams/beam.ts';
import { InputError } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import type { Vector3 } from '../../science/numerics/vectors.ts';
import { fitBeams, type Instrument } from '../../science/simulation/observation.ts';
import type { YamlValue } from '../text/yaml.ts';
import { readFeedsAndMount } from './beams.ts';
import { isAntennaNumber, type LayoutEntry, placeAntennas, readLayout } from './layout.ts';
import { linkedFile, type ObsparamContext } from './linked-files.ts';
import {
  readNameAndSite,
  readTelescopeConfig,
  SITE_KEYS,
  type TelescopeConfig,
} from './telescope-config.ts';

const SHARED_KEYS = ['array_layout', 'telescope_config_name', 'antenna_diameters', 'instrument'];
const INLINE_LAYOUT_KEYS = ['antenna_numbers', 'antenna_names'];
const INLINE_KEYS = [...SITE_KEYS, 'feed_array', 'feed_angle', 'x_orientation', 'mount_type'];

/** A list with an item for each antenna. */
function perAntenna(list: YamlValue, count: number): YamlValue[] {
  const items = list.items();
  if (items.length === count) return items;
  throw list.fault(`expected a value for each of ${count} antennas, found ${items.length}.`);
}

/** `array_layout` as a mapping from each antenna's number to its east, north and up. */
function readInlineLayout(section: YamlValue, positions: YamlValue): LayoutEntry[] {
  const listed = section.require('antenna_numbers');
  const numbers = listed
    .items()
    .map((item) => item.number('a whole number from 0', isAntennaNumber));
  if (numbers.length === 0 || new Set(numbers).size < numbers.length) {
    throw listed.fault('expected a different number for each antenna.');
  }
  const names = perAntenna(section.require('antenna_names'), numbers.length);
  return numbers.map((number, place) => {
    const position = positions.require(String(number));
    const metres = position.items().map((item) => item.number('metres'));
    if (metres.length !== 3) throw position.fault('expected [east, north, up] in metres.');
    const eastNorthUp = metres as Vector3;
    return { name: names[place].text(), number, beamId: 0, eastNorthUp, line: position.place.line };
  });
}

function readConfiguration(
  section: YamlValue,
  layout: LayoutEntry[],
  frequencies: Float64Array,
  context: ObsparamContext,
): TelescopeConfig {
  const link = section.get('telescope_config_name');
  if (link)
    return readTelescopeConfig(linkedFile(link, context), context.warn, extent(frequencies));
  const nameAndSite = readNameAndSite(section);
  context.warn(section.remark('there is no telescope_config_name, so every beam is uniform.'));
  const beam = { ...standardBeam({ kind: 'uniform' }), ...readFeedsAndMount(section) };
  return { ...nameAndSite, beams: new Map(layout.map(({ beamId }) => [beamId, beam])) };
}

function readDiameters(given: YamlValue | undefined, count: number): number[] {
  if (!given) return [];
  if (given.kind !== 'list') return new Array<number>(count).fill(given.positive('metres'));
  return perAntenna(given, count).map((item) => item.positive('metres'));
}

/** Reads an obsparam's `telescope` section, and the files that it names. */
export function readInstrument(
  section: YamlValue,
  frequencies: Float64Array,
  context: ObsparamContext,
): Instrument {
  const given = section.require('array_layout');
  const isInline = given.kind === 'mapping';
  const link = section.get('telescope_config_name');
  section.warnOfOtherKeys(
    [...SHARED_KEYS, ...(isInline ? INLINE_LAYOUT_KEYS : []), ...(link ? [] : INLINE_KEYS)],
    context.warn,
  );
  const file = isInline ? given.place.file : linkedFile(given, context);
  const layout = isInline ? readInlineLayout(section, given) : readLayout(file);
  const { name, site, beams } = readConfiguration(section, layout, frequencies, context);
  const beamOfEntry = layout.map(({ beamId, line }) => {
    const beam = beams.get(beamId);
    if (beam) return beam;
    const known = `one that the telescope configuration lists (${[...beams.keys()].join(', ')})`;
    throw new InputError(`expected ${known}, found ${beamId}.`, {
      file,
      line,
      part: 'column "BeamID"',
    });
  });
  const used = [...new Set(beamOfEntry)];
  for (const beam of used) requireBeamCovers(beam, frequencies, link?.place);
  context.inputs.push(...new Set(used.flatMap(beamFiles)));
  const diameters = readDiameters(section.get('antenna_diameters'), layout.length);
  const antennas = placeAntennas(layout, site).map((antenna, place) => ({
    ...antenna,
    diameter: diameters.at(place),
  }));
  const telescope = { name, instrument: section.get('instrument')?.text() ?? name, site, antennas };
  return fitBeams(
    telescope,
    used,
    Int32Array.from(beamOfEntry, (beam) => used.indexOf(beam)),
  );
}
