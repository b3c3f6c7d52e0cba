import { counted, formatBytes } from '../framework/wording.ts';
import type { PipelineGraph } from './graph.ts';
import type { Ending } from './step-request.ts';

/** `blocked` steps did not run, because a step that they need failed. */
export type StepCounts = Record<Ending['state'], number>;

export interface RunSummary {
  pipeline: string;
  steps: StepCounts;
  stages: ({ name: string; task: string } & StepCounts)[];
  failures: { step: string; error: string }[];
  /** Steps over several files or nights that went on without some. */
  incomplete: { step: string; leftOut: string[] }[];
  /** Of a dry run, in which `run` counts the steps that would. */
  plan?: {
    steps: { step: string; task: string; reason: string; outputs: string[]; bytes: number }[];
    /** Estimates: all that would be written, the most held at once, and what the disk has free. */
    writtenBytes: number;
    neededBytes: number;
    freeBytes: number;
  };
}

const noSteps = (): StepCounts => ({ run: 0, skipped: 0, failed: 0, blocked: 0 });

export function summarise(graph: PipelineGraph, endings: Map<string, Ending>): RunSummary {
  const stages = new Map(
    graph.stages.map(({ name, task }) => [name, { name, task, ...noSteps() }]),
  );
  const summary: RunSummary = {
    pipeline: graph.file,
    steps: noSteps(),
    stages: [...stages.values()],
    failures: [],
    incomplete: [],
  };
  for (const { id, stage } of graph.steps) {
    const [ending, counts] = [endings.get(id), stages.get(stage)];
    if (!ending || !counts) continue;
    summary.steps[ending.state]++;
    counts[ending.state]++;
    if (ending.state === 'failed') summary.failures.push({ step: id, error: ending.reason ?? '' });
    if (ending.leftOut?.length) summary.incomplete.push({ step: id, leftOut: ending.leftOut });
    // A file that a step had to do without is a failure, though it has no step of its own to fail.
    for (const { error } of ending.unreadable ?? []) {
      if (summary.failures.some((failure) => failure.error === error)) continue;
      summary.failures.push({ step: id, error });
      summary.steps.failed++;
      counts.failed++;
    }
  }
  return summary;
}

const MOST_LINES = 20;

function section(title: string, lines: string[], most = MOST_LINES): string[] {
  if (lines.length === 0) return [];
  const more = lines.length > most ? [`and ${lines.length - most} more, which --json lists`] : [];
  return ['', title, ...[...lines.slice(0, most), ...more].map((line) => `  ${line}`)];
}

/** A row for each stage, with a column for each of the counts named. */
export function stageTable<Key extends string>(
  stages: ({ name: string } & Record<Key, number>)[],
  keys: Key[],
): string[] {
  const width = Math.max(4, ...stages.map(({ name }) => name.length));
  const row = (name: string, cells: string[]): string =>
    name.padEnd(width) + cells.map((cell) => cell.padStart(9)).join('');
  return [
    row('Step', keys),
    ...stages.map((stage) =>
      row(
        stage.name,
        keys.map((key) => String(stage[key] || '-')),
      ),
    ),
  ];
}

export const failureLines = (failures: RunSummary['failures']): string[] =>
  section(
    'Failed:',
    failures.map(({ step, error }) => `${step}: ${error}`),
  );

export function reportSummary({ steps, stages, failures, incomplete, plan }: RunSummary): string {
  if (plan) {
    const lines = plan.steps.map(
      ({ step, reason, bytes }) => `${step}: ${reason} (${formatBytes(bytes)})`,
    );
    const disk = `about ${formatBytes(plan.neededBytes)} of disk, of ${formatBytes(plan.freeBytes)} free`;
    return [
      ...section('Would run:', lines, Infinity).slice(1),
      ...(lines.length > 0 ? [''] : []),
      ...stageTable(stages, ['run', 'skipped']),
      '',
      `${counted(steps.run, 'step')} would run and ${steps.skipped} would be skipped. They need ${disk}.`,
    ].join('\n');
  }
  const shown = stages.filter(
    ({ run, skipped, failed, blocked }) => run + skipped + failed + blocked > 0,
  );
  const blocked = steps.blocked > 0 ? `, and ${steps.blocked} blocked by that` : '';
  return [
    ...stageTable(shown, ['run', 'skipped', 'failed', 'blocked']),
    ...failureLines(failures),
    ...section(
      'Incomplete:',
      incomplete.map(
        ({ step, leftOut }) =>
          `${step} went on without ${leftOut.slice(0, 5).join(', ')}${leftOut.length > 5 ? ` and ${leftOut.length - 5} more` : ''}`,
      ),
    ),
    '',
    `${counted(steps.run, 'step')} run, ${steps.skipped} skipped, ${steps.failed} failed${blocked}.`,
  ].join('\n');
}
