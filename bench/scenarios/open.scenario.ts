import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { summariseFile } from '../../main/tasks/summaries/summary.ts';
import { largeUvh5 } from '../inputs/large-uvh5.ts';
import type { Scenario } from '../scenario.ts';
import { timeCommand, timePeer, timeProcesses, timeScript } from '../timing.ts';

const BASELINE = ['17', '93'];

function countsOf(path: string): number[] {
  const summary = summariseFile(path);
  if (summary.kind !== 'visibilities') return [];
  return [summary.antennaCount, summary.baselineCount, summary.timeCount, summary.channelCount];
}

const scenario: Scenario = (folder) => {
  const input = largeUvh5(folder);
  const [ours, theirs, counts] = ['ours.bin', 'theirs.bin', 'counts.json'].map((name) =>
    join(folder, name),
  );
  const shared = { peer: 'pyuvdata', memoryCapBytes: 250e6, tolerance: 0 };
  return [
    {
      ...shared,
      name: 'One baseline of 1 GB',
      target: 3,
      goal: 20,
      ours: (runs) => timeScript('probes/open-baseline.ts', [input, ...BASELINE, ours], runs),
      theirs: (runs) => timePeer('open_pyuvdata.py', [input, ...BASELINE, theirs], runs),
      disagreement: () => Number(!readFileSync(ours).equals(readFileSync(theirs))),
    },
    {
      ...shared,
      name: 'info, as a whole process',
      target: 10,
      goal: 25,
      ours: (runs) => timeCommand(['info', input, '--json'], runs),
      theirs: (runs) => timeProcesses(() => timePeer('open_pyuvdata.py', [input, counts], 1), runs),
      disagreement: () =>
        Number(readFileSync(counts, 'utf8') !== `[${countsOf(input).join(', ')}]`),
    },
  ];
};

export default scenario;
