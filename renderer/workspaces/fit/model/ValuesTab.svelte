<!-- @component A slider for each free number, under its prior. -->
<script lang="ts">
  import type { FitModel, Parameter } from '../../../../main/science/vlbi/fitting/description.ts';
  import Section from '../../../controls/Section.svelte';
  import { significant } from '../../../notation/numbers.ts';
  import type { Draft } from '../draft.svelte.ts';
  import { fixed } from '../names.ts';
  import { moveStart } from './parameters.ts';
  import PriorFields from './PriorFields.svelte';

  const { draft, model }: { draft: Draft; model: FitModel } = $props();

  /** They outlast a fault, so that a drag into one can be dragged back. */
  let sliders = $state.raw<NonNullable<typeof draft.preview.value>['sliders']>({});
  $effect(() => {
    if (draft.preview.value) sliders = draft.preview.value.sliders;
  });

  const derived = $derived(Object.entries(draft.preview.value?.derived ?? {}));

  function describe(parameter: Parameter): string {
    if ('field' in parameter) return `${parameter.field.columns} × ${parameter.field.rows} field`;
    if ('dirichlet' in parameter) return 'fractions of 1';
    const { family, arguments: given } = parameter.prior;
    return `${family} ${given.map((value) => significant(value)).join(', ')}`;
  }

  /** The model's own starts are ahead of the last answer. */
  function valuesOf(parameter: Parameter, answered: number[]): number[] {
    const start = 'field' in parameter ? undefined : parameter.start;
    return Array.isArray(start) ? start : answered.map((value) => start ?? value);
  }
</script>

<Section title="Parameters">
  {#each Object.entries(model.parameters) as [name, parameter] (name)}
    {@const slider = sliders[name]}
    <div role="group" aria-label={name}>
      <details>
        <summary title="Show the prior">
          <strong>{name}</strong> <span class="muted">{describe(parameter)}</span>
        </summary>
        <div class="prior">
          {#if 'prior' in parameter}
            <PriorFields {draft} {name} {parameter} />
          {:else}
            <p class="muted">Change this prior with “Edit as text”.</p>
          {/if}
        </div>
      </details>
      {#if slider}
        {@const values = valuesOf(parameter, slider.values)}
        {@const unit = 'prior' in parameter ? (parameter.unit?.replace('uas', 'µas') ?? '') : ''}
        {#each values as value, at (at)}
          {@const label = values.length > 1 ? `${name}[${at}]` : name}
          {@const text = `${fixed(value, Math.max(0, -Math.round(Math.log10(slider.step))))} ${unit}`}
          <div class="slider">
            <input
              type="range"
              aria-label={label}
              aria-valuetext={text}
              title={label}
              min={slider.least}
              max={slider.greatest}
              step={slider.step}
              {value}
              oninput={({ currentTarget: { valueAsNumber } }) =>
                draft.drag((edited) => moveStart(edited, name, values, at, valueAsNumber))}
              onchange={({ currentTarget: { valueAsNumber } }) =>
                draft.edit(`moving ${label}`, (edited) =>
                  moveStart(edited, name, values, at, valueAsNumber),
                )}
            />
            <span>{text}</span>
          </div>
        {/each}
      {/if}
    </div>
  {:else}
    <p class="muted">Every field is fixed. Under Parts, type a name in a field to free it.</p>
  {/each}
</Section>
{#if derived.length > 0}<Section title="Derived">
    {#each derived as [name, value] (name)}<p class="slider">
        <strong class="truncated">{name}</strong>{significant(value)}
      </p>{/each}
  </Section>{/if}

<style>
  summary {
    overflow: hidden;
    font-size: 12px;
    text-overflow: ellipsis;
    white-space: nowrap;
    cursor: pointer;
  }

  strong {
    font-weight: 600;
    text-align: left;
  }

  .prior {
    display: grid;
    gap: 5px;
    padding: 6px 0;
  }

  .slider {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 66px;
    align-items: center;
    height: 21px;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
    text-align: right;
    white-space: nowrap;
  }

  input {
    margin: 0;
  }
</style>
