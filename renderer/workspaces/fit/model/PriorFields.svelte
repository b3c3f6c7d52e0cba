<script lang="ts">
  import type { ScalarParameter } from '../../../../main/science/vlbi/fitting/description.ts';
  import type {
    PriorDescription,
    PriorFamily,
  } from '../../../../main/science/vlbi/prior-families.ts';
  import Field from '../../../controls/Field.svelte';
  import { optionsOf } from '../../../controls/options.ts';
  import Select from '../../../controls/Select.svelte';
  import { decimal, optional, wholeNumber } from '../../../notation/numbers.ts';
  import type { Draft } from '../draft.svelte.ts';
  import { priorAbout, setPrior } from './parameters.ts';

  const { draft, name, parameter }: { draft: Draft; name: string; parameter: ScalarParameter } =
    $props();

  const { prior, unit, count } = $derived(parameter);
  const families = $derived(draft.choices.value?.families ?? {});
  const names = $derived(families[prior.family] ?? []);
  const takesLimits = $derived(!/uniform|fixed|vonMises/i.test(prior.family));

  function change(next: PriorDescription): void {
    const [lower, upper] =
      names[0] === 'lower' && next.family === prior.family
        ? next.arguments
        : [next.lower ?? -Infinity, next.upper ?? Infinity];
    if (lower >= upper) throw new Error('Expected the lower limit to be below the upper.');
    draft.edit(`the prior of ${name}`, (model) =>
      setPrior(model.parameters[name] as ScalarParameter, next),
    );
  }

  function useFamily(family: PriorFamily): void {
    const slider = draft.preview.value?.sliders[name];
    const value = slider?.values[0] ?? prior.arguments.at(0) ?? 0;
    const reach = Math.abs(value) / 2 || 1;
    const span = slider
      ? [slider.least - slider.step, slider.greatest + slider.step]
      : [value - reach, value + reach];
    change(priorAbout(family, value, span, unit));
  }

  /** An angle's prior may have left out its limits or period, which are then in radians. */
  const given = $derived(
    priorAbout(prior.family, 1, [0, 1]).arguments.map(
      (usual, at) => prior.arguments.at(at) ?? usual,
    ),
  );

  function resize(length: number): void {
    draft.edit(`the length of ${name}`, (model) => {
      model.parameters[name] = { ...parameter, count: length, start: undefined };
    });
  }
</script>

<Select
  label="Prior"
  value={prior.family}
  options={optionsOf(Object.keys(families) as PriorFamily[])}
  onchange={useFamily}
/>
{#each names as label, at (label)}
  <Field
    {label}
    value={given[at]}
    notation={decimal}
    onchange={(value) => change({ ...prior, arguments: given.with(at, value) })}
  />
{/each}
{#each takesLimits ? (['lower', 'upper'] as const) : [] as side (side)}
  <Field
    label={side}
    value={prior[side] ?? null}
    notation={optional(decimal)}
    placeholder="no limit"
    onchange={(limit) => change({ ...prior, [side]: limit ?? undefined })}
  />
{/each}
{#if count !== undefined}
  <Field label="count" value={count} notation={wholeNumber(1, 4096)} onchange={resize} />
{/if}
