import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { formatTimetableCsv } from '../formats/plan/csv.ts';
import { formatTimetableCalendar } from '../formats/plan/icalendar.ts';
import { knownSources } from '../formats/plan/known-sources.ts';
import { plannerOf, skyOfPlan } from '../formats/plan/open.ts';
import { readPlan } from '../formats/plan/read.ts';
import { planSheet } from '../formats/plan/sheet.ts';
import { writePlanSimulations } from '../formats/plan/simulation.ts';
import { timetableOf } from '../formats/plan/timetable.ts';
import { formatPlan } from '../formats/plan/write.ts';
import { yearCalendar, type YearCalendar } from '../science/planning/calendar.ts';
import { evaluatePlan } from '../science/planning/evaluation.ts';
import { inputArgument, outputOption } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { reportPlan, reportYear, sheetHeading, type YearHours } from './planning/report.ts';

const yearHours = ({ dates, targets }: YearCalendar): YearHours => ({
  dates,
  targets: targets.map(({ name, hours }) => ({ name, hours: Array.from(hours) })),
});

export default defineTask({
  name: 'plan',
  summary: 'Work out when targets can be observed and how well, and schedule them',
  example: 'fringeworks plan plan.yaml --html sheet.html --simulation rehearsal',
  parameters: z.object({
    plan: inputArgument('The plan, a YAML file'),
    year: z.boolean().default(false).describe('Also give the usable hours of each day for a year'),
    csv: outputOption(
      'Write the scans, or the observable times if there are none, as CSV',
    ).optional(),
    ics: outputOption('Write the same as an iCalendar file').optional(),
    html: outputOption('Write a sheet to print').optional(),
    save: outputOption(
      'Write the plan again, with its places and its scans, to edit by hand',
    ).optional(),
    simulation: outputOption(
      'Write a folder with the files that simulate needs, for each target',
    ).optional(),
    simulationTimes: z
      .int()
      .min(1)
      .max(100_000)
      .default(120)
      .describe('The most integrations in a simulation'),
    simulationChannels: z
      .int()
      .min(1)
      .max(100_000)
      .default(16)
      .describe('The most channels in a simulation'),
  }),
  run(
    { plan: file, year, csv, ics, html, save, simulation, simulationTimes, simulationChannels },
    job,
  ) {
    const { plan, inputs } = readPlan(file, job.warn);
    for (const input of inputs) job.addInput(input);
    const planner = plannerOf(plan, job.warn);
    const result = evaluatePlan(planner, knownSources(), (fraction) => job.progress(fraction));
    for (const warning of result.warnings) job.warn(warning);
    const write = (path: string | undefined, text: () => string): void => {
      if (path !== undefined) writeFileSync(job.output(path), text());
    };
    write(csv, () => formatTimetableCsv(timetableOf(planner, result)));
    write(ics, () => formatTimetableCalendar(timetableOf(planner, result), result.telescope));
    write(html, () => planSheet(planner, result, sheetHeading(result), skyOfPlan(plan, job.warn)));
    write(save, () => formatPlan({ ...plan, scans: result.schedule?.scans }));
    const coarseness = { mostTimes: simulationTimes, mostChannels: simulationChannels };
    const simulations =
      simulation === undefined
        ? undefined
        : writePlanSimulations(planner, result, job.output(simulation), coarseness).map(
            ({ target, obsparam }) => ({ target, obsparam: join(simulation, obsparam) }),
          );
    return { ...result, year: year ? yearHours(yearCalendar(planner)) : undefined, simulations };
  },
  report: ({ year, simulations, ...result }) =>
    [
      reportPlan(result),
      year && reportYear(year),
      simulations
        ?.map(({ target, obsparam }) => `Wrote ${obsparam}, to simulate ${target}`)
        .join('\n'),
    ]
      .filter(Boolean)
      .join('\n\n'),
  isFailure: ({ schedule }) => Boolean(schedule?.violations.length),
});
