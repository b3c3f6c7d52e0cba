<script lang="ts">
  import type scheduleView from '../../../../main/workbench/views/plan-schedule.view.ts';
  import Callout from '../../../controls/Callout.svelte';
  import Panel from '../../../controls/Panel.svelte';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { formatLength, secondsOf } from '../clock.ts';
  import Grid from '../Grid.svelte';
  import { plans } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import ScanEditor from './ScanEditor.svelte';
  import Timeline from './Timeline.svelte';

  const { scene }: { scene: PlanScene } = $props();

  const schedule = new ViewResult<typeof scheduleView>('plan-schedule', () => ({
    plan: plans.current,
  }));

  let chosen = $state(0);

  const scans = $derived(plans.current.scans ?? schedule.value?.scans ?? []);
  const shortfalls = $derived(schedule.value?.shortfalls ?? []);
  const violations = $derived(schedule.value?.violations.filter(({ scan }) => scans[scan]) ?? []);

  const onClock = (text: string): string =>
    text.replace(/\d{4}-\d\d-\d\dT[\d:]+Z/g, (iso) => scene.clock.time(secondsOf(iso)));
</script>

<Grid template="'a a' minmax(0, 3fr) 'b c' minmax(0, 2fr) / minmax(0, 3fr) minmax(0, 2fr)">
  <Timeline
    {scene}
    {scans}
    {violations}
    bind:chosen
    busy={schedule.isBusy}
    message={scene.message ?? schedule.error}
  />
  <Panel title="Problems" busy={schedule.isBusy}>
    <div>
      {#each violations as { scan, message }, index (index)}
        {@const { target, start } = scans[scan]}
        <button onclick={() => (chosen = scan)}>
          <Callout tone="danger" text={onClock(`${target} at ${start}: ${message}`)} />
        </button>
      {/each}
      {#each shortfalls as { target, wantedSeconds, scheduledSeconds, reason } (target)}
        {@const got = scheduledSeconds > 0 ? formatLength(scheduledSeconds) : 'none'}
        <Callout
          tone="warning"
          text="{target} gets {got} of its {formatLength(wantedSeconds)}. {onClock(reason)}"
        />
      {/each}
      {#if schedule.value && violations.length + shortfalls.length === 0}
        <p class="muted">
          {scans.length > 0
            ? 'Everything fits, and every scan meets its constraints.'
            : 'Give a target a duration to schedule it.'}
        </p>
      {/if}
    </div>
  </Panel>
  <ScanEditor {scene} {scans} bind:chosen />
</Grid>

<style>
  div {
    display: grid;
    gap: 6px;
    padding: 0 12px 12px;
  }
</style>
