<script lang="ts">
  import type { Scan } from '../../../../main/science/planning/plan.ts';
  import Button from '../../../controls/Button.svelte';
  import Field from '../../../controls/Field.svelte';
  import { optionsOf } from '../../../controls/options.ts';
  import Panel from '../../../controls/Panel.svelte';
  import Select from '../../../controls/Select.svelte';
  import { periodOf, secondsOf, shifted, spanOf } from '../clock.ts';
  import { isoInstant, wholeSeconds } from '../notations.ts';
  import { plans } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';

  interface Props {
    scene: PlanScene;
    scans: Scan[];
    chosen: number;
  }

  let { scene, scans, chosen = $bindable() }: Props = $props();

  /** Seconds left for the slew to a new scan. */
  const GAP = 120;

  const scan = $derived(scans.at(chosen));

  function edit(old: Scan, change: Partial<Scan>): void {
    plans.edit('a scan', { scans: scans.with(chosen, { ...old, ...change }) });
  }

  function add(target: string): void {
    const ends = scans.map(({ end }) => secondsOf(end) + GAP);
    const start = Math.max(secondsOf(plans.current.start), ...ends);
    const added = { target, ...periodOf(start, start + plans.current.minScanSeconds) };
    chosen = scans.length;
    plans.edit('adding a scan', { scans: [...scans, added] });
  }

  function remove(): void {
    const rest = scans.toSpliced(chosen, 1);
    chosen = Math.max(0, chosen - 1);
    plans.edit('deleting a scan', { scans: rest });
  }
</script>

<Panel title="Scan" detail={scan && `${chosen + 1} of ${scans.length}`}>
  <div>
    {#if scan}
      {@const { start, end } = spanOf(scan)}
      <Select
        label="Of"
        value={scan.target}
        options={optionsOf(plans.current.targets.map(({ name }) => name))}
        onchange={(target) => edit(scan, { target })}
      />
      <Field
        label="From (UTC)"
        value={scan.start}
        notation={isoInstant}
        onchange={(iso) => edit(scan, shifted(scan, secondsOf(iso) - start))}
      />
      <Field
        label="Lasts"
        value={end - start}
        notation={wholeSeconds}
        onchange={(seconds) => edit(scan, periodOf(start, start + seconds))}
      />
    {/if}
    <p class="cluster">
      {#if plans.target && !scene.message}
        {@const { name } = plans.target}
        <Button label="Add a scan" title="Of {name}, after the last" onclick={() => add(name)} />
      {/if}
      {#if scan}<Button label="Delete this scan" onclick={remove} />{/if}
    </p>
  </div>
</Panel>

<style>
  div {
    display: grid;
    gap: 6px;
    padding: 0 12px 12px;
  }
</style>
