import { counted, labelled } from '../framework/wording.ts';
import type { AntennaResult, AntennaStatus, PolarizationResult, RedcalResult } from './result.ts';

const figure = (value: number | null): string => String(Number(value?.toPrecision(3)));

const UNSOLVED: Partial<Record<AntennaStatus, string>> = {
  'no signal': 'their baselines do not correlate with the others of their groups',
  'not redundant':
    'redundancy does not tie them to the rest of the array. A higher --max-slopes keeps separate grids',
  unconverged: 'omnical found no minimum. A higher --max-iterations may',
};

const numbersOf = (antennas: AntennaResult[]): string =>
  antennas.map(({ antenna }) => antenna).join(', ');

/** What the user should know before trusting the gains. */
export function warningsOf({ noise, polarizations }: RedcalResult): string[] {
  const warnings = polarizations.flatMap(({ polarization, antennas }) =>
    antennas.every(({ status }) => status === 'no data' || status === 'excluded')
      ? [`Every ${polarization} sample is flagged or zero, so all its gains are flagged.`]
      : Object.entries(UNSOLVED).flatMap(([status, reason]) => {
          const listed = numbersOf(antennas.filter((antenna) => antenna.status === status));
          return listed
            ? [`These antennas are flagged in ${polarization} (${listed}): ${reason}.`]
            : [];
        }),
  );
  if (noise !== 'autocorrelations' && polarizations.some((one) => one.solvedFraction > 0)) {
    warnings.push(
      `${noise === 'none' ? 'The data have' : 'Some channels have'} no autocorrelations to give the ` +
        "noise. Baselines there are weighted by their sample counts, and χ² is a variance in the data's units.",
    );
  }
  return warnings;
}

function linesOf(result: PolarizationResult): [string, string][] {
  const { antennas, chiSquared, medianChiSquared, solvedFraction, unconvergedCount } = result;
  const fit =
    chiSquared === null
      ? 'nothing solved'
      : `χ² per degree of freedom ${figure(chiSquared)} (median ${figure(medianChiSquared)}), ` +
        `${figure(100 * solvedFraction)}% of channels solved` +
        (unconvergedCount > 0 ? `, ${unconvergedCount} flagged as unconverged` : '');
  const faults = [...new Set(antennas.map(({ status }) => status))]
    .filter((status) => status !== 'solved')
    .map((status): [string, string] => [
      `  ${status}`,
      numbersOf(antennas.filter((antenna) => antenna.status === status)),
    ]);
  const rotated = numbersOf(antennas.filter((one) => one.isRotated && one.status === 'solved'));
  if (rotated) faults.push(['  rotated 180°', rotated]);
  return [[result.polarization, fit], ...faults];
}

export function reportOf(result: RedcalResult): string {
  const array = `${counted(result.antennaCount, 'antenna')}, ${counted(result.baselineCount, 'baseline')}`;
  return labelled([
    ['Wrote', result.output],
    ['Array', `${array} in ${counted(result.groupCount, 'group')}`],
    [
      'Solved for',
      `${counted(result.timeCount, 'time')} × ${counted(result.channelCount, 'channel')}`,
    ],
    ...result.polarizations.flatMap(linesOf),
  ]);
}
