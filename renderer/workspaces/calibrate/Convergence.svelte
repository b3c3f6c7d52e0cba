<!-- @component How the solver that made the gains came to rest. -->
<script lang="ts">
  import type { AbscalResult } from '../../../main/tasks/calibration/absolute-result.ts';
  import type { SkycalResult } from '../../../main/tasks/calibration/sky-result.ts';
  import type { RedcalResult } from '../../../main/tasks/redcal/result.ts';
  import type { RunDetail } from '../../../main/workbench/api/types.ts';
  import LinePlot from '../../plots/LinePlot.svelte';
  import type { Axis } from '../../plots/scales.ts';
  import { wholeTicks } from '../../plots/ticks.ts';

  const { solve }: { solve: RunDetail | undefined } = $props();

  interface Course {
    across: string;
    up: string;
    /** For each polarization, a value at each step. */
    lines: { name: string; points: [step: number, value: number | null][] }[];
  }

  function courseOf({ task, result }: RunDetail): Course {
    if (task === 'abscal') {
      const lines = (result as AbscalResult).polarizations.map(
        ({ polarization, integrations }) => ({
          name: polarization,
          points: integrations.map(({ chiSquared }, at): [number, number | null] => [
            at,
            chiSquared,
          ]),
        }),
      );
      return { across: 'Integration', up: 'χ² against the model', lines };
    }
    const lines = (result as RedcalResult | SkycalResult).polarizations.map(
      ({ polarization, convergence }) => ({
        name: polarization,
        points: convergence.map((step): [number, number | null] => [
          step.iteration,
          'change' in step ? step.change : step.chiSquared,
        ]),
      }),
    );
    return {
      across: 'Iteration',
      up: task === 'redcal' ? 'χ² per degree of freedom' : 'Change in the gains',
      lines,
    };
  }

  const { across, up, lines } = $derived(
    solve ? courseOf(solve) : { across: 'Iteration', up: 'χ²', lines: [] },
  );
  const xs = $derived(
    [...new Set(lines.flatMap(({ points }) => points.map(([step]) => step)))].sort((a, b) => a - b),
  );
  const series = $derived(
    lines.map(({ name, points }) => {
      const byStep = new Map(points);
      return { name, values: xs.map((step) => byStep.get(step) ?? NaN) };
    }),
  );
  const levels = $derived(series.flatMap(({ values }) => values).filter((value) => value > 0));
  const x: Axis = $derived({
    label: across,
    range: [-0.5, (xs.at(-1) ?? 1) + 0.5],
    ticks: wholeTicks,
  });
  const y: Axis = $derived({
    label: up,
    range: levels.length > 0 ? [0.7 * Math.min(...levels), 1.5 * Math.max(...levels)] : [0.1, 10],
    log: true,
  });
</script>

<LinePlot
  title={solve?.task === 'abscal' ? 'Fit' : 'Convergence'}
  detail={solve?.task}
  {x}
  {y}
  {xs}
  {series}
  xColumn={across}
  formatX={(step) => `${across.toLowerCase()} ${step}`}
  message={solve
    ? levels.length > 0
      ? undefined
      : 'Nothing was solved.'
    : 'The project has no record of solving these gains.'}
/>
