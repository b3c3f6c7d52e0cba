import { z } from 'zod';
import { plannerOf } from '../../../formats/plan/open.ts';
import { availabilityOf } from '../../../science/planning/constraints.ts';
import { timeOnSource } from '../../../science/planning/evaluation.ts';
import { planSchema } from '../../../science/planning/plan.ts';
import type { Planner } from '../../../science/planning/planner.ts';
import { scheduleOf } from '../../../science/planning/scheduler.ts';
import type { Span } from '../../../science/planning/spans.ts';

export const targetChoice = z.object({ plan: planSchema, target: z.string() });

interface TargetTime {
  planner: Planner;
  source: number;
  /** Its scans, or all the time in which it can be observed if it is not scheduled. */
  spans: Span[];
  /** Why there is no such time. */
  obstacle?: string;
}

export function targetTimeOf({ plan, target }: z.output<typeof targetChoice>): TargetTime {
  const planner = plannerOf(plan);
  const source = planner.sourceNamed(target);
  const availability = plan.targets.map((_, each) => availabilityOf(planner, each));
  const schedule = scheduleOf(planner, availability);
  const { observable, obstacle } = availability[source];
  const shortfall = schedule.shortfalls.find((short) => short.target === target);
  const spans = timeOnSource(planner, source, observable, schedule);
  return { planner, source, spans, obstacle: obstacle ?? shortfall?.reason };
}
