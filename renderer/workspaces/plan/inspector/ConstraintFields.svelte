<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import type { Constraints } from '../../../../main/science/planning/plan.ts';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Field from '../../../controls/Field.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { type Notation, optional, wholeNumber } from '../../../notation/numbers.ts';
  import { between, elevationDeg, siderealRange } from '../notations.ts';
  import { type Control, controlOf, plans } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';

  const { scene }: { scene: PlanScene } = $props();

  const distance = between(0, 180, '°');
  const NIGHTS = new Map([
    [0, 'After sunset'],
    [-6, 'Civil (−6°)'],
    [-12, 'Nautical (−12°)'],
    [-18, 'Astronomical (−18°)'],
  ]);

  let wantsOwn = $state(false);

  const facts = $derived(scene.telescope.value);
  const isOwn = $derived(wantsOwn && plans.target !== undefined);
  const given = $derived((isOwn ? plans.target?.constraints : plans.current.constraints) ?? {});
  /** What holds where neither the plan nor the target says. */
  const defaults = $derived<Constraints>({
    minElevationDeg: facts?.minElevationDeg,
    minStations: 2,
  });
  const nights = $derived([
    { value: null, label: isOwn ? 'As the plan' : 'Day or night' },
    ...[...new Set([...NIGHTS.keys(), given.maxSunElevationDeg ?? 0])].map((value) => ({
      value,
      label: NIGHTS.get(value) ?? `Sun below ${elevationDeg.format(value)}`,
    })),
  ]);

  function control<Key extends keyof Constraints>(
    label: string,
    key: Key,
  ): Control<Constraints[Key]> {
    return controlOf(label, given[key], (name, value) => {
      const constraints = { ...given, [key]: value };
      plans.edit(name, isOwn ? plans.withTarget({ constraints }) : { constraints });
    });
  }

  function field<Key extends keyof Constraints>(
    label: string,
    key: Key,
    notation: Notation<NonNullable<Constraints[Key]>>,
  ): ComponentProps<typeof Field<NonNullable<Constraints[Key]> | null>> {
    const otherwise = (isOwn ? plans.current.constraints[key] : undefined) ?? defaults[key];
    const placeholder = otherwise === undefined ? 'Any' : notation.format(otherwise);
    return { ...control(label, key), notation: optional(notation), placeholder };
  }
</script>

<Section title="Constraints">
  {#if plans.target}
    <Select
      label="Apply to"
      value={wantsOwn}
      options={[
        { value: false, label: 'Every target' },
        { value: true, label: `${plans.target.name} alone` },
      ]}
      onchange={(own) => (wantsOwn = own)}
    />
  {/if}
  <Field {...field('Above', 'minElevationDeg', elevationDeg)} />
  <Field {...field('Below', 'maxElevationDeg', elevationDeg)} />
  <Field {...field('From the Sun', 'minSunDistanceDeg', distance)} />
  <Field {...field('From the Moon', 'minMoonDistanceDeg', distance)} />
  <Select {...control('Night', 'maxSunElevationDeg')} options={nights} />
  <Field {...field('LST range', 'lstRangeHours', siderealRange)} />
  {#if facts?.isVlbi}
    <Field {...field('Stations', 'minStations', wholeNumber(1, facts.antennaCount))} />
  {:else}
    <Field
      {...field('Shadowed', 'maxShadowedAntennas', wholeNumber(0, 100_000))}
      hint="The most dishes that may be shadowed."
    />
  {/if}
  <Checkbox
    label="Allow for refraction"
    value={plans.current.refraction !== undefined}
    onchange={(isOn) =>
      plans.edit('refraction', {
        refraction: isOn ? { temperatureC: 10, humidity: 0.5 } : undefined,
      })}
  />
</Section>
