import { dirname, join } from 'node:path';
import { openVisibilities } from '../../../formats/visibility-formats.ts';

/** Of one feed: half the demo's SEFD. */
const POWER = 1500;

/** ⟨|binned − true|²⟩ on the cross-correlations, in units of the radiometer equation's variance. */
export function misfitOf(binned: string): number {
  const datasets = [binned, join(dirname(binned), 'model.uvh5')].map((path) =>
    openVisibilities([path]),
  );
  const [found, truth] = datasets.map((dataset) => dataset.read());
  const { rows, channels } = datasets[0].metadata;
  for (const dataset of datasets) dataset.close();
  const variance = POWER ** 2 / (channels.width[0] * rows.integrationTime[0]);
  const perRow = found.flags.length / rows.antenna1.length;
  let [sum, count] = [0, 0];
  found.flags.forEach((isFlagged, sample) => {
    const row = Math.floor(sample / perRow);
    if (isFlagged || rows.antenna1[row] === rows.antenna2[row]) return;
    const [real, imaginary] = [2 * sample, 2 * sample + 1].map(
      (at) => found.data[at] - truth.data[at],
    );
    sum += ((real ** 2 + imaginary ** 2) * found.sampleCounts[sample]) / variance;
    count++;
  });
  return sum / count;
}
