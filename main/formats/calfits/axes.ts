import { SECONDS_PER_DAY } from '../../science/constants.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import { extent } from '../../science/numerics/indices.ts';
import { planPolarizationAxis, type PolarizationAxis } from '../fits/polarization-axis.ts';

interface LinearAxis {
  first: number;
  step: number;
}

export interface Axes {
  jones: PolarizationAxis;
  time: LinearAxis;
  frequency: LinearAxis;
}

/** Differences under a millisecond or a millihertz are rounding. */
const ROUNDING = 1e-3;

/** Correlators' clocks and single-precision files jitter. This fraction of a step is evened out. */
const GREATEST_JITTER = 0.01;

/** @param scale from the values' unit to `unit` */
function evenAxis(
  values: Float64Array,
  loneStep: number,
  { name, unit, scale }: { name: string; unit: string; scale: number },
  warn: Warn,
): LinearAxis {
  const [first, last] = [values[0], values[values.length - 1]];
  const step = values.length > 1 ? (last - first) / (values.length - 1) : loneStep || 1;
  const [, worst] = extent(values.map((value, index) => Math.abs(first + index * step - value)));
  const miss = `${Number((worst * scale).toPrecision(3))} ${unit}`;
  if (step === 0 || worst > GREATEST_JITTER * Math.abs(step)) {
    throw new InputError(
      `calfits holds only evenly spaced ${name}, and these are up to ${miss} from even. Write calh5.`,
    );
  }
  if (worst * scale > ROUNDING)
    warn(`calfits holds only evenly spaced ${name}, so they were moved by up to ${miss}.`);
  return { first, step };
}

function lossesOf({ times, channels, solution, wideBand, phaseCentres }: GainMetadata): string[] {
  const varies = (values: Float64Array): boolean =>
    values.some((value) => Math.abs(value - values[0]) > ROUNDING);
  const losses = {
    'the range of each time': times.rangeJd && times.timeJd.length > 1,
    'differing integration times': varies(times.integrationTime),
    'differing channel widths': varies(channels.width),
    'spectral windows': new Set(channels.windowId).size > 1 || (wideBand && solution === 'gain'),
    'phase centres': phaseCentres,
    'scan numbers': times.scanNumber,
    'a changing reference antenna': times.referenceAntenna,
  };
  return Object.entries(losses).flatMap(([name, isLost]) => (isLost ? [name] : []));
}

export function planAxes(metadata: GainMetadata, warn: Warn): Axes {
  const { times, channels, solution, windowJones } = metadata;
  if (windowJones || (solution === 'delay' && channels.frequency.length > 1)) {
    throw new InputError(
      'calfits holds one spectral window, and these solutions have several. Write calh5.',
    );
  }
  const axes = {
    jones: planPolarizationAxis(metadata.jones, 'calfits', 'calh5'),
    time: evenAxis(
      times.timeJd,
      times.integrationTime[0] / SECONDS_PER_DAY,
      { name: 'times', unit: 's', scale: SECONDS_PER_DAY },
      warn,
    ),
    frequency: evenAxis(
      channels.frequency,
      channels.width[0],
      { name: 'frequencies', unit: 'Hz', scale: 1 },
      warn,
    ),
  };
  const losses = lossesOf(metadata);
  if (losses.length > 0) warn(`calfits has no place for ${losses.join(' or ')}. calh5 has.`);
  return axes;
}
