import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withFitsImage } from '../../main/formats/fits-image/read.ts';
import { peakOf } from '../../main/science/imaging/clean.ts';
import { wideFieldUvh5 } from '../inputs/wide-field.ts';
import { greatestDifference } from '../raw-numbers.ts';
import type { Scenario } from '../scenario.ts';
import { timePeer, timeTask } from '../timing.ts';

const SETTINGS = { size: 2048, cell: 45, accuracy: 1e-5 };

/** Our time has the reading of the file and the writing of the image. The peer's has neither. */
const scenario: Scenario = (folder) => {
  const input = wideFieldUvh5(folder, 10);
  const [output, ours, theirs] = ['ours.fits', 'ours.bin', 'theirs.bin'].map((name) =>
    join(folder, name),
  );
  const words = [input, ...Object.values(SETTINGS).map(String), theirs];
  return [
    {
      name: '31 million MWA visibilities onto 2,048² pixels of 45″, with w-correction',
      peer: 'ducc0',
      target: 0.5,
      goal: 1.5,
      memoryCapBytes: 1.5e9,
      tolerance: 2 * SETTINGS.accuracy,
      ours: (runs) => timeTask('image', { inputs: [input], output, ...SETTINGS }, runs),
      theirs: (runs) => timePeer('image_ducc0.py', words, runs),
      disagreement() {
        const pixels = withFitsImage(output, (image) => image.readRows());
        writeFileSync(ours, Float64Array.from(pixels));
        return greatestDifference(ours, theirs) / peakOf(pixels);
      },
    },
  ];
};

export default scenario;
