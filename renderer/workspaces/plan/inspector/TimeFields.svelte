<script lang="ts">
  import Field from '../../../controls/Field.svelte';
  import Section from '../../../controls/Section.svelte';
  import { optional, words } from '../../../notation/numbers.ts';
  import { secondsOf, shifted } from '../clock.ts';
  import { isoInstant } from '../notations.ts';
  import { plans, titleOf } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';

  const { scene }: { scene: PlanScene } = $props();

  const plan = $derived(plans.current);

  /** On another day, the plan keeps its length. */
  function startAt(start: string): void {
    const step = secondsOf(start) - secondsOf(plan.start);
    const isSameDay = start < plan.end && step > -86_400;
    plans.edit('the start', isSameDay ? { start } : shifted(plan, step));
  }

  function endAt(end: string): void {
    if (secondsOf(end) <= secondsOf(plan.start)) {
      throw new Error(`The end must come after the start, ${isoInstant.format(plan.start)}.`);
    }
    plans.edit('the end', { end });
  }
</script>

<Section title="Plan">
  <Field {...plans.control('Title', 'title')} value={titleOf(plan)} notation={optional(words)} />
  <Field
    label="Start (UTC)"
    value={plan.start}
    notation={isoInstant}
    fault={scene.faultOf('start')}
    onchange={startAt}
  />
  <Field
    label="End (UTC)"
    value={plan.end}
    notation={isoInstant}
    fault={scene.faultOf('end')}
    onchange={endAt}
  />
  <Field
    {...plans.control('Time zone', 'timeZone')}
    notation={optional(words)}
    placeholder={scene.telescope.value?.timeZone ?? 'UTC'}
    fault={scene.faultOf('timeZone')}
  />
</Section>
