// npm run bench -- [scenario…] [--runs N] [--only TEXT] [--ours]
import { mkdirSync, readdirSync } from 'node:fs';
import { availableParallelism, cpus, homedir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { median } from '../main/science/numerics/medians.ts';
import { formatBytes, formatDuration, labelled } from '../main/tasks/framework/wording.ts';
import type { Comparison, Scenario, Timing } from './scenario.ts';

const SCENARIOS = join(import.meta.dirname, 'scenarios');
const SUFFIX = '.scenario.ts';
const CACHE = process.env.FRINGEWORKS_BENCH ?? join(homedir(), '.cache', 'fringeworks-bench');

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '3' },
    /** Only the comparisons with this in their name. */
    only: { type: 'string', default: '' },
    /** Leaves the peers out, for tuning. */
    ours: { type: 'boolean', default: false },
  },
});
const runs = Number(options.runs);

const describe = (timing: Timing): string =>
  `${formatDuration(median(timing.seconds))}, ${formatBytes(timing.peakBytes)}`;

/** Prints a comparison, and tells whether it met all that is asked of it. */
function compare(comparison: Comparison): boolean {
  const { peer, target, goal, memoryCapBytes, tolerance } = comparison;
  const ours = comparison.ours(runs);
  const fits = ours.peakBytes <= memoryCapBytes;
  const verdict = (holds: boolean): string => (holds ? 'met' : 'MISSED');
  const lines: [string, string][] = [
    ['  Fringeworks', `${describe(ours)} (cap ${formatBytes(memoryCapBytes)}: ${verdict(fits)})`],
  ];
  let passes = fits;
  if (!options.ours) {
    const theirs = comparison.theirs(runs);
    const ratio = median(theirs.seconds) / median(ours.seconds);
    const disagreement = comparison.disagreement();
    const agrees = disagreement <= tolerance;
    passes &&= agrees && ratio >= target;
    lines.push(
      [`  ${peer}`, describe(theirs)],
      [
        '  Ratio',
        `${Number(ratio.toPrecision(3))}× (target ${target}×: ${verdict(ratio >= target)}; goal ${goal}×)`,
      ],
      [
        '  Difference',
        `${disagreement.toExponential(1)} (limit ${tolerance.toExponential(0)}: ${verdict(agrees)})`,
      ],
    );
  }
  console.log(labelled(lines));
  return passes;
}

const known = readdirSync(SCENARIOS)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
if (positionals.some((name) => !known.includes(name)) || !(runs >= 1)) {
  console.error(`Expected scenarios among ${known.join(', ')}, and --runs from 1.`);
  process.exit(2);
}

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores. Median of ${runs}, and peak memory.`,
);
for (const name of positionals.length > 0 ? positionals : known) {
  const folder = join(CACHE, name);
  mkdirSync(folder, { recursive: true });
  const url = pathToFileURL(join(SCENARIOS, name + SUFFIX)).href;
  const { default: scenario } = (await import(url)) as { default: Scenario };
  for (const comparison of await scenario(folder)) {
    if (!comparison.name.includes(options.only)) continue;
    console.log(`\n${name}: ${comparison.name}`);
    if (!compare(comparison)) process.exitCode = 1;
  }
}
