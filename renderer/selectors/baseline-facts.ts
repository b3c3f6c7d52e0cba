import type { Fact } from '../controls/fact.ts';
import { formatAngularSize } from '../notation/angles.ts';
import { significant } from '../notation/numbers.ts';
import { length, spacing, wavelengthAt } from '../notation/quantities.ts';
import { antennaOf, baselineVector } from '../state/baselines.ts';
import type { Focus } from '../state/focus.svelte.ts';

export function baselineFacts({ outline, baseline, frequency }: Focus): Fact[] {
  if (!outline || !baseline || !frequency) return [];
  const names = baseline.map((number) => antennaOf(outline, number)?.name ?? String(number));
  if (baseline[0] === baseline[1]) return [['Antenna', `${names[0]} with itself`]];
  const vector = baselineVector(outline, baseline);
  const metres = Math.hypot(...vector);
  const wavelengths = metres / wavelengthAt(frequency);
  const parts = vector.map((part) => significant(Number(part.toFixed(2)), 10));
  return [
    ['Antennas', names.join(' to ')],
    ['Length', `${length.format(metres, 5)}, ${spacing.format(wavelengths, 4)}`],
    ['E, N, U', `${parts.join(', ')} m`],
    ['Fringe spacing', wavelengths > 1 ? formatAngularSize(1 / wavelengths) : undefined],
  ];
}
