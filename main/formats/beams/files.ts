import { resolve } from 'node:path';
import type { Beam } from '../../science/beams/beam.ts';
import type { EmbeddedCoefficients } from '../../science/beams/embedded.ts';
import { channelsNeeded, type Interval } from '../../science/beams/spectral-axis.ts';
import {
  type BeamTable,
  FREQUENCY_AXIS,
  selectAlong,
  selectAngles,
  selectChannels,
} from '../../science/beams/table.ts';
import { fitTable, hasTotalPower, type TableSource } from '../../science/beams/tabulated.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import { withBeamfits } from '../beamfits/read.ts';
import { withAverageElement } from '../mwa-beam/average-element.ts';
import { type CoefficientChoice, readCoefficients } from '../mwa-beam/coefficients.ts';

/** What the beams of one telescope share as they are read, so that no file is held twice. */
export interface BeamReading {
  warn: Warn;
  /** Only what it takes to interpolate within this is read. */
  band?: Interval;
  tables: Map<string, Beam>;
  coefficients: Map<string, EmbeddedCoefficients>;
}

export const openedFiles = (): Pick<BeamReading, 'tables' | 'coefficients'> => ({
  tables: new Map(),
  coefficients: new Map(),
});

function once<T>(known: Map<string, T>, request: unknown, read: () => T): T {
  const key = JSON.stringify(request);
  const value = known.get(key) ?? read();
  known.set(key, value);
  return value;
}

export function coefficientsFrom(
  path: string,
  choice: Omit<CoefficientChoice, 'band'>,
  reading: BeamReading,
): EmbeddedCoefficients {
  return once(reading.coefficients, [path, choice], () =>
    readCoefficients(path, { ...choice, band: reading.band }),
  );
}

export type TableChoice = Partial<Omit<TableSource, 'file' | 'available'>>;

function fitSelection(
  whole: BeamTable,
  source: Omit<TableSource, 'available'>,
  band?: Interval,
): Beam {
  const { header } = whole;
  const { file, selection, frequencyInterpolation } = source;
  if (!hasTotalPower(header)) {
    const found = header.polarizations.join(', ');
    throw new InputError(`expected the power of each feed, or of Stokes I, found only ${found}.`, {
      file,
    });
  }
  const channels = selectAlong(header.frequencies, selection.frequencies, FREQUENCY_AXIS, file);
  const offered = selectChannels(selectAngles(whole, selection, file), channels);
  const available = offered.header.frequencies;
  const needed = selectChannels(offered, channelsNeeded(available, frequencyInterpolation, band));
  return {
    ...fitTable(needed, { ...source, available }),
    feeds: header.feeds,
    mount: header.mount,
  };
}

/** A beamfits file, or the pattern of a tile's dipole, as a beam. The defaults are pyuvsim's. */
export function tabulatedBeam(path: string, choice: TableChoice, reading: BeamReading): Beam {
  const {
    tile,
    selection = {},
    frequencyInterpolation = 'cubic',
    splineDegrees = { zenithAngle: 3, azimuth: 3 },
  } = choice;
  const source = { file: resolve(path), tile, selection, frequencyInterpolation, splineDegrees };
  const fit = (table: BeamTable): Beam => fitSelection(table, source, reading.band);
  return once(reading.tables, source, () =>
    tile ? withAverageElement(path, tile, fit) : withBeamfits(path, reading.warn, fit),
  );
}
