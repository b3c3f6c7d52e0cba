// Prints the share of interference that each method finds with its defaults, as Markdown tables.

import { interferenceScene, scoreFlags } from '../main/science/flagging/testing/interference.ts';
import { detectedFlags } from '../main/tasks/flagging/testing/detect.ts';

const METHODS = ['xrfi', 'sumthreshold', 'ssins'];
const AMPLITUDES =
  process.argv.length > 2 ? process.argv.slice(2).map(Number) : [0, 2, 3, 4, 6, 8, 10, 1000];

const percent = (share: number, digits: number): string => (100 * share).toFixed(digits);

for (const sky of [0, 10]) {
  console.log(`\n${sky ? `Over a sky of ${sky}σ and a bandpass` : 'On noise'}\n`);
  console.log(
    `| Amplitude | ${METHODS.flatMap((method) => [`${method}, random`, 'steady']).join(' | ')} |`,
  );
  console.log(`|${' --- |'.repeat(1 + 2 * METHODS.length)}`);
  for (const amplitude of AMPLITUDES) {
    const cells: string[] = [];
    for (const method of METHODS) {
      for (const phase of ['random', 'steady'] as const) {
        const { dataset, kinds } = interferenceScene({ amplitude, phase, sky });
        const { found, falseFlags } = scoreFlags(kinds, await detectedFlags(dataset, { method }));
        cells.push(`${percent(found, 1)} / ${percent(falseFlags, 2)}`);
      }
    }
    console.log(`| ${amplitude}σ | ${cells.join(' | ')} |`);
  }
}
