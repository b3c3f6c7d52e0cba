<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import type { Component } from 'svelte';
  import Callout from '../../controls/Callout.svelte';
  import Menu from '../../controls/Menu.svelte';
  import type { Option } from '../../controls/options.ts';
  import Segmented from '../../controls/Segmented.svelte';
  import Select from '../../controls/Select.svelte';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import Workspace from '../../shell/Workspace.svelte';
  import { attempt } from '../../state/notices.svelte.ts';
  import type { ClockName } from './clock.ts';
  import { examplePlan } from './example.ts';
  import ConstraintFields from './inspector/ConstraintFields.svelte';
  import ImagingFields from './inspector/ImagingFields.svelte';
  import ReceiverFields from './inspector/ReceiverFields.svelte';
  import ScheduleFields from './inspector/ScheduleFields.svelte';
  import TargetFields from './inspector/TargetFields.svelte';
  import TelescopeFields from './inspector/TelescopeFields.svelte';
  import TimeFields from './inspector/TimeFields.svelte';
  import { openPlanFile } from './open.ts';
  import PlanActions from './PlanActions.svelte';
  import { plans, type Tab, titleOf, view } from './plans.svelte.ts';
  import Pointing from './pointing/Pointing.svelte';
  import Comparison from './quality/Comparison.svelte';
  import Quality from './quality/Quality.svelte';
  import { PlanScene } from './scene.svelte.ts';
  import Schedule from './schedule/Schedule.svelte';
  import When from './when/When.svelte';
  import Year from './year/Year.svelte';

  const CLOCKS: Option<ClockName>[] = [
    { value: 'utc', label: 'UTC' },
    { value: 'local', label: 'Local' },
    { value: 'lst', label: 'LST' },
  ];

  type Sections = Component<{ scene: PlanScene }>[];

  const TIMING: Sections = [TelescopeFields, TargetFields, TimeFields, ConstraintFields];
  const IMAGING: Sections = [TelescopeFields, ImagingFields, ReceiverFields, TargetFields];
  const SCHEDULING: Sections = [TargetFields, ScheduleFields, TimeFields, ConstraintFields];
  const TABS = {
    when: { label: 'When', Pictures: When, sections: TIMING },
    year: { label: 'Year', Pictures: Year, sections: TIMING },
    pointing: { label: 'Pointing', Pictures: Pointing, sections: TIMING },
    quality: { label: 'How well', Pictures: Quality, sections: IMAGING },
    compare: { label: 'Compare', Pictures: Comparison, sections: IMAGING },
    schedule: { label: 'Schedule', Pictures: Schedule, sections: SCHEDULING },
  };
  const tabs = Object.entries(TABS).map(([value, { label }]) => ({ value: value as Tab, label }));

  const MENU = [
    {
      label: 'New plan',
      run: () =>
        plans.add({ ...examplePlan(), title: 'New plan', targets: [], calibrator: undefined }),
    },
    { label: 'Duplicate this plan', run: () => plans.add(plans.current) },
    { label: 'Open a plan file…', run: () => attempt(openPlanFile) },
    { label: 'Delete this plan', run: () => plans.remove() },
  ];

  const scene = new PlanScene();
  const { Pictures, sections } = $derived(TABS[view.value.tab]);

  offerCommands(() => [
    ...tabs.map(({ value, label }) => ({
      title: `Plan: ${label}`,
      run: () => view.set({ tab: value }),
    })),
    ...MENU.map(({ label, run }) => ({ title: label, run })),
  ]);
</script>

<Workspace columns="minmax(0, 1fr)" rows="minmax(0, 1fr)">
  {#snippet toolbar()}
    <Segmented
      label="Question"
      value={view.value.tab}
      options={tabs}
      onchange={(tab) => view.set({ tab })}
    />
    {#if ['when', 'pointing', 'schedule'].includes(view.value.tab)}
      <Select
        compact
        label="Clock"
        value={view.value.clock}
        options={CLOCKS}
        onchange={(clock) => view.set({ clock })}
      />
    {/if}
    <div class="choosing">
      <Select
        compact
        label="Plan"
        value={plans.index}
        options={plans.all.map((plan, value) => ({ value, label: titleOf(plan) }))}
        onchange={(shown) => view.set({ shown })}
      />
      <Menu label="Plans" icon={Ellipsis} items={MENU} />
    </div>
  {/snippet}

  <Pictures {scene} />

  {#snippet inspector()}
    {#each sections as Fields (Fields)}<Fields {scene} />{/each}
  {/snippet}

  {#snippet actions()}
    {#each scene.tracks.value?.warnings ?? [] as text (text)}<Callout
        tone="warning"
        {text}
      />{/each}
    <PlanActions {scene} />
  {/snippet}
</Workspace>

<style>
  .choosing {
    display: flex;
    align-items: center;
    gap: 4px;
    min-width: 0;
    margin-left: auto;
  }
</style>
