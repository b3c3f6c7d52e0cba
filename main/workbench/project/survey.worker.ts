import { returnFreedMemory } from '../../../native/memory.ts';
import { explainSystemError, statInput } from '../../formats/files/access.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { messageOf } from '../../science/errors.ts';
import { checkVisibilities } from '../../science/visibilities/check/check.ts';
import type { Finding } from '../../science/visibilities/check/finding.ts';
import { type FileSummary, summariseFile } from '../../tasks/summaries/summary.ts';
import { checkContextOf } from '../../tasks/visibilities/checking.ts';
import { type CancelFlag, type Outcome, outcomeOf } from '../jobs/messages.ts';
import { type FileIdentity, identify } from './fingerprint.ts';

export interface SurveyRequest {
  paths: string[];
  /** Refuses a folder or a group that cannot be read, instead of remarking on it. */
  isStrict: boolean;
  cancelFlag: CancelFlag;
}

/** What a project keeps of the files that it links. */
export interface Survey {
  summary: FileSummary | null;
  remarks: string[];
  findings: Finding[];
  parts: (FileIdentity & { path: string })[];
}

function quickFindings(paths: string[]): Finding[] {
  const dataset = openVisibilities(paths);
  try {
    return checkVisibilities(dataset, { ...checkContextOf(dataset), quick: true });
  } finally {
    dataset.close();
  }
}

async function survey({ paths, isStrict }: SurveyRequest): Promise<Survey> {
  const isCollection = paths
    .map(statInput)
    .some((stats) => stats.isDirectory() || paths.length > 1);
  const remarks = new Set<string>();
  let summary: FileSummary | null = null;
  let findings: Finding[] = [];
  try {
    summary = summariseFile(paths, (warning) => remarks.add(warning));
    if (summary.kind === 'visibilities') findings = quickFindings(paths);
  } catch (error) {
    if (isStrict && isCollection && !summary) throw error;
    remarks.add(messageOf(explainSystemError(error)));
  }
  const parts: Survey['parts'] = [];
  for (const path of paths) parts.push({ path, ...(await identify(path)) });
  return { summary, remarks: [...remarks], findings, parts };
}

export default function answer(request: SurveyRequest): Promise<Outcome> {
  return outcomeOf(() => survey(request).finally(returnFreedMemory));
}
