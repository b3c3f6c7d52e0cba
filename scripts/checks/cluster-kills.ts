// node scripts/checks/cluster-kills.ts slurm|makeflow [ROUNDS]
// Runs the memo's pipeline on a throw-away cluster while steps, jobs, a worker, the manager and the
// runner are killed at random, and compares its products with a local run's, byte for byte.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '../../main/science/numerics/random.ts';
import { entryPoint } from '../../main/tasks/framework/modules.ts';
import {
  familyOf,
  killAll,
  startCluster,
  takeProducts,
} from '../../main/tasks/pipelines/back-ends/testing/cluster.ts';
import { simulateSeason } from '../../main/tasks/pipelines/testing/season.ts';

const on = process.argv[2] === 'makeflow' ? 'makeflow' : 'slurm';
const VICTIMS = {
  step: /step\.worker/,
  job: /^\S*node .* pipeline step /,
  runner: /^\S*node .* run .* --on /,
  ...(on === 'makeflow'
    ? { worker: /^work_queue_worker/, manager: /^makeflow/ }
    : { 'whole job': /^\S*sh \S*slurm_script/ }),
};

const root = fs.mkdtempSync(join(tmpdir(), 'fringeworks-kills-'));
const pipeline = await simulateSeason(root);
fs.appendFileSync(pipeline, '\nresources: { batch: 6 }\n');
execFileSync(process.execPath, [entryPoint('hosts/cli/main'), 'run', pipeline], {
  stdio: 'ignore',
});
const expected = takeProducts(pipeline);
const random = seededRandom(1);

for (let round = 1; round <= Number(process.argv[3] ?? 2); round++) {
  const cluster = await startCluster(on);
  const victims = Object.entries(VICTIMS)
    .map(([name, pattern]) => ({ name, pattern, turn: random.uniform() }))
    .sort((a, b) => a.turn - b.turn);
  const kills: string[] = [];
  let run = cluster.run(pipeline);
  for (const { name, pattern } of victims) {
    const isBusy = (): boolean => cluster.processes(VICTIMS.step).length > 0;
    const hasEnded = async (milliseconds: number): Promise<boolean> =>
      Boolean(await Promise.race([run.ended, sleep(milliseconds)]));
    await hasEnded(3000 * random.uniform());
    while (!isBusy() && !(await hasEnded(50)));
    const target = cluster.processes(pattern).at(0);
    if (target === undefined) continue;
    killAll(name === 'whole job' ? familyOf(target) : [target]);
    kills.push(name);
    if (name === 'runner') run = await run.ended.then(() => cluster.run(pipeline));
  }
  const { code, output, errors } = await run.ended;
  await cluster.stop();
  if (code !== 0) throw new Error(`The run in ${root} failed.\n${output}${errors}`);
  const found = takeProducts(pipeline);
  const differing = Object.keys({ ...expected, ...found }).filter(
    (path) => expected[path] !== found[path],
  );
  const count = Object.keys(expected).length;
  console.log(
    `Killed ${kills.join(', ')}: ${differing.length} of ${count} products differ.`,
    ...differing,
  );
  if (differing.length > 0) process.exitCode = 1;
}
fs.rmSync(root, { recursive: true });
