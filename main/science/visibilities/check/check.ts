import type { VisibilityDataset } from '../dataset.ts';
import { recorded } from '../view.ts';
import { AXIS_RULES } from './axis-rules.ts';
import type { Finding, FindingCode } from './finding.ts';
import type { CheckContext, Diagnosis } from './rule.ts';
import { diagnoseSamples } from './samples.ts';
import { TELESCOPE_RULES } from './telescope-rules.ts';
import { TIME_RULES } from './time-rules.ts';
import { UVW_RULES } from './uvw-rules.ts';

/** Each depends on those before it: a wrong site gives wrong LSTs, and those give wrong uvw. */
const RULES = [...TELESCOPE_RULES, ...AXIS_RULES, ...TIME_RULES, ...UVW_RULES];

const findingOf = ({ repair, ...found }: Diagnosis): Finding =>
  repair ? { ...found, repair: repair.description } : found;

/** The ways in which a dataset contradicts itself, or the conventions. */
export function checkVisibilities(dataset: VisibilityDataset, context: CheckContext): Finding[] {
  const ofMetadata = RULES.flatMap((rule) => rule(dataset.metadata, context) ?? []);
  return [...ofMetadata, ...diagnoseSamples(dataset, context)].map(findingOf);
}

export interface Repaired {
  dataset: VisibilityDataset;
  repaired: Finding[];
  remaining: Finding[];
}

/**
 * Repairs what it finds among `codes`, as a view. Each fault is looked for after those before it
 * were repaired, so one that was only their symptom is left alone.
 */
export function repairVisibilities(
  source: VisibilityDataset,
  codes: FindingCode[] | 'all',
  context: CheckContext,
): Repaired {
  const result: Repaired = { dataset: source, repaired: [], remaining: [] };
  const treat = (diagnosis: Diagnosis): boolean => {
    const { code, repair } = diagnosis;
    const isWanted = repair !== undefined && (codes === 'all' || codes.includes(code));
    if (isWanted) result.dataset = recorded(repair.apply(result.dataset), `Repaired ${code}`);
    result[isWanted ? 'repaired' : 'remaining'].push(findingOf(diagnosis));
    return isWanted;
  };
  for (const rule of RULES) {
    // One rule may uncover a second fault once the first is gone, as uvw do once they are flipped.
    const first = rule(result.dataset.metadata, context);
    const second = first && treat(first) ? rule(result.dataset.metadata, context) : undefined;
    if (second) treat(second);
  }
  for (const diagnosis of [...diagnoseSamples(result.dataset, context)]) treat(diagnosis);
  return result;
}
