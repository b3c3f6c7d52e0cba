import { earthOrientation } from '../../formats/iers/table.ts';
import { sunElevation } from '../../science/astrometry/sun.ts';
import {
  type FailureLimits,
  findFailures,
  phaseJumps,
} from '../../science/calibration/absolute/failures.ts';
import type { AbsoluteSolution } from '../../science/calibration/absolute/solve.ts';
import { DEGREE } from '../../science/constants.ts';
import type { GainDataset } from '../../science/gains/dataset.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import { median } from '../../science/numerics/medians.ts';
import type { Job } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import type { AbscalIntegration, AbscalResult, IntegrationStatus } from './absolute-result.ts';
import { figure } from './solving.ts';

/** Above this, the model explains less of the data than it leaves. */
const POOR_MISFIT = 0.5;

/** What rules each integration out, whatever its solution. */
export function exclusionsOf(
  { telescope, times }: GainMetadata,
  modelJd: Float64Array,
  { sunAbove, modelSunAbove = sunAbove }: { sunAbove: number; modelSunAbove?: number },
): (IntegrationStatus | undefined)[] {
  const isUp = (jd: number, limitDeg: number): boolean =>
    limitDeg < 90 && sunElevation(telescope.site, jd, earthOrientation()) > limitDeg * DEGREE;
  return Array.from(times.timeJd, (jd, time) => {
    if (Number.isNaN(modelJd[time])) return 'no model';
    if (isUp(jd, sunAbove)) return 'sun';
    return isUp(modelJd[time], modelSunAbove) ? 'sun in model' : undefined;
  });
}

interface Evidence {
  /** Absolute, with no reference yet. */
  gains: GainDataset;
  term: number;
  solutions: (AbsoluteSolution | undefined)[];
  exclusions: (IntegrationStatus | undefined)[];
  delayGradientOf: (slope: Float64Array) => number[];
}

export function judgeIntegrations(
  { gains, term, solutions, exclusions, delayGradientOf }: Evidence,
  limits: FailureLimits,
): AbscalIntegration[] {
  const jumps = phaseJumps(gains, term);
  const measures = solutions.map((solution, time) => ({
    snr: solution?.snr ?? NaN,
    misfit: solution?.misfit ?? NaN,
    phaseJump: jumps[time],
  }));
  const failures = findFailures(measures, limits);
  return solutions.map((solution, time) => {
    const amplitudes = solution?.amplitudes.filter((amplitude) => amplitude > 0) ?? [];
    const isSolved = solution && amplitudes.length > 0;
    return {
      status: exclusions[time] ?? failures[time] ?? (isSolved ? 'solved' : 'no data'),
      solvedChannels: amplitudes.length,
      amplitude: figure(median(amplitudes)),
      delaySlopeNsPerMetre: isSolved
        ? delayGradientOf(solution.delaySlope).map(figure)
        : [null, null],
      chiSquared: figure(solution?.chiSquared),
      snr: figure(solution?.snr),
      misfit: figure(solution?.misfit),
      phaseJump: figure(jumps[time]),
      iterations: solution?.iterations ?? 0,
      unconvergedChannels: solution?.unconvergedCount ?? 0,
    };
  });
}

export const isFailure = (status: IntegrationStatus): boolean =>
  status === 'no signal' || status === 'misfit' || status === 'phase jump';

export function warnOfVerdicts(polarizations: AbscalResult['polarizations'], job: Job): void {
  if (polarizations[0].integrations.every(({ status }) => status.startsWith('sun'))) {
    job.warn(
      'The Sun is up throughout, in the data or the model, so every gain is flagged. --sun-above 90 keeps them.',
    );
  }
  for (const { polarization, integrations } of polarizations) {
    const failed = integrations.filter(({ status }) => isFailure(status));
    if (failed.length > 0)
      job.warn(`${polarization}: ${counted(failed.length, 'integration')} failed.`);
    const misfit = median(integrations.map((integration) => integration.misfit ?? NaN));
    if (misfit > POOR_MISFIT) {
      job.warn(
        `${polarization}: the model explains only ${Math.round(100 * (1 - misfit))} % of the data's power. Check the model and the gains.`,
      );
    }
  }
}
