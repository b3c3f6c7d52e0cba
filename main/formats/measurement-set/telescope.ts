import { type Site, siteFromItrf } from '../../science/astrometry/site.ts';
import { InputError } from '../../science/errors.ts';
import {
  add,
  norm,
  scale,
  subtract,
  type Vector3,
  vectorAt,
} from '../../science/numerics/vectors.ts';
import {
  type Antenna,
  type Feed,
  FEED_NAMES,
  linearFeeds,
  MOUNTS,
  parseXOrientation,
  type Telescope,
} from '../../science/telescopes/telescope.ts';
import { keywordTexts } from '../casa-table/keywords.ts';
import type { Table } from '../casa-table/table.ts';
import {
  cellNumbers,
  cellString,
  cellStrings,
  columnNumbers,
  measureFrame,
} from '../casa-table/values.ts';
import { knownTelescope } from '../known-telescopes.ts';
import { fromOptionalSubtable, fromSubtable, type OpenSet, rowsOf } from './subtables.ts';

/** Those that pyuvdata puts at their published site, so that LSTs and offsets agree with its own. */
const PUBLISHED_SITES = ['ALMA', 'ATA', 'HERA', 'MWA', 'OVRO-LWA', 'PAPER', 'SMA', 'SZA', 'VLA'];

interface Observation {
  name: string;
  observer: string;
  location: number[];
}

function readObservation(main: Table): Observation {
  const observation = fromSubtable(main, 'OBSERVATION', (table) =>
    rowsOf(table, 'TELESCOPE_NAME')
      .slice(0, 1)
      .map((row) => ({
        name: cellString(table, 'TELESCOPE_NAME', row),
        observer: cellString(table, 'OBSERVER', row),
        location: table.has('TELESCOPE_LOCATION')
          ? cellNumbers(table, 'TELESCOPE_LOCATION', row)
          : [],
      })),
  );
  return observation.at(0) ?? { name: '', observer: '', location: [] };
}

function requireTerrestrial(table: Table): void {
  const frame = table.rowCount > 0 ? measureFrame(table, 'POSITION', 0) : undefined;
  if (frame === undefined || /^ITR[FS]$/i.test(frame)) return;
  const cause = `expected positions on the Earth, in the ITRF, found them in "${frame}".`;
  throw new InputError(cause, table.column('POSITION').place);
}

/** Positions are geocentric. Rows at the Earth's centre only fill gaps in the numbering. */
function readAntennas(table: Table, withData: Set<number>, prefersStations: boolean): Antenna[] {
  requireTerrestrial(table);
  const positions = columnNumbers(table, 'POSITION', [3]);
  const diameters = columnNumbers(table, 'DISH_DIAMETER');
  const numbers = rowsOf(table, 'NAME').filter((row) => norm(vectorAt(positions, row)) !== 0);
  const lost = [...withData].find((number) => !numbers.includes(number));
  const odd = numbers.find((row) => !(norm(vectorAt(positions, row)) < 1e10));
  if (lost !== undefined || odd !== undefined) {
    const cause = `expected a position for antenna ${lost ?? odd}, found none among ${table.rowCount} rows.`;
    throw new InputError(cause, table.column('POSITION').place);
  }
  const [names, stations] = ['NAME', 'STATION'].map((column) =>
    numbers.map((row) => cellString(table, column, row)),
  );
  const unique = (prefersStations ? [stations, names] : [names, stations]).find(
    (texts) => new Set(texts).size === texts.length && !texts.includes(''),
  );
  return numbers.map((number, index) => {
    const mount = cellString(table, 'MOUNT', number).trim().toLowerCase();
    return {
      number,
      name: unique?.[index] ?? [names[index], number].filter((part) => part !== '').join('-'),
      position: vectorAt(positions, number),
      diameter: diameters[number] > 0 ? diameters[number] : undefined,
      mount: mount === '' ? undefined : (MOUNTS.find((known) => known === mount) ?? 'other'),
    };
  });
}

/** By antenna number. Of several rows for one antenna, the last counts. */
function readFeeds(table: Table): Map<number, Feed[]> {
  const feeds = new Map<number, Feed[]>();
  if (table.keywords.get('pyuvdata_has_feed') === false) return feeds;
  Array.from(columnNumbers(table, 'ANTENNA_ID')).forEach((antenna, row) => {
    const angles = cellNumbers(table, 'RECEPTOR_ANGLE', row);
    const found = cellStrings(table, 'POLARIZATION_TYPE', row).flatMap((type, receptor) => {
      const name = FEED_NAMES.find((known) => known === type.trim().toLowerCase());
      return name ? [{ name, angle: angles[receptor] ?? 0 }] : [];
    });
    if (found.length > 0) feeds.set(antenna, found);
  });
  return feeds;
}

function siteOf({ name, location }: Observation, antennas: Antenna[]): Site {
  const stated = location.length === 3 ? norm(vectorAt(location, 0)) : 0;
  if (stated > 0 && Number.isFinite(stated)) return siteFromItrf(vectorAt(location, 0));
  const known = PUBLISHED_SITES.includes(name.toUpperCase()) ? knownTelescope(name) : undefined;
  if (known) return known.site;
  const sum = antennas.reduce<Vector3>((total, { position }) => add(total, position), [0, 0, 0]);
  return siteFromItrf(scale(sum, 1 / antennas.length));
}

export function readTelescope(
  { main }: OpenSet,
  withData: Set<number>,
  history: string,
): { telescope: Telescope; observer: string } {
  const observation = readObservation(main);
  // CASA's importuvfits numbers the antennas and keeps their names as stations.
  const prefersStations = history.includes('importuvfits');
  const geocentric = fromSubtable(main, 'ANTENNA', (table) =>
    readAntennas(table, withData, prefersStations),
  );
  const site = siteOf(observation, geocentric);
  const known = knownTelescope(observation.name);
  const feeds = fromOptionalSubtable(main, 'FEED', readFeeds);
  const orientation = parseXOrientation(keywordTexts(main.keywords, 'pyuvdata_xorient').join());
  const antennas = geocentric.map((antenna) => ({
    ...antenna,
    position: subtract(antenna.position, site.itrf),
    diameter: antenna.diameter ?? known?.diameter,
    mount: antenna.mount ?? known?.mount,
    feeds: feeds?.get(antenna.number) ?? (orientation ? linearFeeds(orientation) : known?.feeds),
  }));
  const name = observation.name || 'unknown';
  return { telescope: { name, instrument: name, site, antennas }, observer: observation.observer };
}
