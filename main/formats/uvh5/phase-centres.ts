import type { Keyword, PhaseCentre } from '../../science/visibilities/metadata.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import { readKeywords, writeFloat, writeFloats, writeKeyword } from '../hdf5/values.ts';

const CATALOGUE = 'Header/phase_center_catalog';

type Entry = Record<string, unknown>;

function centreFromEntry(file: Hdf5File, path: string, id: number, entry: Entry): PhaseCentre {
  const text = (key: string): string | undefined =>
    typeof entry[key] === 'string' ? entry[key] : undefined;
  const list = (key: string): number[] | undefined => {
    const values = [entry[key]].flat();
    return values.every((value) => typeof value === 'number') ? values : undefined;
  };
  const required = (key: string): number[] => {
    const values = list(key);
    if (values?.length) return values;
    throw file.fault(path, `expected a number for ${key}, found none.`);
  };
  const kind = text('cat_type');
  const identity = { id, name: text('cat_name') ?? 'unknown', origin: text('info_source') };
  const frame = { frame: text('cat_frame') ?? 'icrs', epoch: list('cat_epoch')?.[0] };
  switch (kind) {
    case 'unprojected':
    case 'unphased':
      return { ...identity, kind: 'unprojected' };
    case 'driftscan':
      return {
        ...identity,
        kind,
        azimuth: required('cat_lon')[0],
        elevation: required('cat_lat')[0],
      };
    case 'sidereal':
    case 'near_field':
      return {
        ...identity,
        ...frame,
        kind,
        ra: required('cat_lon')[0],
        dec: required('cat_lat')[0],
        properMotionRaMasPerYear: list('cat_pm_ra')?.[0],
        properMotionDecMasPerYear: list('cat_pm_dec')?.[0],
        distanceParsec: list('cat_dist')?.[0],
        radialVelocityKmPerSecond: list('cat_vrad')?.[0],
      };
    case 'ephem':
      return {
        ...identity,
        ...frame,
        kind,
        timeJd: required('cat_times'),
        ra: required('cat_lon'),
        dec: required('cat_lat'),
        distanceParsec: list('cat_dist'),
        radialVelocityKmPerSecond: list('cat_vrad'),
      };
    default:
      throw file.fault(
        path,
        `expected a cat_type of sidereal, ephem, driftscan or unprojected, found "${kind ?? ''}".`,
      );
  }
}

/** Early catalogues hold one JSON text for each name. */
function centreFromJson(file: Hdf5File, path: string, name: string): PhaseCentre {
  const text = file.readString(path);
  let entry: Entry;
  try {
    entry = { ...(JSON.parse(text) as Entry), cat_name: name };
  } catch {
    throw file.fault(path, 'expected a phase centre as JSON, found other text.');
  }
  return centreFromEntry(file, path, Number(entry.cat_id), entry);
}

/** Files from before the catalogue have one centre, in keywords of the header. */
function onlyCentre(file: Hdf5File): PhaseCentre {
  const name = file.optionalString('Header/object_name');
  if (file.optionalString('Header/phase_type') !== 'phased') {
    return { id: 0, kind: 'unprojected', name: name ?? 'unprojected' };
  }
  return {
    id: 0,
    kind: 'sidereal',
    name: name ?? 'unknown',
    ra: file.readNumber('Header/phase_center_ra'),
    dec: file.readNumber('Header/phase_center_dec'),
    frame: file.optionalString('Header/phase_center_frame') ?? 'icrs',
    epoch: file.optionalNumber('Header/phase_center_epoch'),
  };
}

export function readPhaseCentres(file: Hdf5File): PhaseCentre[] {
  if (!file.has(CATALOGUE)) return [onlyCentre(file)];
  const centres = file.members(CATALOGUE).map((name) => {
    const path = `${CATALOGUE}/${name}`;
    if (file.kind(path) === 'dataset') return centreFromJson(file, path, name);
    return centreFromEntry(file, path, Number(name), readKeywords(file, path));
  });
  if (centres.length === 0 || !centres.every(({ id }) => Number.isInteger(id))) {
    throw file.fault(CATALOGUE, 'expected phase centres, each with a whole number as its id.');
  }
  return centres.sort((a, b) => a.id - b.id);
}

function entryOf(centre: PhaseCentre): Record<string, Keyword | undefined> {
  if (centre.kind === 'unprojected')
    return { cat_lon: 0, cat_lat: Math.PI / 2, cat_frame: 'altaz' };
  if (centre.kind === 'driftscan')
    return { cat_lon: centre.azimuth, cat_lat: centre.elevation, cat_frame: 'altaz' };
  return {
    cat_lon: centre.ra,
    cat_lat: centre.dec,
    cat_frame: centre.frame,
    cat_epoch: centre.epoch,
    cat_dist: centre.distanceParsec,
    cat_vrad: centre.radialVelocityKmPerSecond,
    ...(centre.kind === 'ephem'
      ? { cat_times: centre.timeJd }
      : {
          cat_pm_ra: centre.properMotionRaMasPerYear,
          cat_pm_dec: centre.properMotionDecMasPerYear,
        }),
  };
}

const ENTRY_KEYS = [
  'cat_lon',
  'cat_lat',
  'cat_frame',
  'cat_epoch',
  'cat_times',
  'cat_pm_ra',
  'cat_pm_dec',
  'cat_dist',
  'cat_vrad',
];

export function writePhaseCentres(file: Hdf5File, centres: PhaseCentre[]): void {
  file.createGroup(CATALOGUE);
  for (const centre of centres) {
    const group = `${CATALOGUE}/${centre.id}`;
    file.createGroup(group);
    writeKeyword(file, `${group}/cat_name`, centre.name);
    writeKeyword(file, `${group}/cat_type`, centre.kind);
    writeKeyword(file, `${group}/info_source`, centre.origin ?? 'user');
    const entry = entryOf(centre);
    for (const key of ENTRY_KEYS) {
      const value = entry[key] ?? null;
      if (typeof value === 'number') writeFloat(file, `${group}/${key}`, value);
      else if (Array.isArray(value)) writeFloats(file, `${group}/${key}`, value as number[]);
      else writeKeyword(file, `${group}/${key}`, value);
    }
  }
}
