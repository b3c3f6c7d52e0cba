import { spelt } from '../../formats/text/spelling.ts';
import { counted, labelled } from '../framework/wording.ts';
import type { FitSummary } from './summary.ts';

const fixed = (value: number, digits: number): string =>
  Number.isNaN(value ?? NaN) ? 'n/a' : value.toFixed(digits);

/** To two figures of the deviation. */
function measured(mean: number, sd: number): [string, string] {
  if (!(sd > 0)) return [String(Number(mean.toPrecision(6))), sd === 0 ? '0' : 'n/a'];
  const digits = Math.max(0, 1 - Math.floor(Math.log10(sd)));
  return digits > 8
    ? [mean.toExponential(5), sd.toExponential(1)]
    : [mean.toFixed(digits), sd.toFixed(digits)];
}

function parameterTable({ parameters, headline }: FitSummary): string[] {
  const rows = [
    ['Parameter', 'Mean', 'SD', 'R-hat', 'ESS'],
    ...headline.map((name) => {
      const { mean, sd, rhat, ess } = parameters[name];
      return [name, ...measured(mean, sd), fixed(rhat, 3), fixed(ess, 0)];
    }),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const others = Object.keys(parameters).length - headline.length;
  return [
    ...rows.map((row) =>
      row.map((cell, k) => (k ? cell.padStart(widths[k]) : cell.padEnd(widths[k]))).join('  '),
    ),
    ...(others > 0 ? [`and ${counted(others, 'other')}, in summary.csv`] : []),
  ];
}

function samplerLine({ sampler, chains, draws, warmup }: FitSummary): string {
  if (sampler === 'optimise')
    return 'none: the means are the best fit, with errors from its curvature';
  if (sampler === 'nested') return `nested, ${counted(chains, 'run')} merged`;
  return `NUTS, ${counted(chains, 'chain')} of ${counted(draws, 'draw')} after ${warmup} of warm-up`;
}

export function reportFit(result: FitSummary & { output: string; resumed: boolean }): string {
  const { logEvidence, logEvidenceError = NaN, products } = result;
  const byProduct = products.map(
    ({ product, reducedChi2 }) =>
      `${spelt(product, '-').replaceAll('-', ' ')} ${fixed(reducedChi2, 2)}`,
  );
  const lines: [string, string][] = [
    ['Sampler', samplerLine(result) + (result.resumed ? ' (resumed)' : '')],
    ['Reduced χ²', `${fixed(result.reducedChi2, 2)} (${byProduct.join(', ')})`],
    ['Worst R-hat', fixed(result.worstRhat, 3)],
    ['Least ESS', fixed(result.leastEss, 0)],
    ['Divergences', fixed(result.divergences, 0)],
  ];
  if (logEvidence !== undefined)
    lines.push(['Log evidence', measured(logEvidence, logEvidenceError).join(' ± ')]);
  return [...parameterTable(result), '', labelled(lines), `Wrote ${result.output}`].join('\n');
}
