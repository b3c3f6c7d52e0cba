<!-- @component The statistics of the region or the plane, and the sources found in it. -->
<script lang="ts">
  import type { Fact } from '../../controls/fact.ts';
  import Facts from '../../controls/Facts.svelte';
  import Panel from '../../controls/Panel.svelte';
  import {
    formatAngularSize,
    formatDeclination,
    formatDegrees,
    formatHours,
  } from '../../notation/angles.ts';
  import { counted, significant } from '../../notation/numbers.ts';
  import { flux } from '../../notation/quantities.ts';
  import type { ImageScene } from './scene.svelte.ts';

  const { scene }: { scene: ImageScene } = $props();

  const MOST_ROWS = 100;
  const ZOOM_PIXELS = 40;

  const found = $derived(scene.found.value);
  const facts = $derived.by((): Fact[] => {
    const { value: measured } = scene.region;
    if (!measured?.count) return [['Pixels', measured && '0']];
    const { beam } = measured;
    const inUnit = (value: number): string => `${significant(value)} ${scene.header?.unit ?? ''}`;
    return [
      ['Pixels', measured.count.toLocaleString('en-GB')],
      ['Greatest', inUnit(measured.greatest)],
      ['Least', inUnit(measured.least)],
      ['Mean', inUnit(measured.mean)],
      ['Deviation', inUnit(measured.deviation)],
      ['Noise', inUnit(measured.noise)],
      ['Flux', Number.isFinite(measured.flux) ? `${significant(measured.flux)} Jy` : undefined],
      [
        'Beam',
        beam &&
          `${formatAngularSize(beam.major)} × ${formatAngularSize(beam.minor)} at ${formatDegrees(beam.positionAngle, 0)}`,
      ],
    ];
  });

  function zoomTo([column, row]: number[]): void {
    scene.frame({
      zoom: {
        x: [column - ZOOM_PIXELS, column + ZOOM_PIXELS],
        y: [row - ZOOM_PIXELS, row + ZOOM_PIXELS],
      },
    });
  }
</script>

<Panel
  title="Statistics"
  detail={scene.framing.region ? 'of the region' : 'of the whole plane'}
  busy={(!scene.isBlinking && scene.region.isBusy) || scene.found.isBusy}
  message={scene.region.error}
>
  <div>
    <Facts {facts} />
    {#if found}
      <table>
        <caption>
          {counted(found.count, 'source')}{found.count > MOST_ROWS
            ? `; the brightest ${MOST_ROWS}`
            : ''}
        </caption>
        <thead class="muted"><tr><th>Position</th><th>Peak</th></tr></thead>
        <tbody>
          {#each found.sources.slice(0, MOST_ROWS) as source, place (place)}
            <tr title={source.flux ? `Integrated flux ${flux.format(source.flux, 4)}` : undefined}>
              <td>
                <button onclick={() => zoomTo(source.centre)}>
                  {formatHours(source.ra)}
                  {formatDeclination(source.dec)}
                </button>
              </td>
              <td>{significant(source.peak, 3)}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    {/if}
  </div>
</Panel>

<style>
  div {
    padding: 0 12px 10px;
  }

  table {
    width: 100%;
    margin-top: 8px;
    border-collapse: collapse;
    table-layout: auto;
    font-size: var(--small);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  caption {
    font-weight: 600;
    text-align: left;
  }

  th,
  td {
    padding: 1px 0;
    font-weight: normal;
    text-align: left;

    &:last-child {
      text-align: right;
    }
  }

  button {
    padding: 0;
    border: 0;
    background: none;
    color: var(--accent);
    font: inherit;
    cursor: pointer;
  }
</style>
