import { Document, isSeq, visit } from 'yaml';
import type { Plan, Target } from '../../science/planning/plan.ts';
import {
  CONSTRAINT_KEYS,
  duration,
  entriesOf,
  type Keys,
  PLAN_KEYS,
  SITE_KEYS,
  WEATHER_KEYS,
} from './keys.ts';

function written<Settings extends object>(settings: Settings, keys: Keys<Settings>): object {
  const values = new Map<string, unknown>(Object.entries(settings));
  return Object.fromEntries(
    entriesOf(keys)
      .filter(([name]) => values.get(name) !== undefined)
      .map(([name, codec]) => [codec.key, codec.write(values.get(name))]),
  );
}

function writtenTarget({
  name,
  place,
  priority,
  durationSeconds,
  calibrator,
  constraints,
}: Target): object {
  return {
    name,
    ...('body' in place ? place : { ra: `${place.raDeg} deg`, dec: `${place.decDeg} deg` }),
    priority: priority === 1 ? undefined : priority,
    duration: durationSeconds && duration.write(durationSeconds),
    calibrator: calibrator === null ? 'none' : calibrator,
    ...written(constraints ?? {}, CONSTRAINT_KEYS),
  };
}

/** The text of a plan file. */
export function formatPlan(plan: Plan): string {
  const { title, telescope, site, start, end, refraction, scans } = plan;
  const document = new Document({
    title,
    telescope,
    site: site && written(site, SITE_KEYS),
    start,
    end,
    ...written(plan.constraints, CONSTRAINT_KEYS),
    refraction: refraction && written(refraction, WEATHER_KEYS),
    ...written(plan, PLAN_KEYS),
    targets: plan.targets.map(writtenTarget),
    scans,
  });
  visit(document, {
    Map(_key, node, ancestors) {
      node.flow = isSeq(ancestors.at(-1));
    },
  });
  return document.toString({ lineWidth: 0 });
}
