import type { SheetHeading } from '../../formats/plan/sheet.ts';
import { formatPlace } from '../../formats/plan/timetable.ts';
import {
  type Fact,
  formatArcsec,
  formatHours,
  formatInstant,
  passageFacts,
  performanceFacts,
} from '../../formats/plan/wording.ts';
import type { PlanResult, TargetResult } from '../../science/planning/evaluation.ts';
import type { Period } from '../../science/planning/spans.ts';
import {
  counted,
  formatBytes,
  formatDuration,
  formatFrequency,
  labelled,
} from '../framework/wording.ts';

/** The terminal shows this many lines of a list. */
const MOST_LINES = 12;

const formatPeriod = ({ start, end }: Period): string =>
  `${formatInstant(start)} to ${formatInstant(end)}`;

function setUpFacts(result: PlanResult): Fact[] {
  const { band, frequency, bandwidth, channelCount, integrationSeconds, schedule } = result;
  const facts: Fact[] = [
    [
      'Telescope',
      `${result.telescope}: ${counted(result.antennaCount, 'antenna')}, ${counted(result.baselineCount, 'baseline')}`,
    ],
    ['Time', `${formatPeriod(result)} UTC; local time is ${result.timeZone}`],
    [
      'Frequency',
      `${formatFrequency(frequency)}${band === null ? '' : ` (band ${band})`}, ${formatFrequency(bandwidth)} wide`,
    ],
    [
      'Correlator',
      `${counted(channelCount, 'channel')}, every ${formatDuration(integrationSeconds)}`,
    ],
    ['Field of view', formatArcsec(3600 * result.fieldOfViewDeg)],
  ];
  return schedule ? [...facts, ['Data', formatBytes(schedule.dataBytes)]] : facts;
}

function scheduleRemarks({ schedule }: PlanResult): string[] {
  if (!schedule) return [];
  return [
    ...schedule.shortfalls.map(({ target, scheduledSeconds, wantedSeconds, reason }) => {
      const got = scheduledSeconds > 0 ? formatHours(scheduledSeconds) : 'none';
      return `${target} gets ${got} of its ${formatHours(wantedSeconds)}. ${reason}`;
    }),
    ...schedule.violations.map(
      ({ scan, message }) => `Scan ${scan + 1}, of ${schedule.scans[scan].target}: ${message}`,
    ),
  ];
}

export const sheetHeading = (result: PlanResult): SheetHeading => ({
  facts: setUpFacts(result),
  remarks: [...scheduleRemarks(result), ...result.warnings],
});

function listFacts(label: string, lines: string[], most = MOST_LINES): Fact[] {
  const rest = lines.length > most ? [`and ${lines.length - most} more, which --json gives`] : [];
  return [...lines.slice(0, most), ...rest].map((line, at) => [at === 0 ? label : '', line]);
}

function targetText(target: TargetResult): string {
  const delays = target.delays?.map(
    (setting) => `from ${formatInstant(setting.start)}: ${setting.delays.join(',')}`,
  );
  const facts: Fact[] = [
    ...passageFacts(target),
    ...listFacts('Windows', target.windows.map(formatPeriod)),
    ...performanceFacts(target),
    ...listFacts('Data', target.performance ? [formatBytes(target.performance.dataBytes)] : []),
    ...listFacts('Delays', delays ?? []),
  ];
  return `${target.name}  ${formatPlace(target)}\n${labelled(facts).replace(/^/gm, '  ')}`;
}

export function reportPlan(result: PlanResult): string {
  const scans = result.schedule?.scans.map((scan) => `${formatPeriod(scan)}  ${scan.target}`);
  const crossings = result.beamCrossings?.map(
    (crossing) => `${formatPeriod(crossing)}  ${crossing.name}`,
  );
  return [
    labelled(setUpFacts(result)),
    ...result.targets.map(targetText),
    labelled(listFacts('In the beam', crossings ?? [], 40)),
    labelled(listFacts('Schedule', scans ?? [], 200)),
    scheduleRemarks(result).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export interface YearHours {
  /** Each day runs from noon on its date to the next noon. */
  dates: string[];
  targets: { name: string; hours: number[] }[];
}

/** The mean of each month. */
export function reportYear({ dates, targets }: YearHours): string {
  const months = [...new Set(dates.map((date) => date.slice(0, 7)))];
  const row = (cells: string[]): string => cells.map((cell) => cell.padStart(8)).join('');
  const means = (hours: number[]): string[] =>
    months.map((month) => {
      const days = hours.filter((_, day) => dates[day].startsWith(month));
      return (days.reduce((sum, value) => sum + value, 0) / days.length).toFixed(1);
    });
  return labelled([
    ['Hours a day', row(months)],
    ...targets.map(({ name, hours }): Fact => [name, row(means(hours))]),
  ]);
}
