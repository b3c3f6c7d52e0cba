import { InputError } from '../errors.ts';
import { withHistory } from '../visibilities/metadata.ts';
import type { GainBlock, GainDataset } from './dataset.ts';
import type { GainConvention } from './metadata.ts';

/** 1/g = g* / |g|². A gain of zero has no inverse: it stays zero and is flagged. */
function invertGains({ values, flags }: GainBlock): void {
  for (let index = 0; index < flags.length; index++) {
    const power = values[2 * index] ** 2 + values[2 * index + 1] ** 2;
    if (power > 0 && power < Infinity) {
      values[2 * index] /= power;
      values[2 * index + 1] /= -power;
    } else {
      flags[index] = 1;
    }
  }
}

/** The same calibration under the other convention: gains are inverted, and delays negated. */
export function withGainConvention(gains: GainDataset, convention: GainConvention): GainDataset {
  const { jones, windowJones, solution } = gains.metadata;
  if (gains.metadata.convention === convention) return gains;
  const leakage = (windowJones ? Object.values(windowJones) : jones).filter(
    (term) => term[0] !== term[1],
  );
  if (solution === 'gain' && leakage.length > 0) {
    throw new InputError(
      `The convention can be changed term by term only for a diagonal Jones matrix, and these gains have ${leakage.join(' and ')}. Select the diagonal terms.`,
    );
  }
  const line = `Changed the gain convention to "${convention}" with Fringeworks.`;
  return {
    metadata: withHistory({ ...gains.metadata, convention }, line),
    read(request) {
      const block = gains.read(request);
      if (solution === 'gain') invertGains(block);
      else block.values = block.values.map((delay) => -delay);
      return block;
    },
    close: () => gains.close(),
  };
}
