import { FRAMES } from '../../science/astrometry/frames.ts';
import { isUsableJd } from '../../science/astrometry/time.ts';
import { DEGREE } from '../../science/constants.ts';
import type { Channels, SiderealCentre } from '../../science/visibilities/metadata.ts';
import type { IdlValue } from '../idl/value.ts';

// FHD's `obs` structure, which describes the observation to both visibilities and gains.

export function finiteNumbers(value: IdlValue, count = value.count): Float64Array {
  const numbers = value.sized(count).numbers();
  if (numbers.every(Number.isFinite)) return numbers;
  throw value.fault('expected finite numbers, found NaN or infinity.');
}

export function finiteNumber(value: IdlValue): number {
  return finiteNumbers(value, 1)[0];
}

/** The shortest decimal that is the same single-precision number. */
export function singleText(value: number): string {
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== Math.fround(value))
    digits++;
  const shortest = Number(value.toPrecision(digits));
  return Number.isInteger(shortest) ? shortest.toFixed(1) : String(shortest);
}

export function readChannels(obs: IdlValue): Channels {
  const frequency = finiteNumbers(
    obs.field('baseline_info').field('freq'),
    obs.field('n_freq').number(),
  );
  const width = Math.abs(finiteNumber(obs.field('freq_res')));
  return {
    frequency,
    width: frequency.map(() => width),
    windowId: new Int32Array(frequency.length),
  };
}

/** The centre of each integration. */
export function readTimes(obs: IdlValue): Float64Array {
  const dates = obs.field('baseline_info').field('jdate');
  const times = finiteNumbers(dates);
  const stranger = times.find((jd) => !isUsableJd(jd));
  if (stranger === undefined) return times;
  throw dates.fault(`expected Julian dates in the years 1900 to 2099, found ${stranger}.`);
}

export function isMwa(obs: IdlValue): boolean {
  return obs.field('instrument').text().trim().toLowerCase() === 'mwa';
}

/** FHD phases to where the telescope pointed. The name is of the field that was first asked for. */
export function readPhaseCentre(obs: IdlValue): SiderealCentre {
  const [ra, dec] = ['obsra', 'obsdec'].map((name) => finiteNumber(obs.field(name)));
  const [fieldRa, fieldDec] = [
    obs.optionalField('orig_phasera')?.number() ?? ra,
    obs.optionalField('orig_phasedec')?.number() ?? dec,
  ];
  const isEor0 = isMwa(obs) && Math.hypot(fieldRa, fieldDec + 27) < 1e-4;
  const system = obs.field('astr').field('radecsys');
  const frame = FRAMES.find((known) => known === system.text().trim().toLowerCase());
  if (!frame)
    throw system.fault(
      `expected one of ${FRAMES.join(', ')}, found ${JSON.stringify(system.text().slice(0, 40))}.`,
    );
  return {
    id: 0,
    name: isEor0
      ? 'EoR 0 Field'
      : `Field RA(deg): ${singleText(fieldRa)}, Dec:${singleText(fieldDec)}`,
    kind: 'sidereal',
    origin: 'file',
    frame,
    epoch: finiteNumber(obs.field('astr').field('equinox')),
    ra: ra * DEGREE,
    dec: dec * DEGREE,
  };
}
