import { z } from 'zod';
import { areGains } from '../formats/gain-formats.ts';
import { listVisibilities } from '../formats/visibility-formats.ts';
import { UsageError } from '../science/errors.ts';
import { checkVisibilities, repairVisibilities } from '../science/visibilities/check/check.ts';
import {
  type Finding,
  FINDING_CODES,
  type FindingCode,
} from '../science/visibilities/check/finding.ts';
import type { ProgressCallback } from '../science/visibilities/dataset.ts';
import { inputArguments, outputOption } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';
import { counted } from './framework/wording.ts';
import { checkGainFiles } from './gains/check.ts';
import { checkContextOf } from './visibilities/checking.ts';
import { deriveFile } from './visibilities/derive.ts';
import { openInputs, readerParameters } from './visibility-input.ts';

const schema = z.object({
  inputs: inputArguments('files or folders of visibilities or gains'),
  quick: z.boolean().optional().describe('check all the metadata but only a few rows of data'),
  repair: z
    .array(z.enum(['all', ...FINDING_CODES]))
    .optional()
    .describe('the findings to repair; with -o, all by default'),
  output: outputOption(
    'where to write the inputs, joined and repaired: .uvh5, .uvfits or .uv',
  ).optional(),
  xOrientation: z
    .enum(['east', 'north'])
    .optional()
    .describe('which way the x feed points, to repair unknown-feed-orientation'),
  ...readerParameters,
});

type Given = z.output<typeof schema>;

export interface FileFinding extends Finding<string> {
  file: string;
}

export interface CheckResult {
  /** Whether no finding is an error. */
  ok: boolean;
  /** After any repairs. */
  findings: FileFinding[];
  repaired: FileFinding[];
  output: string | null;
}

const inFile = (file: string, findings: Finding<string>[]): FileFinding[] =>
  findings.map((finding) => ({ file, ...finding }));

function checkSource(
  paths: string[],
  parameters: Given,
  job: Job,
  progress: ProgressCallback,
): Finding<string>[] {
  const { quick, xOrientation } = parameters;
  const dataset = openInputs(paths, parameters, job);
  try {
    return checkVisibilities(dataset, {
      ...checkContextOf(dataset, xOrientation),
      quick,
      progress,
    });
  } finally {
    dataset.close();
  }
}

/** File by file: they need not join. */
function checkEach(parameters: Given, job: Job): FileFinding[] {
  const gains = parameters.inputs.filter((path) => areGains(path));
  const others = parameters.inputs.filter((path) => !gains.includes(path));
  const sources = listVisibilities(others, { warn: job.warn });
  const findings = sources.flatMap((paths, index) => {
    const progress = (fraction: number): void =>
      job.progress((index + fraction) / sources.length, 'checking');
    return inFile(paths[0], checkSource(paths, parameters, job, progress));
  });
  return [...findings, ...checkGainFiles(gains, job)];
}

function writeRepaired(parameters: Given, output: string, job: Job): Omit<CheckResult, 'ok'> {
  if (areGains(parameters.inputs))
    throw new UsageError('Only visibilities can be repaired, and the input holds gains.');
  const { repair = ['all'], quick, xOrientation } = parameters;
  const codes = repair.filter((code): code is FindingCode => code !== 'all');
  const result: Omit<CheckResult, 'ok'> = { findings: [], repaired: [], output };
  deriveFile({ ...parameters, output }, job, (source) => {
    const progress = (fraction: number): void => job.progress(fraction, 'checking');
    const context = { ...checkContextOf(source, xOrientation), quick, progress };
    const { dataset, repaired, remaining } = repairVisibilities(
      source,
      repair.includes('all') ? 'all' : codes,
      context,
    );
    result.repaired = inFile(output, repaired);
    result.findings = inFile(output, remaining);
    for (const code of codes.filter(
      (wanted) => !repaired.some((finding) => finding.code === wanted),
    )) {
      const isFound = remaining.some((finding) => finding.code === code);
      job.warn(
        isFound ? `${code} has no repair here.` : `${code} was not found, so it needed no repair.`,
      );
    }
    return dataset;
  });
  return result;
}

function describeFinding({ severity, code, message, cause, repair }: FileFinding): string[] {
  const lines = [`  ${severity} ${code}: ${message}`, `    Likely cause: ${cause}`];
  return repair ? [...lines, `    --repair ${code}: ${repair}`] : lines;
}

function report({ findings, repaired, output }: CheckResult): string {
  const files = [...new Set(findings.map(({ file }) => file))];
  const counts = (['error', 'warning', 'note'] as const).flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? counted(count, severity) : [];
  });
  return [
    ...repaired.map(({ code, repair = '' }) => `Repaired ${code}: ${repair}`),
    ...(output ? [`Wrote ${output}.`] : []),
    ...files.flatMap((file) => [
      file,
      ...findings.filter((finding) => finding.file === file).flatMap(describeFinding),
    ]),
    counts.length > 0 ? `${counts.join(', ')}.` : `No problems ${output ? 'remain' : 'found'}.`,
  ].join('\n');
}

export default defineTask({
  name: 'check',
  summary: 'Look for inconsistencies and broken conventions, and repair them in a copy',
  example: 'fringeworks check night.uvh5 --repair uvw-flipped lst-mismatch -o mended.uvh5',
  parameters: schema.refine(
    ({ repair, output }) => !repair || output,
    '--repair writes a copy, so it needs -o.',
  ),
  run(parameters, job): CheckResult {
    const { output } = parameters;
    const result = output
      ? writeRepaired(parameters, output, job)
      : { findings: checkEach(parameters, job), repaired: [], output: null };
    return { ok: result.findings.every(({ severity }) => severity !== 'error'), ...result };
  },
  report,
  isFailure: ({ ok }) => !ok,
});
