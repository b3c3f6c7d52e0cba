import type { CelestialFrame, SkyPosition } from '../../science/astrometry/frames.ts';
import { DEGREE, SECONDS_PER_DAY } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { fringePositions } from '../../science/imaging/field.ts';
import { extent } from '../../science/numerics/indices.ts';
import { wrapAngle } from '../../science/numerics/vectors.ts';
import { catalogueFrame } from '../../science/sky/frames.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { PhaseCentre, Rows } from '../../science/visibilities/metadata.ts';
import { centresWithData, isSameDirection } from '../../science/visibilities/phase-centres.ts';
import { phaseTo } from '../../science/visibilities/phase.ts';
import type { Job } from '../framework/task.ts';
import { formatDuration } from '../framework/wording.ts';
import { orientationFor, warnOfOtherUvw } from '../visibilities/derive.ts';
import type { ImageParameters } from './parameters.ts';

/** Visibilities that are phased to the middle of their image. */
export interface Centred {
  dataset: VisibilityDataset;
  centre: SkyPosition;
  frame?: CelestialFrame;
  name?: string;
}

/** Seconds. In longer than this, the sky drifts out of most beams. */
const LONG_DRIFT = 7200;
const MOST_NAMED = 5;

/** One whose time is nearest to the middle of them all. */
export function middleRow({ timeJd }: Rows): number {
  const [first, last] = extent(timeJd);
  const distance = (row: number): number => Math.abs(timeJd[row] - (first + last) / 2);
  let best = 0;
  for (let row = 1; row < timeJd.length; row++) if (distance(row) < distance(best)) best = row;
  return best;
}

const isDrifting = ({ kind }: PhaseCentre): boolean =>
  kind === 'unprojected' || kind === 'driftscan';

/** The frame of a centre that stays put, if a FITS header can name it. */
function fixedFrame(centre: PhaseCentre): Omit<Centred, 'dataset'> | undefined {
  if (centre.kind !== 'sidereal' && centre.kind !== 'near_field') return undefined;
  const { ra, dec, epoch, name } = centre;
  const equinox = epoch ? `${/fk4/i.test(centre.frame) ? 'B' : 'J'}${epoch}` : undefined;
  const frame = catalogueFrame(centre.frame, equinox);
  const moves =
    Boolean(centre.properMotionRaMasPerYear) || Boolean(centre.properMotionDecMasPerYear);
  return frame && !moves ? { centre: { ra: wrapAngle(ra), dec }, frame, name } : undefined;
}

function severalCentres(centres: PhaseCentre[], file: string): InputError {
  const names = centres.slice(0, MOST_NAMED).map(({ name }) => `"${name}"`);
  return new InputError(
    `expected one phase centre, found ${centres.length}: ${names.join(', ')}${centres.length > MOST_NAMED ? ', …' : ''}. ` +
      `Choose with --phase-centres ${names[0]}, or phase them all to --ra and --dec.`,
    { file },
  );
}

/** Drift scans are phased as they are read. A moving body stays in the middle. */
export function centred(source: VisibilityDataset, given: ImageParameters, job: Job): Centred {
  const { metadata } = source;
  const centres = centresWithData(metadata);
  const [first] = centres;
  const drifts = centres.some(isDrifting);
  const asked =
    given.ra === undefined || given.dec === undefined
      ? undefined
      : { ra: wrapAngle(given.ra * DEGREE), dec: given.dec * DEGREE };
  if (!asked && !centres.every((centre) => isSameDirection(centre, first)))
    throw severalCentres(centres, given.inputs[0]);
  const fixed = asked ? undefined : fixedFrame(first);
  if (fixed) return { dataset: source, ...fixed };
  const table = orientationFor(source, job);
  const centre = asked ?? fringePositions(metadata, middleRow(metadata.rows), table)([0, 0, 1]);
  if (!asked && first.kind === 'ephem') return { dataset: source, centre, name: first.name };
  if (drifts) warnOfDrift(source, job);
  const target = {
    kind: 'sidereal',
    name: 'image',
    frame: 'icrs',
    epoch: 2000,
    ...centre,
  } as const;
  const dataset = phaseTo(source, target, table, { uvwFrom: drifts ? 'antennas' : 'uvw' });
  return { dataset, centre };
}

function warnOfDrift(source: VisibilityDataset, job: Job): void {
  warnOfOtherUvw(source, job, "Phasing takes the uvw from the antennas' positions");
  const { lst } = source.metadata.rows;
  const [before, after] = extent(lst.map((angle) => wrapAngle(angle - lst[0] + Math.PI)));
  const seconds = ((after - before) / (2 * Math.PI)) * SECONDS_PER_DAY;
  if (seconds <= LONG_DRIFT) return;
  job.warn(
    `The sky drifts for ${formatDuration(seconds)}, and times at which the field is out of the beam dilute the image. Select with --lst-range.`,
  );
}
