import type { FileProbe } from '../../formats/files/access.ts';
import { readPlan } from '../../formats/plan/read.ts';
import { decodeText } from '../../formats/text/decode.ts';
import type { Warn } from '../../science/errors.ts';
import { labelled } from '../framework/wording.ts';

export interface PlanSummary {
  kind: 'plan';
  format: 'plan';
  title: string | null;
  telescope: string;
  start: string;
  end: string;
  targets: string[];
}

const SECTIONS = [/^["']?telescope["']?\s*:/im, /^["']?target(s|[ _-]?list)["']?\s*:/im];

export function summarisePlan({ path, head }: FileProbe, warn?: Warn): PlanSummary | undefined {
  const text = decodeText(head) ?? '';
  if (!SECTIONS.every((section) => section.test(text))) return undefined;
  const { title = null, telescope, start, end, targets } = readPlan(path, warn).plan;
  const names = targets.map(({ name }) => name);
  return { kind: 'plan', format: 'plan', title, telescope, start, end, targets: names };
}

export function reportPlan({ format, telescope, start, end, targets }: PlanSummary): string {
  return labelled([
    ['Format', format],
    ['Telescope', telescope],
    ['Times', `${start} to ${end}`],
    ['Targets', targets.join(', ')],
  ]);
}
