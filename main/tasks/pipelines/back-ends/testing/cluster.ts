import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { text } from 'node:stream/consumers';
import { installedPath } from '../../../../../native/installation.ts';
import { entryPoint } from '../../../framework/modules.ts';
import { isInstalled } from '../programs.ts';

export const CLUSTERS = {
  slurm: { kind: 'slurm', programs: ['sbatch', '/usr/sbin/slurmctld', '/usr/sbin/munged'] },
  makeflow: { kind: 'work-queue', programs: ['makeflow', 'work_queue_worker'] },
};

export type BackEndName = keyof typeof CLUSTERS;

export const canStart = (on: BackEndName): boolean =>
  CLUSTERS[on].programs.every((program) => isInstalled(program) || fs.existsSync(program)) &&
  spawnSync('unshare', ['--net', '--pid', '--fork', '--mount-proc', 'true']).status === 0;

/** Empty once the process has gone. */
function readProc(path: string): string {
  try {
    return fs.readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

/** Itself, and then all that descends from it. */
export function familyOf(id: number): number[] {
  let threads: string[];
  try {
    threads = fs.readdirSync(`/proc/${id}/task`);
  } catch {
    return [];
  }
  const children = threads.flatMap(
    (one) => readProc(`${id}/task/${one}/children`).match(/\d+/g) ?? [],
  );
  return [id, ...children.map(Number).flatMap(familyOf)];
}

export function killAll(ids: number[]): void {
  for (const id of ids) {
    try {
      process.kill(id, 'SIGKILL');
    } catch {
      // It has ended by itself.
    }
  }
}

/** Starts scripts/cluster.sh, which ends when `stop` is called or this process dies. */
export async function startCluster(on: BackEndName, variables: Record<string, string> = {}) {
  const holding = ['sh', '-c', `"$0" -p 'JSON.stringify(process.env)'; exec cat`, process.execPath];
  const script = spawn(
    'bash',
    [installedPath('scripts', 'cluster.sh'), CLUSTERS[on].kind, ...holding],
    {
      env: { ...process.env, DISPLAY: undefined, WAYLAND_DISPLAY: undefined, ...variables },
      stdio: ['pipe', 'pipe', 'inherit'],
    },
  );
  const closed = once(script, 'close');
  let said = '';
  for await (const chunk of script.stdout.iterator({ destroyOnReturn: false })) {
    if ((said += String(chunk)).endsWith('\n')) break;
  }
  if (!said) throw new Error(`scripts/cluster.sh could not start ${on}.`);
  script.stdout.resume();
  const env = JSON.parse(said) as NodeJS.ProcessEnv;
  // The script, unshare, and then the first process inside.
  const first = familyOf(script.pid ?? NaN)[2];
  const roots = new Set([first]);

  function start(...words: string[]) {
    const entry = [`--target=${first}`, '--net', '--uts', '--pid', '--mount', '--'];
    const child = spawn('nsenter', [...entry, ...words], {
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const id = child.pid ?? NaN;
    roots.add(id);
    let errors = '';
    child.stderr.on('data', (chunk) => (errors += String(chunk)));
    const exit = once(child, 'close').finally(() => roots.delete(id));
    const ended = Promise.all([exit, text(child.stdout)]).then(([[code], output]) => ({
      code: code as number | null,
      output,
      errors,
    }));
    const signal = (name: NodeJS.Signals): void => {
      const own = familyOf(id).at(1);
      if (own) process.kill(own, name);
    };
    return { ended, signal, errors: () => errors };
  }

  return {
    env,
    start,
    run: (pipeline: string, ...words: string[]) =>
      start(process.execPath, entryPoint('hosts/cli/main'), 'run', pipeline, '--on', on, ...words),
    /** Those of this cluster whose command lines match. */
    processes: (pattern: RegExp): number[] =>
      [...roots]
        .flatMap(familyOf)
        .filter((id) => pattern.test(readProc(`${id}/cmdline`).replaceAll('\0', ' '))),
    async stop(): Promise<void> {
      script.stdin.end();
      await closed;
    },
  };
}

export type TestCluster = Awaited<ReturnType<typeof startCluster>>;

/** The hash of each file under `products`, hidden ones too. They and the pipeline's state are removed. */
export function takeProducts(pipeline: string): Record<string, string> {
  const root = join(dirname(pipeline), 'products');
  const entries = fs.readdirSync(root, { recursive: true, withFileTypes: true });
  const hashes = entries.flatMap((entry): [string, string][] => {
    const path = join(entry.parentPath, entry.name);
    if (!entry.isFile()) return [];
    return [
      [relative(root, path), createHash('sha256').update(fs.readFileSync(path)).digest('hex')],
    ];
  });
  for (const folder of [root, join(dirname(pipeline), '.fringeworks-pipelines')]) {
    fs.rmSync(folder, { recursive: true });
  }
  return Object.fromEntries(hashes);
}
