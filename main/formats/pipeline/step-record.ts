// What is known of each step is a file of its own, written by whoever ran the step, so that the
// nodes of a cluster share nothing but a folder. Each line is a whole record, and the last that can
// be read holds: a line cut short by a crash is passed over.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

export interface FileState {
  /** Relative to the pipeline's folder, unless it is outside. */
  path: string;
  sizeBytes: number;
  /** Sizes and times: while they are the same, the file need not be read again. */
  stamp: string;
  /** Of all its content. */
  hash: string;
}

export interface StepRecord {
  id: string;
  /** `running` is also what a killed step leaves. `blocked` lacked an input. */
  state: 'running' | 'done' | 'failed' | 'blocked';
  task: string;
  parameters: Record<string, unknown>;
  startedAt: string;
  endedAt?: string;
  host: string;
  processId: number;
  /** With the files that the task found by itself, such as those that an obsparam links. */
  inputs: FileState[];
  outputs: FileState[];
  /** Other files that the step has written at some time, and so may replace. */
  earlier: Pick<FileState, 'path' | 'hash'>[];
  /** Gathered inputs that the task could not read, and went on without. */
  unreadable?: (FileState & { error: string })[];
  warnings: string[];
  /** The task's result in words. */
  report?: string;
  error?: string;
}

export const stateFolderOf = (pipeline: string): string =>
  join(dirname(resolve(pipeline)), '.fringeworks-pipelines', basename(pipeline));

export const recordPathOf = (stateFolder: string, id: string): string =>
  `${stateFolder}/steps/${id}.jsonl`;

function lastRecordIn(path: string): StepRecord | undefined {
  let text: string;
  try {
    text = fs.readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
  for (let end = text.length; end > 0;) {
    const start = text.lastIndexOf('\n', end - 1);
    try {
      const record = JSON.parse(text.slice(start + 1, end)) as StepRecord;
      const lists = [record.inputs, record.outputs, record.earlier, record.warnings];
      if (lists.every(Array.isArray)) return record;
    } catch {
      // The line before it holds.
    }
    end = start;
  }
  return undefined;
}

export const readRecord = (stateFolder: string, id: string): StepRecord | undefined =>
  lastRecordIn(recordPathOf(stateFolder, id));

/** Also those of steps that the pipeline no longer has. */
export function allRecords(stateFolder: string): StepRecord[] {
  const root = join(stateFolder, 'steps');
  const names = fs.existsSync(root)
    ? fs.readdirSync(root, { recursive: true, encoding: 'utf8' })
    : [];
  return names.flatMap((name) => (name.endsWith('.jsonl') && lastRecordIn(join(root, name))) || []);
}

/** Replaces all that was recorded of a step, at once. */
export function replaceRecord(stateFolder: string, record: StepRecord): void {
  const path = recordPathOf(stateFolder, record.id);
  const isFirst = !fs.existsSync(path);
  if (isFirst && !fs.existsSync(dirname(path))) fs.mkdirSync(dirname(path), { recursive: true });
  if (isFirst) return updateRecord(stateFolder, record);
  const temporary = `${path}.${record.host}-${process.pid}`;
  fs.writeFileSync(temporary, JSON.stringify(record));
  fs.renameSync(temporary, path);
}

/** Cheaper than replacing it, which some file systems answer by flushing to the disk. */
export function updateRecord(stateFolder: string, record: StepRecord): void {
  fs.appendFileSync(recordPathOf(stateFolder, record.id), `\n${JSON.stringify(record)}`);
}

/** Every file that a step is known to have written. */
export function madeBy(record: StepRecord | undefined): StepRecord['earlier'] {
  const files = [...(record?.earlier ?? []), ...(record?.outputs ?? [])];
  return [...new Map(files.map(({ path, hash }) => [hash + path, { path, hash }])).values()];
}
