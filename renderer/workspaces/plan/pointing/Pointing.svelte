<script lang="ts">
  import type pointingView from '../../../../main/workbench/views/plan-pointing.view.ts';
  import Panel from '../../../controls/Panel.svelte';
  import { flux, frequency } from '../../../notation/quantities.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { formatLength, spanOf } from '../clock.ts';
  import Grid from '../Grid.svelte';
  import { plans } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import CalibratorMap from './CalibratorMap.svelte';
  import CalibratorTable from './CalibratorTable.svelte';

  const { scene }: { scene: PlanScene } = $props();

  const pointing = new ViewResult<typeof pointingView>(
    'plan-pointing',
    () => plans.target && { plan: plans.current, target: plans.target.name },
  );
  const calibrators = $derived(pointing.value?.calibrators ?? []);
  const crossings = $derived(pointing.value?.crossings);
  const delays = $derived(pointing.value?.delays);
  const status = $derived({ busy: pointing.isBusy, message: scene.message ?? pointing.error });
  const rows = $derived(
    `'a b' minmax(0, 1fr) ${crossings || delays ? "'c c' minmax(0, 1fr)" : ''}`,
  );
</script>

<Grid template="{rows} / minmax(0, 1fr) minmax(0, 1fr)">
  <CalibratorMap {...status} centre={pointing.value} {calibrators} />
  <CalibratorTable {...status} {calibrators} />
  {#if crossings}
    <div>
      <Panel
        title="What crosses the beam"
        detail="within half power, in the plan's first day; {scene.clock.label}"
        message={crossings.length === 0 ? 'No known bright source crosses the beam.' : undefined}
      >
        <table>
          <thead>
            <tr><th>Source</th><th>Enters</th><th>For</th><th>From the zenith</th><th>Flux</th></tr>
          </thead>
          <tbody>
            {#each crossings as crossing, index (index)}
              {@const { name, closestDeg, fluxJy, fluxFrequency } = crossing}
              {@const { start, end } = spanOf(crossing)}
              <tr>
                <td>{name}</td>
                <td>{scene.clock.full(start)}</td>
                <td>{formatLength(end - start)}</td>
                <td>{closestDeg.toFixed(1)}°</td>
                <td>
                  {#if fluxJy && fluxFrequency}
                    {flux.format(fluxJy, 3)} at {frequency.format(fluxFrequency, 3)}
                  {/if}
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
      </Panel>
    </div>
  {:else if delays}
    <div>
      <Panel
        title="Best delays"
        detail="for {plans.target?.name}; {scene.clock.label}"
        message={delays.length === 0 ? pointing.value?.obstacle : undefined}
      >
        <table>
          <thead>
            <tr>
              <th>From</th><th>To</th>
              <th style:width="42%">Delays, row by row from the north-west</th>
              <th>Azimuth</th><th>Elevation</th><th>Response</th>
            </tr>
          </thead>
          <tbody>
            {#each delays as setting (setting.start)}
              {@const { start, end } = spanOf(setting)}
              <tr>
                <td>{scene.clock.time(start)}</td>
                <td>{scene.clock.time(end)}</td>
                <td><code>{setting.delays.join(',')}</code></td>
                <td>{setting.azimuthDeg.toFixed(1)}°</td>
                <td>{setting.elevationDeg.toFixed(1)}°</td>
                <td>≥ {Math.floor(100 * setting.leastResponse)} %</td>
              </tr>
            {/each}
          </tbody>
        </table>
      </Panel>
    </div>
  {/if}
</Grid>

<style>
  div {
    display: grid;
    grid-area: c;
    min-height: 0;
  }
</style>
