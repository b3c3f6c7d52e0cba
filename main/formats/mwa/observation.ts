import { siderealTime } from '../../science/astrometry/sidereal-time.ts';
import { jdFromUnix } from '../../science/astrometry/time.ts';
import { type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import { InputError } from '../../science/errors.ts';
import { fillApparentPlaces } from '../../science/visibilities/apparent-places.ts';
import {
  allocateRows,
  type Channels,
  type PhaseCentre,
  type Rows,
  type VisibilityMetadata,
} from '../../science/visibilities/metadata.ts';
import { uvwFromAntennas } from '../../science/visibilities/uvw.ts';
import { earthOrientation } from '../iers/table.ts';
import type { FlagFile } from './flags.ts';
import type { Integrations } from './integrations.ts';
import { COARSE_CHANNEL_WIDTH, isFlaggedTile, type Metafits } from './metafits.ts';
import type { Settings } from './options.ts';
import { POLARIZATIONS, tilePairs } from './products.ts';

/** The legacy correlator made channels of this width, and averaged them. */
const LEGACY_CHANNEL_WIDTH = 10e3;

/** An observation's files, and what to do with them. */
export interface Observation extends Integrations {
  metafits: Metafits;
  metafitsPath: string;
  settings: Settings;
  /** By coarse channel. */
  flagFiles: Map<number, FlagFile>;
}

/** The pairs that become rows at each time. */
export function keptPairs({ metafits: { tiles }, settings, metafitsPath }: Observation): Indices {
  const { first, second } = tilePairs(tiles.length);
  const isKept = tiles.map((tile) => settings.keepFlaggedTiles || !isFlaggedTile(tile));
  if (!isKept.includes(true)) {
    throw new InputError('every tile is flagged. Keep flagged tiles to read it anyway.', {
      file: metafitsPath,
    });
  }
  return indicesWhere(first.length, (pair) => isKept[first[pair]] && isKept[second[pair]]);
}

export function channelsOf({ bands, fineCount, isMwax, metafits }: Observation): Channels {
  const coarse = bands.map(({ channel }) => channel);
  return fineChannelsOf(coarse, fineCount, isMwax, metafits.fineChannelWidth);
}

/**
 * Each coarse channel is a window, unless together they make one unbroken band.
 *
 * @param width of the channels, where they are averages of the correlator's
 */
export function fineChannelsOf(
  bands: number[],
  fineCount: number,
  isMwax: boolean,
  correlatorWidth: number,
  width = correlatorWidth,
): Channels {
  const perCoarse = Math.round(COARSE_CHANNEL_WIDTH / width);
  const firstEdge = isMwax
    ? -(Math.floor(Math.round(COARSE_CHANNEL_WIDTH / correlatorWidth) / 2) + 0.5) * correlatorWidth
    : -(LEGACY_CHANNEL_WIDTH + COARSE_CHANNEL_WIDTH) / 2;
  const firstOffset = firstEdge + width / 2;
  const isUnbroken =
    bands.length === 1 ||
    (fineCount === perCoarse && bands.every((channel, index) => channel === bands[0] + index));
  const length = bands.length * fineCount;
  const coarseOf = (index: number): number => bands[Math.floor(index / fineCount)];
  return {
    frequency: Float64Array.from(
      { length },
      (_, index) =>
        coarseOf(index) * COARSE_CHANNEL_WIDTH + firstOffset + (index % fineCount) * width,
    ),
    width: new Float64Array(length).fill(width),
    windowId: Int32Array.from({ length }, (_, index) => (isUnbroken ? 0 : coarseOf(index))),
  };
}

/** MWAX can stop the fringes itself, and DELAYMOD then says towards where. */
function phaseCentreOf({ isMwax, metafits }: Observation): PhaseCentre {
  const { name, keywords, pointing, phaseCentre = pointing } = metafits;
  const entry = { id: 0, name, origin: 'file' };
  switch (isMwax && keywords.DELAYMOD) {
    case 'FULLTRACK':
      return {
        ...entry,
        kind: 'sidereal',
        frame: 'fk5',
        epoch: 2000,
        ra: phaseCentre.ra,
        dec: phaseCentre.dec,
      };
    case 'TILEBEAM':
      return {
        ...entry,
        kind: 'driftscan',
        azimuth: pointing.azimuth,
        elevation: pointing.elevation,
      };
    case 'CABLEZEN':
      return { ...entry, kind: 'driftscan', azimuth: 0, elevation: Math.PI / 2 };
    default:
      return { ...entry, kind: 'unprojected' };
  }
}

function rowsOf({ metafits, startUnix, timeCount }: Observation, pairs: Indices): Rows {
  const { tiles, integrationTime, telescope } = metafits;
  const { first, second } = tilePairs(tiles.length);
  const [antenna1, antenna2] = [first, second].map((tileOf) =>
    pairs.map((pair) => tiles[tileOf[pair]].number),
  );
  const rows = allocateRows(timeCount * pairs.length);
  rows.integrationTime.fill(integrationTime);
  for (let time = 0; time < timeCount; time++) {
    const [start, end] = [time * pairs.length, (time + 1) * pairs.length];
    const jd = jdFromUnix(startUnix + (time + 0.5) * integrationTime);
    rows.antenna1.set(antenna1, start);
    rows.antenna2.set(antenna2, start);
    rows.timeJd.fill(jd, start, end);
    rows.lst.fill(siderealTime(jd, telescope.site.longitude, earthOrientation()), start, end);
  }
  return rows;
}

function historyOf({ metafits, settings, flagFiles }: Observation): string {
  const done = [
    settings.correctVanVleck && 'Applied the Van Vleck correction.',
    settings.removeDigitalGains && 'Divided out the digital gains.',
    settings.passband && 'Divided out the coarse-band shape.',
    settings.correctCableLengths && 'Corrected the cable lengths.',
    flagFiles.size > 0 && 'Applied the mwaf flags.',
  ];
  return [
    metafits.history,
    ['Read from MWA correlator files with Fringeworks.', ...done].filter(Boolean).join(' '),
  ]
    .filter(Boolean)
    .join('\n');
}

export function metadataOf(observation: Observation): VisibilityMetadata {
  const { telescope, keywords } = observation.metafits;
  const phaseCentres = [phaseCentreOf(observation)];
  const rows = rowsOf(observation, keptPairs(observation));
  fillApparentPlaces(rows, phaseCentres, telescope.site, earthOrientation());
  rows.uvw = uvwFromAntennas({ telescope, rows, phaseCentres });
  return {
    telescope,
    rows,
    channels: channelsOf(observation),
    polarizations: [...POLARIZATIONS],
    phaseCentres,
    units: 'uncalib',
    history: historyOf(observation),
    keywords,
  };
}
