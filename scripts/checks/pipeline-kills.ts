// node scripts/checks/pipeline-kills.ts [ROUNDS]
// Kills a run of the memo's pipeline at random moments until it finishes, and compares its products,
// byte for byte, with those of a run on one thread that was left alone. Linux only.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '../../main/science/numerics/random.ts';
import { entryPoint } from '../../main/tasks/framework/modules.ts';
import { simulateSeason } from '../../main/tasks/pipelines/testing/season.ts';

const VICTIMS = ['runner', 'worker', 'group'] as const;

const root = fs.mkdtempSync(join(tmpdir(), 'fringeworks-kills-'));
const pipeline = await simulateSeason(root);
const random = seededRandom(1);

function start(...words: string[]): { pid: number; ended: Promise<number | null> } {
  const command = [entryPoint('hosts/cli/main'), 'run', pipeline, ...words];
  const child = spawn(process.execPath, command, { detached: true, stdio: 'ignore' });
  return {
    pid: child.pid ?? NaN,
    ended: once(child, 'exit').then(([code]) => code as number | null),
  };
}

const workersOf = (pid: number): number[] =>
  fs
    .readdirSync(`/proc/${pid}/task`)
    .flatMap(
      (thread) =>
        fs.readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8').match(/\d+/g) ?? [],
    )
    .map(Number);

function startedCount(): number {
  const folder = join(root, '.fringeworks-pipelines');
  return fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }).length : 0;
}

/** Goes by the run's progress, so that a busy machine is killed no more often than an idle one. */
async function someStepsLater(ended: Promise<unknown>): Promise<'due'> {
  const wanted = startedCount() + 3 + 15 * random.uniform();
  while (startedCount() < wanted && (await Promise.race([ended, sleep(20, 'on')])) === 'on');
  return sleep(40 * random.uniform(), 'due');
}

/** Hidden files too, so that anything left half-written shows. */
function takeProducts(): Map<string, string> {
  const entries = fs.readdirSync(join(root, 'products'), { recursive: true, withFileTypes: true });
  const paths = entries.flatMap((entry) =>
    entry.isFile() ? join(entry.parentPath, entry.name) : [],
  );
  const products = new Map(paths.map((path) => [path, fs.readFileSync(path, 'latin1')]));
  for (const name of ['products', '.fringeworks-pipelines'])
    fs.rmSync(join(root, name), { recursive: true });
  return products;
}

await start('--threads', '1').ended;
const expected = takeProducts();
for (let round = 1; round <= Number(process.argv[2] ?? 3); round++) {
  const kills: string[] = [];
  for (let code: number | null = null; code === null;) {
    const { pid, ended } = start();
    const victim = VICTIMS[Math.floor(VICTIMS.length * random.uniform())];
    if ((await Promise.race([ended, someStepsLater(ended)])) === 'due') {
      const target = victim === 'worker' ? workersOf(pid).at(0) : victim === 'group' ? -pid : pid;
      if (target !== undefined && process.kill(target, 'SIGKILL')) kills.push(victim);
      // A run goes on without a worker, so it is stopped too, to leave work for more kills.
      if (victim === 'worker' && (await Promise.race([ended, someStepsLater(ended)])) === 'due')
        process.kill(pid, 'SIGKILL');
    }
    code = await ended;
    if (code) throw new Error(`The run in ${root} failed.`);
  }
  await sleep(300);
  const found = takeProducts();
  const differing = [...new Set([...expected.keys(), ...found.keys()])].filter(
    (path) => expected.get(path) !== found.get(path),
  );
  console.log(
    `Killed ${kills.join(', ')}: ${differing.length} of ${expected.size} products differ.`,
    ...differing,
  );
  if (differing.length > 0) process.exitCode = 1;
}
fs.rmSync(root, { recursive: true });
