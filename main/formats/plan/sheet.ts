import { type PlanResult, timeOnSource } from '../../science/planning/evaluation.ts';
import { synthesisOf } from '../../science/planning/performance.ts';
import type { Planner } from '../../science/planning/planner.ts';
import { previewOf } from '../../science/planning/preview.ts';
import { spansOf } from '../../science/planning/spans.ts';
import type { SkyModel } from '../../science/sky/sky-model.ts';
import { markup, type Markup } from '../night-report/markup.ts';
import { colourOf, coverageFigure, elevationChart, imageFigure } from './sheet-figures.ts';
import { type Entry, formatPlace, timetableOf } from './timetable.ts';
import {
  type Fact,
  formatHours,
  formatInstant,
  passageFacts,
  performanceFacts,
} from './wording.ts';

const STYLE = `
@page { margin: 14mm; }
body { max-width: 860px; margin: 32px auto; padding: 0 16px; color: #1c2430; font: 13px/1.45 system-ui, sans-serif; print-color-adjust: exact; }
@media print { body { margin: 0; padding: 0; font-size: 11px; } }
h1 { margin: 0 0 10px; font-size: 24px; }
h2 { margin: 26px 0 8px; font-size: 16px; break-after: avoid; }
h3 { margin: 0 0 6px; font-size: 14px; }
h1, h3, dd, td, li { overflow-wrap: anywhere; }
dl { display: grid; grid-template-columns: 7.5em 1fr; gap: 1px 10px; margin: 0; align-content: start; }
dd { margin: 0; }
dt, th, figcaption, small, footer { color: #566070; font-weight: 400; }
section { border-top: 1px solid #dfe3ea; padding: 12px 0; break-inside: avoid; }
section > div { display: flex; gap: 10px; align-items: flex-start; }
section dl { flex: 1 1 50%; }
figure { flex: 0 1 22%; margin: 0; font-size: 11px; text-align: center; }
img { display: block; width: 100%; border: 1px solid #dfe3ea; box-sizing: border-box; }
i { display: inline-block; width: 9px; height: 9px; margin-right: 6px; border-radius: 50%; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 10px 3px 0; border-bottom: 1px solid #e9ecf1; text-align: left; }
tr { break-inside: avoid; }
.calibrator { color: #566070; }
.legend span { display: inline-block; margin-right: 14px; }
ul { margin: 10px 0; padding: 8px 12px 8px 28px; background: #fdf5e4; border-radius: 6px; }
text { fill: #566070; font-size: 10px; text-anchor: middle; }
text.start { text-anchor: start; font-size: 9px; } text.end { text-anchor: end; }
polyline { fill: none; } .light { opacity: 0.5; } .heavy { stroke-width: 3.5; }
.grid { stroke: #dfe3ea; } .night { fill: #f0f3f8; }
footer { margin-top: 20px; font-size: 11px; }
`;

const dot = (source: number): Markup => markup`<i style="background: ${colourOf(source)}"></i>`;

const factList = (facts: Fact[]): Markup =>
  markup`<dl>${facts.map(([label, value]) => markup`<dt>${label}</dt><dd>${value}</dd>`)}</dl>`;

function timetable(planner: Planner, entries: Entry[]): Markup {
  const rows = entries.map((entry) => {
    const elevations = `${Math.round(entry.startElevationDeg)}° to ${Math.round(entry.endElevationDeg)}°`;
    const cells = [
      formatInstant(entry.start),
      formatInstant(entry.end).slice(11),
      entry.localStart.slice(11),
      entry.lstStart,
      markup`${dot(planner.sourceNamed(entry.target))}${entry.target}`,
      formatHours(entry.seconds),
      elevations,
    ];
    return markup`<tr class="${entry.kind}">${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`;
  });
  const titles = ['Start, UTC', 'End', 'Local start', 'LST', 'Source', 'Length', 'Elevation'];
  return markup`<table><thead><tr>${titles.map((title) => markup`<th>${title}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}

function targetSection(
  planner: Planner,
  result: PlanResult,
  source: number,
  sky?: SkyModel,
): Markup {
  const target = result.targets[source];
  const spans = timeOnSource(planner, source, spansOf(target.observable), result.schedule);
  const synthesis = synthesisOf(planner, source, spans);
  const preview = synthesis && sky && previewOf(planner, source, synthesis, sky);
  const figures = synthesis && [
    coverageFigure(synthesis.coverage),
    imageFigure('Beam', synthesis.beam),
    preview && imageFigure(preview.componentCount > 0 ? 'Preview' : 'Noise alone', preview),
  ];
  return markup`<section><h3>${dot(source)}${target.name} <small>${formatPlace(target)}</small></h3>
<div>${factList([...passageFacts(target), ...performanceFacts(target)])}${figures}</div></section>\n`;
}

/** What stands at the head of the sheet, worded as the command words it. */
export interface SheetHeading {
  facts: Fact[];
  remarks: string[];
}

/** One page to print, with no scripts and nothing fetched. */
export function planSheet(
  planner: Planner,
  result: PlanResult,
  { facts, remarks }: SheetHeading,
  sky?: SkyModel,
): string {
  const title = planner.plan.title ?? `${result.telescope}, ${result.start.slice(0, 10)}`;
  const entries = timetableOf(planner, result);
  const legend = result.targets.map(
    ({ name }, source) => markup`<span>${dot(source)}${name}</span>`,
  );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}</title><style>${{ markup: STYLE }}</style></head><body>
<h1>${title}</h1>${factList(facts)}
${remarks.length > 0 ? markup`<ul>${remarks.map((remark) => markup`<li>${remark}</li>`)}</ul>` : undefined}
<h2>Elevation</h2>${elevationChart(planner, result)}<p class="legend">${legend}</p>
<h2>Targets <small>(times in UTC)</small></h2>${result.targets.map((_, source) => targetSection(planner, result, source, sky))}
<h2>${result.schedule ? 'Schedule' : 'Observable times'}</h2>
${entries.length > 0 ? timetable(planner, entries) : markup`<p>None.</p>`}
<footer>${planner.observatory.sources.map((source) => markup`<div>${source}</div>`)}</footer>
</body></html>
`.markup;
}
