<script lang="ts">
  import type { Target } from '../../../../main/science/planning/plan.ts';
  import Button from '../../../controls/Button.svelte';
  import Field from '../../../controls/Field.svelte';
  import { optionsOf } from '../../../controls/options.ts';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { decimal, optional, words } from '../../../notation/numbers.ts';
  import { declinationDeg, rightAscensionDeg, wholeSeconds } from '../notations.ts';
  import { plans, view } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import { renamed } from '../targets.ts';
  import TargetSelect from '../TargetSelect.svelte';
  import AddTargets from './AddTargets.svelte';
  import More from './More.svelte';

  const { scene }: { scene: PlanScene } = $props();

  const targetNames = $derived(plans.current.targets.map(({ name }) => name));
  const passage = $derived(scene.tracks.value?.targets[plans.source]);
  const remark = $derived.by(() => {
    if (passage?.course === 'never-rises') return `${passage.name} never rises at this site.`;
    const always = passage?.course === 'never-sets' ? `${passage.name} never sets. ` : '';
    return always + (passage?.obstacle ?? '');
  });

  const edit = (name: string, change: Partial<Target>): void =>
    plans.edit(name, plans.withTarget(change));

  function rename(old: string, name: string): void {
    if (name !== old && targetNames.includes(name))
      throw new Error('Another target has that name.');
    plans.edit("the target's name", renamed(plans.current, old, name));
    view.set({ target: name });
  }
</script>

<Section title="Targets">
  <AddTargets />
  {#if plans.target}
    {@const { name, place, priority, durationSeconds, calibrator } = plans.target}
    <TargetSelect label="Target" hint={remark} />
    <Field
      label="Duration"
      value={durationSeconds ?? null}
      notation={optional(wholeSeconds)}
      placeholder="Not scheduled"
      onchange={(seconds) => edit('the duration', { durationSeconds: seconds ?? undefined })}
    />
    <More summary="Priority, calibrator, name and place">
      <Field
        label="Priority"
        value={priority}
        notation={decimal}
        hint="1 is served first."
        onchange={(value) => edit('the priority', { priority: value })}
      />
      <Select
        label="Calibrated by"
        value={calibrator === undefined ? '' : calibrator}
        options={[
          { value: '', label: "The plan's calibrator" },
          { value: null, label: 'None' },
          ...optionsOf(targetNames.filter((other) => other !== name)),
        ]}
        onchange={(own) => edit('the calibrator', { calibrator: own === '' ? undefined : own })}
      />
      <Field label="Name" value={name} notation={words} onchange={(to) => rename(name, to)} />
      {#if 'raDeg' in place}
        <Field
          label="RA"
          value={place.raDeg}
          notation={rightAscensionDeg}
          onchange={(raDeg) => edit('the place', { place: { ...place, raDeg } })}
        />
        <Field
          label="Dec"
          value={place.decDeg}
          notation={declinationDeg}
          onchange={(decDeg) => edit('the place', { place: { ...place, decDeg } })}
        />
      {/if}
      <Button
        label="Remove this target"
        onclick={() => plans.edit('removing a target', renamed(plans.current, name))}
      />
    </More>
  {/if}
</Section>
