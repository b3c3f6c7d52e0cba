import { isUsableJd } from '../../science/astrometry/time.ts';
import type { Warn } from '../../science/errors.ts';
import {
  type GainMetadata,
  isJonesTerm,
  type JonesTerm,
  type SolutionTimes,
} from '../../science/gains/metadata.ts';
import { timesAt, timesOver } from '../../science/gains/times.ts';
import type { Channels } from '../../science/visibilities/metadata.ts';
import type { FitsHeader } from '../fits/header.ts';
import { extraKeywords } from '../fits/keywords.ts';
import { readPolarizationAxis } from '../fits/polarization-axis.ts';
import { FitsTable } from '../fits/table.ts';
import { earthOrientation } from '../iers/table.ts';
import { readSolvedAntennas, readTelescope } from './antennas.ts';
import { type Layout, readChoice } from './layout.ts';

export const INTERPRETED_KEYWORDS: ReadonlySet<string> = new Set(
  `TELESCOP INSTRUME ARRAYX ARRAYY ARRAYZ FRAME LAT LON ALT XORIENT GNCONVEN CALTYPE CALSTYLE CATALOG
   REFANT NSOURCES BL_RANGE DIFFUSE GNSCALE POLCONV INTTIME CHWIDTH FRQRANGE TMERANGE OBSERVER ORIGCAL
   HASHCAL HASQLTY`.split(/\s+/),
);

/** Two numbers as text, such as `[1.0, 2.0]`. */
function readPair(header: FitsHeader, name: string): [number, number] {
  const text = header.text(name);
  const pair = text.replace(/[[\]]/g, '').split(',').map(parseFloat);
  if (pair.length === 2 && pair.every(Number.isFinite)) return [pair[0], pair[1]];
  throw header.fault(`expected two numbers, found "${text}".`, `keyword ${name}`);
}

function readTimes(header: FitsHeader, longitude: number): SolutionTimes {
  const instants = header.axisValues(3);
  const isRange = instants.length === 1 && header.has('TMERANGE');
  const jds = isRange ? Float64Array.from(readPair(header, 'TMERANGE')) : instants;
  const wrong = jds.find((jd) => !isUsableJd(jd));
  if (wrong !== undefined) {
    const cause = `expected Julian dates from 1900 to 2099, found ${wrong}.`;
    throw header.fault(cause, `keyword ${isRange ? 'TMERANGE' : 'CRVAL3'}`);
  }
  const integrationTime = new Float64Array(instants.length).fill(header.number('INTTIME'));
  return (isRange ? timesOver : timesAt)(jds, integrationTime, longitude, earthOrientation());
}

function readChannels({ solution, primary: { header } }: Layout): Channels {
  if (solution === 'delay') {
    const [low, high] = readPair(header, 'FRQRANGE');
    const width = Float64Array.of(Math.abs(high - low));
    return { frequency: Float64Array.of((low + high) / 2), width, windowId: new Int32Array(1) };
  }
  const frequency = header.axisValues(4);
  const width = Math.abs(header.optionalNumber('CHWIDTH') ?? header.number('CDELT4'));
  return {
    frequency,
    width: frequency.map(() => width),
    windowId: new Int32Array(frequency.length),
  };
}

function readJones(header: FitsHeader): JonesTerm[] {
  const terms = readPolarizationAxis(header, 2);
  if (terms.every(isJonesTerm)) return terms;
  throw header.fault(
    'expected Jones terms from -8 to -1, found Stokes parameters.',
    'keyword CRVAL2',
  );
}

export function readMetadata(layout: Layout, warn: Warn): GainMetadata {
  const { primary, solution, shape } = layout;
  const { header, file } = primary;
  const table = new FitsTable(file.hdu('ANTENNAS'));
  const telescope = readTelescope(header, table, warn);
  const convention = header.get('POLCONV');
  return {
    telescope,
    solution,
    antennas: readSolvedAntennas(table, shape.antennaCount),
    channels: readChannels(layout),
    wideBand: solution === 'delay',
    times: readTimes(header, telescope.site.longitude),
    jones: readJones(header),
    convention: readChoice(primary, 'GNCONVEN', ['divide', 'multiply']),
    style: header.has('CALSTYLE')
      ? readChoice(primary, 'CALSTYLE', ['sky', 'redundant'])
      : 'redundant',
    referenceAntennaName: header.optionalText('REFANT'),
    scale: header.optionalText('GNSCALE'),
    polarizationConvention: convention === 'sum' || convention === 'avg' ? convention : undefined,
    hasQuality: layout.hasQuality,
    hasTotalQuality: layout.totalQuality !== undefined,
    provenance: {
      skyCatalogue: header.optionalText('CATALOG'),
      sourceCount: header.optionalNumber('NSOURCES'),
      diffuseModel: header.optionalText('DIFFUSE'),
      baselineRange: header.has('BL_RANGE') ? readPair(header, 'BL_RANGE') : undefined,
      observer: header.optionalText('OBSERVER'),
      gitOrigin: header.optionalText('ORIGCAL'),
      gitHash: header.optionalText('HASHCAL'),
    },
    history: header.history,
    keywords: extraKeywords(header, INTERPRETED_KEYWORDS),
  };
}
