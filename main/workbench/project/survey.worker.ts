import { explainSystemError, statInput } from '../../formats/files/access.ts';
import { messageOf } from '../../science/errors.ts';
import { type FileSummary, summariseFile } from '../../tasks/summaries/summary.ts';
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
  parts: (FileIdentity & { path: string })[];
}

async function survey({ paths, isStrict }: SurveyRequest): Promise<Survey> {
  const isCollection = paths
    .map(statInput)
    .some((stats) => stats.isDirectory() || paths.length > 1);
  const remarks = new Set<string>();
  let summary: FileSummary | null = null;
  try {
    summary = summariseFile(paths, (warning) => remarks.add(warning));
  } catch (error) {
    if (isStrict && isCollection) throw error;
    remarks.add(messageOf(explainSystemError(error)));
  }
  const parts: Survey['parts'] = [];
  for (const path of paths) parts.push({ path, ...(await identify(path)) });
  return { summary, remarks: [...remarks], parts };
}

export default function answer(request: SurveyRequest): Promise<Outcome> {
  return outcomeOf(() => survey(request));
}
