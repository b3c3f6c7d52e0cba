<!-- @component A control for each of a task's parameters, or for those named. -->
<script lang="ts">
  import type { Field as Parameter } from '../../main/workbench/api/types.ts';
  import Checkbox from '../controls/Checkbox.svelte';
  import Field from '../controls/Field.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import { optionsOf } from '../controls/options.ts';
  import Select from '../controls/Select.svelte';
  import { optional } from '../notation/numbers.ts';
  import InputField from './InputField.svelte';
  import { capitalised, labelOf, type Looks, notationOf, withLabels } from './looks.ts';
  import OutputField from './OutputField.svelte';
  import type { TaskForm } from './task-form.svelte.ts';

  interface Props {
    form: TaskForm;
    names?: string[];
    looks?: Looks;
    /** Says under each control what it is for. */
    explains?: boolean;
  }

  const { form, names, looks = {}, explains = false }: Props = $props();
  const id = $props.id();

  const all = $derived(form.task?.fields ?? []);
  const fields = $derived(names?.flatMap((name) => form.field(name) ?? []) ?? all);

  function noteOf({ name, description }: Parameter): string {
    return looks[name]?.hint ?? capitalised(withLabels(description, all, looks));
  }

  function toggled(held: unknown[], choice: string, isTicked: boolean): unknown[] | undefined {
    const next = isTicked ? [...held, choice] : held.filter((other) => other !== choice);
    return next.length > 0 ? next : undefined;
  }
</script>

{#each fields as field (field.name)}
  {@const { name, role, choices } = field}
  {@const look = looks[name] ?? {}}
  {@const value = form.values[name]}
  {@const set = (next: unknown): void => form.set(name, next ?? undefined)}
  {@const fault = form.faultOf(name)}
  {@const row = {
    label: labelOf(field, looks),
    fault: fault && withLabels(fault, all, looks),
    hint: explains ? noteOf(field) : undefined,
  }}
  {#if role === 'input'}
    {@const paths = [value ?? []].flat() as string[]}
    <InputField
      {...row}
      {paths}
      isList={field.isList}
      accepts={look.accepts}
      onchange={(next) => set(field.isList && next.length > 0 ? next : next[0])}
    />
  {:else if role === 'output'}
    <OutputField
      {...row}
      path={value as string | undefined}
      formats={look.formats}
      onchange={set}
    />
  {:else if field.type === 'boolean'}
    <Labelled id="{id}-{name}" label={row.label} fault={row.fault}>
      <span class="tick muted" title={noteOf(field)}>
        <input
          id="{id}-{name}"
          type="checkbox"
          checked={Boolean(value ?? field.default)}
          onchange={({ currentTarget: { checked } }) =>
            set(checked === Boolean(field.default) ? undefined : checked)}
        />
        {row.hint}
      </span>
    </Labelled>
  {:else if choices && field.isList}
    {@const held = (value ?? field.default ?? []) as unknown[]}
    <Labelled id="{id}-{name}" {...row}>
      <div class="choices" role="group" aria-label={row.label}>
        {#each choices as choice (choice)}
          <Checkbox
            label={choice}
            value={held.includes(choice)}
            onchange={(isTicked) => set(toggled(held, choice, isTicked))}
          />
        {/each}
      </div>
    </Labelled>
  {:else if choices}
    {@const blank =
      field.default === undefined ? [{ value: '', label: look.placeholder ?? '–' }] : []}
    <Select
      {...row}
      value={(value ?? field.default ?? '') as string}
      options={[...blank, ...optionsOf(choices)]}
      onchange={(next) => set(next === '' ? undefined : next)}
    />
  {:else}
    {@const notation = optional(look.notation ?? notationOf(field))}
    <Field
      {...row}
      value={value ?? null}
      {notation}
      placeholder={look.placeholder ?? notation.format(field.default ?? null)}
      onchange={set}
    />
  {/if}
{/each}

<style>
  .tick {
    display: flex;
    align-items: center;
    gap: 8px;
    min-height: 22px;
    font-size: var(--small);
  }

  input {
    flex: none;
    margin: 0;
  }

  .choices {
    display: flex;
    flex-wrap: wrap;
    gap: 0 14px;
  }
</style>
