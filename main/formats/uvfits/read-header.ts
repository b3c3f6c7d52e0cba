import type { Warn } from '../../science/errors.ts';
import {
  linearFeeds,
  parseXOrientation,
  type Telescope,
} from '../../science/telescopes/telescope.ts';
import { fillApparentPlaces } from '../../science/visibilities/apparent-places.ts';
import {
  allocateRows,
  type PhaseCentre,
  type Rows,
  type VisibilityMetadata,
  type VisibilityUnits,
} from '../../science/visibilities/metadata.ts';
import type { Hdu } from '../fits/file.ts';
import type { GroupLayout } from '../fits/groups.ts';
import type { FitsHeader } from '../fits/header.ts';
import { extraKeywords } from '../fits/keywords.ts';
import { completeTelescope } from '../fits/known-telescope.ts';
import { readPolarizationAxis } from '../fits/polarization-axis.ts';
import { FitsTable } from '../fits/table.ts';
import { earthOrientation } from '../iers/table.ts';
import { knownTelescope } from '../known-telescopes.ts';
import { mergeSubarray, readSubarray, readTimeKeeping, type Subarray } from './antennas.ts';
import type { DataAxes } from './axes.ts';
import { readChannels } from './frequencies.ts';
import { readParameters } from './parameters.ts';
import { fillAntennas, fillTimes, fillUvw, type RowSource, turnFromPole } from './rows.ts';
import { centreFromHeader, centresFromTable } from './sources.ts';

/** Primary keywords that have a place in the metadata, or that go stale when rows are reordered. */
export const INTERPRETED_KEYWORDS: ReadonlySet<string> = new Set(
  'TELESCOP INSTRUME LAT LON ALT XORIENT BLTORDER SORTORD BUNIT POLCONV PHSFRAME RADESYS RADESYSA RADECSYS EPOCH EQUINOX OBJECT DATE-OBS'.split(
    ' ',
  ),
);

/** Finds the telescope and each row's antennas. Subarray n is described by version n of the AN table. */
function readArray(primary: Hdu, tables: Hdu[], rows: Rows, source: RowSource): Telescope {
  const { header } = primary;
  const name =
    header.optionalText('TELESCOP') || tables[0]?.header.optionalText('ARRNAM') || 'unknown';
  const whole =
    tables.length > 0 ? readSubarray(new FitsTable(tables[0]), header) : knownArray(name, source);
  const ownNumbers = new Map(whole.antennas.map(({ number }) => [number, number]));
  const numberings = new Map<number, Map<number, number>>();
  fillAntennas(rows, source, (subarray) => {
    let numbers = numberings.get(subarray);
    if (numbers) return numbers;
    const table = tables.slice(1).find((hdu) => hdu.header.get('EXTVER') === subarray);
    numbers = table ? mergeSubarray(whole, readSubarray(new FitsTable(table), header)) : ownNumbers;
    numberings.set(subarray, numbers);
    return numbers;
  });
  const orientation = parseXOrientation(header.optionalText('XORIENT') ?? '');
  for (const antenna of whole.antennas) antenna.feeds ??= orientation && linearFeeds(orientation);
  const instrument = header.optionalText('INSTRUME') || name;
  return completeTelescope({ name, instrument, ...whole }, header, source.warn);
}

function knownArray(name: string, { header, warn }: RowSource): Subarray {
  const { site, antennas } = knownTelescope(name) ?? {};
  if (!site || !antennas) {
    const cause = `expected an AIPS AN table, found none, and the antennas of "${name}" are not known.`;
    throw header.fault(`${cause} The file may be truncated.`);
  }
  warn(
    `it has no antenna table, so ${name}'s published antennas were taken. Check that their numbers match.`,
  );
  return { site, antennas: structuredClone(antennas) };
}

function readCentres(
  { file, header }: Hdu,
  axes: DataAxes,
  rows: Rows,
  source: RowSource,
): PhaseCentre[] {
  const ids = source.parameters.SOURCE;
  const hdu = ids && file.find('AIPS SU');
  if (!ids || !hdu) {
    if (ids?.some((id) => id !== ids[0])) {
      throw header.fault(
        'expected an AIPS SU table for its several sources, found none. The file may be truncated.',
      );
    }
    return [centreFromHeader(header, axes)];
  }
  const table = new FitsTable(hdu);
  const centres = centresFromTable(table, header);
  const known = new Set(centres.map(({ id }) => id));
  const stranger = ids.find((id) => !known.has(id));
  if (stranger !== undefined) {
    throw table.fault('ID. NO.', `source ${stranger} has data but is not listed here.`);
  }
  if (table.has('FREQOFF') && table.numbers('FREQOFF').some((offset) => offset !== 0)) {
    source.warn('its sources have frequency offsets (FREQOFF), which were not applied.');
  }
  rows.phaseCentreId.set(ids);
  return centres.sort((a, b) => a.id - b.id);
}

function readUnits(header: FitsHeader): VisibilityUnits {
  const text = header.optionalText('BUNIT')?.trim().toLowerCase();
  return (['Jy', 'K str'] as const).find((units) => units.toLowerCase() === text) ?? 'uncalib';
}

/** Reads the headers, the tables and every group's parameters, and no samples. */
export function readMetadata(
  primary: Hdu,
  layout: GroupLayout,
  axes: DataAxes,
  warn: Warn,
): VisibilityMetadata {
  const { header, file } = primary;
  const antennaTables = [...file.hdus()].filter(({ name }) => name === 'AIPS AN');
  const polarizations = readPolarizationAxis(header, axes.stokes.number);
  const source = { header, parameters: readParameters(primary, layout), warn };
  const rows = allocateRows(layout.groupCount);
  const telescope = readArray(primary, antennaTables, rows, source);
  const timeKeeping = antennaTables[0] && readTimeKeeping(antennaTables[0].header);
  fillTimes(rows, source, telescope.site.longitude, timeKeeping?.timeSystem);
  fillUvw(rows, source);
  const phaseCentres = readCentres(primary, axes, rows, source);
  fillApparentPlaces(rows, phaseCentres, telescope.site, earthOrientation());
  if (layout.parameters.some(({ name }) => name === 'UU---NCP')) turnFromPole(rows);
  const convention = header.get('POLCONV');
  return {
    telescope,
    rows,
    channels: readChannels(primary, axes, source.parameters.FREQSEL),
    polarizations,
    phaseCentres,
    units: readUnits(header),
    polarizationConvention: convention === 'sum' || convention === 'avg' ? convention : undefined,
    history: header.history,
    keywords: extraKeywords(header, INTERPRETED_KEYWORDS),
    timeKeeping: timeKeeping && { ...timeKeeping, timeSystem: 'UTC' },
  };
}
