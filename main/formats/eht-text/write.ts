import { MJD_ZERO_JD } from '../../science/astrometry/time.ts';
import { DEGREE } from '../../science/constants.ts';
import {
  amplitudeOf,
  isPresent,
  MISSING,
  phaseOf,
  type Sample,
  type VlbiObservation,
} from '../../science/vlbi/observation.ts';
import { requireOneBandOfVisibilities } from '../../science/vlbi/to-dataset.ts';
import { spacedCell } from '../text/cells.ts';
import { writePieces } from '../text/writing.ts';

const cellsOf = (sample: Sample): (number | string)[] =>
  isPresent(sample)
    ? [amplitudeOf(sample), phaseOf(sample) / DEGREE, sample.sigma]
    : ['nan', 'nan', 'nan'];

/** The CSV of the EHT's releases. Polarized data from circular feeds have the same columns for each of RR, RL, LR and LL. */
export function writeEhtText(observation: VlbiObservation, path: string): void {
  requireOneBandOfVisibilities(observation);
  const { measurements, stations, source } = observation;
  const { timeJd, frequency } = measurements[0];
  const mjd = Math.floor(timeJd - MJD_ZERO_JD);
  const isPolarized =
    stations.every(({ feeds }) => feeds === 'circular') &&
    measurements.some(({ coherency }) => coherency?.slice(1, 3).some(isPresent));
  const names = isPolarized ? ['RR', 'RL', 'LR', 'LL'] : ['I'];
  const titles = names.map((name) => `${name}amp(Jy),${name}phase(d),${name}sigma(Jy)`);
  const rows = measurements.map((one) => {
    const samples = isPolarized ? (one.coherency ?? names.map(() => MISSING)) : [one.intensity];
    const hours = ((one.timeJd - MJD_ZERO_JD - mjd) * 24).toFixed(8);
    const ends = [one.station1, one.station2].map((index) => spacedCell(stations[index].name));
    return `${[hours, ...ends, one.u, one.v, ...samples.flatMap(cellsOf)].join()}\n`;
  });
  writePieces(path, [
    `#SRC:${spacedCell(source)},DATE(MJD):${mjd},FREQ:${frequency / 1e9}GHz\n`,
    `#time(UTC),T1,T2,U(lambda),V(lambda),${titles.join()}\n`,
    ...rows,
  ]);
}
