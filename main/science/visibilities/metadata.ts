import type { CataloguePlace } from '../astrometry/apparent-place.ts';
import type { CelestialFrame } from '../astrometry/frames.ts';
import type { Telescope } from '../telescopes/telescope.ts';
import type { Polarization } from './polarization.ts';

/** One entry for each baseline at each time. Rows need not form a grid, nor be in any order. */
export interface Rows {
  antenna1: Int32Array;
  antenna2: Int32Array;
  /** UTC, at the centre of the integration. */
  timeJd: Float64Array;
  /** Apparent local sidereal time. */
  lst: Float64Array;
  integrationTime: Float64Array;
  /** [row][3]: position(antenna2) − position(antenna1), in metres. */
  uvw: Float64Array;
  phaseCentreId: Int32Array;
  /** The phase centre's topocentric apparent place, with RA = LST − hour angle. */
  apparentRa: Float64Array;
  apparentDec: Float64Array;
  /** The position angle between the apparent north and that of the phase centre's frame. */
  framePositionAngle: Float64Array;
  scanNumber?: Int32Array;
}

export interface Channels {
  frequency: Float64Array;
  /** Always positive, even where frequencies descend. */
  width: Float64Array;
  /** The spectral window of each channel. A window's channels are adjacent. */
  windowId: Int32Array;
}

interface CatalogueEntry {
  id: number;
  name: string;
  /** Who supplied the entry, such as `file` or `user`. */
  origin?: string;
}

/** A drift scan with no phasing: uvw are east, north and up. */
export interface UnprojectedCentre extends CatalogueEntry {
  kind: 'unprojected';
}

/** Phased to a fixed azimuth and elevation. */
export interface DriftScanCentre extends CatalogueEntry {
  kind: 'driftscan';
  azimuth: number;
  elevation: number;
}

export interface SiderealCentre extends CatalogueEntry, CataloguePlace {
  /** A near-field centre is focused at its distance. */
  kind: 'sidereal' | 'near_field';
}

/** A moving body, tabulated in time. */
export interface EphemerisCentre extends CatalogueEntry, CelestialFrame {
  kind: 'ephem';
  timeJd: number[];
  ra: number[];
  dec: number[];
  distanceParsec?: number[];
  radialVelocityKmPerSecond?: number[];
}

export type PhaseCentre = UnprojectedCentre | DriftScanCentre | SiderealCentre | EphemerisCentre;

export interface ComplexValue {
  real: number;
  imaginary: number;
}

/** A header value that Fringeworks does not interpret. A `bigint` is an integer past 2⁵³. */
export type Keyword =
  string | number | bigint | boolean | null | ComplexValue | number[] | string[];

/** Bookkeeping from AIPS antenna tables, carried so that it can be written back. */
export interface TimeKeeping {
  referenceDate?: string;
  timeSystem?: string;
  gst0Deg?: number;
  earthRotationDegPerDay?: number;
  ut1MinusUtc?: number;
  uvPlaneReferenceTime?: number;
}

/** Per-antenna gains that a correlator applied before quantising. */
export interface Equalization {
  /** [antenna][channel], with antennas in the telescope's order. */
  coefficients: Float64Array;
  /** What must be done to remove them. */
  convention?: 'divide' | 'multiply';
}

export type VisibilityUnits = 'Jy' | 'K str' | 'uncalib';

/** Everything about a set of visibilities except their values. It is plain, cloneable data. */
export interface VisibilityMetadata {
  telescope: Telescope;
  rows: Rows;
  channels: Channels;
  polarizations: Polarization[];
  /** Where each window holds a polarization of its own: window id to that polarization. */
  windowPolarizations?: Record<number, Polarization>;
  phaseCentres: PhaseCentre[];
  units: VisibilityUnits;
  /** `sum`: I = xx + yy. `avg`: I = (xx + yy) / 2. */
  polarizationConvention?: 'sum' | 'avg';
  history: string;
  keywords: Record<string, Keyword>;
  timeKeeping?: TimeKeeping;
  equalization?: Equalization;
}

export function allocateRows(count: number): Rows {
  return {
    antenna1: new Int32Array(count),
    antenna2: new Int32Array(count),
    timeJd: new Float64Array(count),
    lst: new Float64Array(count),
    integrationTime: new Float64Array(count),
    uvw: new Float64Array(3 * count),
    phaseCentreId: new Int32Array(count),
    apparentRa: new Float64Array(count),
    apparentDec: new Float64Array(count),
    framePositionAngle: new Float64Array(count),
  };
}

export function withHistory<T extends { history: string }>(metadata: T, line: string): T {
  const separator = metadata.history === '' || metadata.history.endsWith('\n') ? '' : '\n';
  return { ...metadata, history: metadata.history + separator + line };
}

/** Each distinct line of history and each keyword of several datasets. The first has priority. */
export function joinRecords(
  parts: Pick<VisibilityMetadata, 'history' | 'keywords'>[],
): Pick<VisibilityMetadata, 'history' | 'keywords'> {
  const [first, ...others] = parts;
  const known = new Set(first.history.split('\n'));
  const added = new Set(
    others
      .flatMap(({ history }) => history.split('\n'))
      .filter((line) => !known.has(line) && line !== ''),
  );
  const { history } = added.size > 0 ? withHistory(first, [...added].join('\n')) : first;
  const keywords = Object.fromEntries(
    [first, ...others.reverse(), first].flatMap((part) => Object.entries(part.keywords)),
  );
  return { history, keywords };
}
