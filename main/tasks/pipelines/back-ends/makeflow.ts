// Makeflow is the Work Queue manager. Data stay on the shared file system: a rule's only files are
// its script and empty marks that say a job has ended, well or badly.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { onFile } from '../../../formats/files/access.ts';
import { InputError } from '../../../science/errors.ts';
import { shellWord } from '../../framework/command-line.ts';
import type { Job } from '../../framework/task.ts';
import type { PipelineGraph } from '../graph.ts';
import { allocationOf, type Batch, type JobScript, writeJobScripts } from './job-scripts.ts';
import { ask, pause, requirePrograms, unlessCancelled } from './programs.ts';
import { backEndOn } from './rounds.ts';

const USUAL_PORT = '9123';
const POLL_MS = 250;
const RULES = 'pipeline.makeflow';

/**
 * A project's name would have the manager announce itself to a public catalogue. And Debian's
 * Makeflow starts Open MPI, which unless told otherwise wants a daemon, listens, and looks for displays.
 */
const environment = (): NodeJS.ProcessEnv => ({
  ...process.env,
  WORK_QUEUE_NAME: undefined,
  OMPI_MCA_ess_singleton_isolated: '1',
  OMPI_MCA_btl: 'self',
  OMPI_MCA_pml: 'ob1',
  HWLOC_COMPONENTS: '-gl',
});

function port(): string {
  const text = process.env.WORK_QUEUE_PORT ?? USUAL_PORT;
  if (/^[1-9]\d*$/.test(text) && Number(text) < 2 ** 16) return text;
  throw new InputError(`WORK_QUEUE_PORT should be a port from 1 to 65535; found "${text}".`);
}

const chosenPasswordFile = (): string | undefined =>
  process.env.FRINGEWORKS_WORK_QUEUE_PASSWORD_FILE;

/** The manager listens on every address, so it takes only workers that can read this file. */
function passwordFile({ stateFolder }: PipelineGraph): string {
  const path = resolve(chosenPasswordFile() ?? join(stateFolder, 'work-queue-password'));
  if (!fs.existsSync(path))
    fs.writeFileSync(path, randomBytes(24).toString('hex'), { mode: 0o600 });
  return path;
}

const markOf = ({ script, index }: Batch): string => `${script.name}-${index}.ended`;

function rulesOf({ name, stage, batches }: JobScript): string[] {
  const { threads, mebibytes } = allocationOf(stage);
  return [
    `CATEGORY="${stage.name}"\nCORES=${threads}\nMEMORY=${mebibytes}\nDISK=1\n`,
    ...batches.map((batch) => {
      const sources = [`${name}.sh`, ...batch.needs.map(markOf)].join(' ');
      return `${markOf(batch)}: ${sources}\n\tsh ${name}.sh ${batch.index}; touch ${markOf(batch)}\n`;
    }),
  ];
}

/** The process of a killed runner's Makeflow, if it is still at work on this machine. */
function earlierManager(home: string): number | undefined {
  try {
    const processId = Number(fs.readFileSync(join(home, 'manager.pid'), 'utf8'));
    const folder = fs.readlinkSync(`/proc/${processId}/cwd`);
    const isOurs =
      folder.startsWith(fs.realpathSync(home)) &&
      fs.readFileSync(`/proc/${processId}/cmdline`, 'utf8').includes(RULES);
    return isOurs ? processId : undefined;
  } catch {
    return undefined;
  }
}

/** Asked to end, Makeflow takes its jobs back from the workers. */
async function stoppingOnFailure<T>(home: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const processId = earlierManager(home);
    if (processId) process.kill(processId, 'SIGTERM');
    throw error;
  }
}

async function manage(password: string, folder: string, home: string, job: Job): Promise<void> {
  const logPath = join(folder, 'makeflow.log');
  const log = fs.openSync(logPath, 'a');
  const options = ['--batch-type=wq', `--port=${port()}`, `--password=${password}`];
  // It notes its own process before it starts, so a killed runner cannot leave one that is unknown.
  const launch = ['-c', 'echo $$ >../manager.pid && exec makeflow "$@"', 'sh'];
  const manager = spawn('sh', [...launch, ...options, '--skip-file-check', RULES], {
    cwd: folder,
    env: environment(),
    stdio: ['ignore', log, log],
    detached: true,
  });
  fs.closeSync(log);
  manager.unref();
  const [code] = (await stoppingOnFailure(home, () =>
    unlessCancelled(once(manager, 'exit'), job),
  )) as [number | null];
  const text = fs.readFileSync(logPath, 'utf8');
  if (!code || text.includes('submitted job')) return;
  const cause = text.includes('already in use')
    ? `Port ${port()} seems to be taken. Set WORK_QUEUE_PORT to another.`
    : 'This log says why.';
  throw new InputError(`Makeflow did not start. ${cause}`, { file: logPath });
}

export const makeflow = backEndOn({
  name: 'makeflow',
  async check() {
    requirePrograms(['makeflow'], 'Install the Cooperative Computing Tools, or leave out --on.');
    port();
    const password = chosenPasswordFile();
    if (password !== undefined) onFile(password, () => fs.readFileSync(password));
    const { succeeded, complaint } = await ask(['makeflow', '--version'], { env: environment() });
    if (!succeeded) throw new InputError(`"makeflow --version" fails (${complaint}).`);
  },
  async awaitEarlier({ job }, home) {
    const processId = earlierManager(home);
    if (processId) job.warn(`Waiting for the Makeflow of an earlier run, process ${processId}.`);
    await stoppingOnFailure(home, async () => {
      while (earlierManager(home)) await pause(POLL_MS, job);
    });
  },
  async runOnce(submission, folder, home) {
    const { graph, job } = submission;
    const scripts = writeJobScripts(submission, folder);
    fs.writeFileSync(join(folder, RULES), scripts.flatMap(rulesOf).join('\n'));
    const password = passwordFile(graph);
    const needs = scripts.map(({ stage }) => allocationOf(stage));
    const most = (key: 'threads' | 'mebibytes'): number =>
      Math.max(...needs.map((one) => one[key]));
    job.warn(
      `Steps wait for workers, which need --cores ${most('threads')} and --memory ${most('mebibytes')} or more. ` +
        `Start each with: work_queue_worker --password ${shellWord(password)} ${hostname()} ${port()}`,
    );
    await manage(password, folder, home, job);
    const account = `Its job was lost. Check that the workers see this folder, Node and Fringeworks.`;
    return scripts.flatMap(({ batches }) => batches.map((batch) => ({ batch, account })));
  },
});
