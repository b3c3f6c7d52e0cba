import { writeFileSync } from 'node:fs';
import { openVisibilities } from '../../main/formats/visibility-formats.ts';
import { measure } from './measure.ts';

const [input, antenna1, antenna2, output] = process.argv.slice(2);

await measure(() => {
  const baseline = openVisibilities(input, {
    baselines: [[Number(antenna1), Number(antenna2)]],
  });
  writeFileSync(output, baseline.read().data);
  baseline.close();
});
