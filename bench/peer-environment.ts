import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, homedir } from 'node:os';
import { join } from 'node:path';

export const PEER_SCRIPTS = join(import.meta.dirname, 'peers');

const REQUIREMENTS = join(PEER_SCRIPTS, 'requirements.txt');
const VENV = process.env.FRINGEWORKS_PEERS ?? join(homedir(), '.cache', 'fringeworks-peers');
const PYTHON = join(VENV, 'bin', 'python');

const LIST_INSTALLED = `
import importlib.metadata
for package in importlib.metadata.distributions():
    print(package.name, package.version, sep="==")`;

const normalised = (text: string): string => text.toLowerCase().replaceAll('_', '-');

function hasRequirements(): boolean {
  const listing = spawnSync(PYTHON, ['-c', LIST_INSTALLED], { encoding: 'utf8' });
  if (listing.status !== 0) return false;
  const installed = normalised(listing.stdout).split('\n');
  return normalised(readFileSync(REQUIREMENTS, 'utf8'))
    .split('\n')
    .map((line) => line.replace(/\[.*\]|#.*|\s/g, ''))
    .every(
      (wanted) =>
        !wanted || installed.some((found) => found === wanted || found.startsWith(`${wanted}==`)),
    );
}

let isReady = false;

/** The peers' interpreter. They are installed on first use, unless the pinned versions are there. */
export function peerPython(): string {
  if (!isReady && !hasRequirements()) {
    console.error(`Installing the peers into ${VENV}`);
    if (!existsSync(PYTHON))
      execFileSync('python3', ['-m', 'venv', VENV], { stdio: ['ignore', 2, 2] });
    execFileSync(PYTHON, ['-m', 'pip', 'install', '-q', '-r', REQUIREMENTS], {
      stdio: ['ignore', 2, 2],
    });
  }
  isReady = true;
  return PYTHON;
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
