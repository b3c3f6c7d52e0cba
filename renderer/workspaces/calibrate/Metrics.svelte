<!-- @component Each antenna's firstcal and omnical metrics, or what its gains alone tell. -->
<script lang="ts">
  import type { RedcalResult } from '../../../main/tasks/redcal/result.ts';
  import Button from '../../controls/Button.svelte';
  import Panel from '../../controls/Panel.svelte';
  import { significant, withMinus } from '../../notation/numbers.ts';
  import { type GainFocus, selectAntenna } from './gain-focus.svelte.ts';

  const { gains, result }: { gains: GainFocus; result: RedcalResult | undefined } = $props();

  const REDCAL_COLUMNS = [
    'Delay (ns)',
    'Scatter (ns)',
    'Offset (°)',
    'χ²',
    'χ² z-score',
    'Phase rms (°)',
    'Flagged (%)',
  ];
  const GAIN_COLUMNS = ['Delay (ns)', 'χ²', 'Flagged (%)'];

  const solved = $derived(
    result?.polarizations.find(({ polarization }) => polarization === gains.jones),
  );
  const rows = $derived(
    solved?.antennas.map((each) => ({
      antenna: each.antenna,
      status: each.status === 'solved' && each.isRotated ? 'rotated' : each.status,
      values: [
        each.delayNs,
        each.delayScatterNs,
        each.offsetDeg,
        each.chiSquared,
        each.zScore,
        each.phaseScatterDeg,
        100 * each.flaggedFraction,
      ],
    })) ??
      gains.spectra.value?.antennas.map(({ antenna, delayNs, chiSquared, phase }) => ({
        antenna,
        status: phase.every(Number.isNaN) ? 'flagged' : 'solved',
        values: [delayNs, chiSquared, (100 * phase.filter(Number.isNaN).length) / phase.length],
      })) ??
      [],
  );

  function format(value: number | null): string {
    if (value === null || Number.isNaN(value)) return '–';
    const isPlain = value === 0 || (Math.abs(value) >= 0.005 && Math.abs(value) < 1e4);
    return isPlain ? withMinus(value.toFixed(2)) : significant(value, 3);
  }
</script>

<Panel
  title="Metrics"
  detail={solved
    ? `firstcal and omnical, ${solved.polarization}: χ² per degree of freedom ${format(solved.chiSquared)}`
    : gains.caption}
  busy={gains.isBusy}
>
  <div>
    <table>
      <thead>
        <tr>
          <th>Antenna</th>
          <th>State</th>
          {#each solved ? REDCAL_COLUMNS : GAIN_COLUMNS as column (column)}<th title={column}>
              {column}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows as { antenna, status, values } (antenna)}
          <tr class={{ selected: antenna === gains.antenna }}>
            <td>
              <Button label={String(antenna)} look="link" onclick={() => selectAntenna(antenna)} />
            </td>
            <td class={{ notable: status !== 'solved' }}>{status}</td>
            {#each values as value, column (column)}<td>{format(value)}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</Panel>

<style>
  div {
    position: absolute;
    inset: 0;
    overflow-y: auto;
    scrollbar-width: thin;
  }

  tr > * {
    padding: 0 8px;
    white-space: nowrap;
  }

  tr > :nth-child(n + 3) {
    text-align: right;
  }

  .selected {
    background: var(--accent-wash);
  }

  .notable {
    color: var(--warning);
  }
</style>
