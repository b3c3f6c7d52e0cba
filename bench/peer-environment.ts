import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, homedir } from 'node:os';
import { join } from 'node:path';

export const PEER_SCRIPTS = join(import.meta.dirname, 'peers');

const VENV = process.env.FRINGEWORKS_PEERS ?? join(homedir(), '.cache', 'fringeworks-peers');

const LIST_INSTALLED = `
import importlib.metadata
for package in importlib.metadata.distributions():
    print(package.name, package.version, sep="==")`;

const normalised = (text: string): string => text.toLowerCase().replaceAll('_', '-');

function hasRequirements(python: string, requirements: string): boolean {
  const listing = spawnSync(python, ['-c', LIST_INSTALLED], { encoding: 'utf8' });
  if (listing.status !== 0) return false;
  const installed = normalised(listing.stdout).split('\n');
  return normalised(readFileSync(requirements, 'utf8'))
    .split('\n')
    .map((line) => line.replace(/\[.*\]|#.*|\s/g, ''))
    .every(
      (wanted) =>
        !wanted || installed.some((found) => found === wanted || found.startsWith(`${wanted}==`)),
    );
}

const ready = new Set<string>();

/**
 * The peers' interpreter. They are installed on first use, unless the pinned versions are there.
 *
 * @param apart names a peer with an environment of its own, from `requirements-<apart>.txt`
 */
export function peerPython(apart?: string): string {
  const suffix = apart ? `-${apart}` : '';
  const venv = VENV + suffix;
  const python = join(venv, 'bin', 'python');
  const requirements = join(PEER_SCRIPTS, `requirements${suffix}.txt`);
  if (!ready.has(venv) && !hasRequirements(python, requirements)) {
    console.error(`Installing the peers into ${venv}`);
    if (!existsSync(python))
      execFileSync('python3', ['-m', 'venv', venv], { stdio: ['ignore', 2, 2] });
    execFileSync(python, ['-m', 'pip', 'install', '-q', '-r', requirements], {
      stdio: ['ignore', 2, 2],
    });
  }
  ready.add(venv);
  return python;
}

/** Gives a peer every core, and lets OpenBLAS choose its own kernels. */
export function peerVariables(): NodeJS.ProcessEnv {
  const threads = String(availableParallelism());
  return {
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    OMP_NUM_THREADS: threads,
    OPENBLAS_NUM_THREADS: threads,
    MKL_NUM_THREADS: threads,
    NUMBA_NUM_THREADS: threads,
    PYTHONDONTWRITEBYTECODE: '1',
  };
}
