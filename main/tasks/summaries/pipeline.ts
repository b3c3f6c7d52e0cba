import type { FileProbe } from '../../formats/files/access.ts';
import { readPipeline, type Scope } from '../../formats/pipeline/read.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { readYaml } from '../../formats/text/yaml.ts';
import { ignoreWarnings, type Warn } from '../../science/errors.ts';
import { labelled } from '../framework/wording.ts';

export interface PipelineSummary {
  kind: 'pipeline';
  format: 'pipeline';
  description: string | null;
  /** The patterns of its raw files, as written. */
  files: string[];
  steps: { name: string; task: string; per: Scope }[];
}

const SIGNS = [/(^|[{,]\s*)["']?steps["']?\s*:/im, /[\s{,]["']?task["']?\s*:/i];

export function summarisePipeline(
  { path, head }: FileProbe,
  warn: Warn = ignoreWarnings,
): PipelineSummary | undefined {
  const text = decodeText(head) ?? '';
  if (!SIGNS.every((sign) => sign.test(text))) return undefined;
  const { files, stages } = readPipeline(path, warn);
  const description = readYaml(path).get('description');
  return {
    kind: 'pipeline',
    format: 'pipeline',
    description: description?.text() ?? null,
    files: files.map((pattern) => pattern.text()),
    steps: stages.map(({ name, task, per }) => ({ name, task: task.text(), per })),
  };
}

export function reportPipeline({ format, description, files, steps }: PipelineSummary): string {
  return labelled([
    ['Format', format],
    ['Description', description ?? 'none'],
    ['Files', files.join(', ') || 'none'],
    ...steps.map(({ name, task, per }, index): [string, string] => [
      index === 0 ? 'Steps' : '',
      `${name}: ${task}, ${per === 'all' ? 'once' : `per ${per}`}`,
    ]),
  ]);
}
