<!-- @component One part of the sky, with its fields and all that it holds. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Kind } from '../../../../main/science/models/model.ts';
  import type { PartDescription } from '../../../../main/science/models/parts/description.ts';
  import type { SkyPart } from '../../../../main/science/vlbi/fitting/description.ts';
  import Button from '../../../controls/Button.svelte';
  import Field from '../../../controls/Field.svelte';
  import { optionsOf } from '../../../controls/options.ts';
  import Select from '../../../controls/Select.svelte';
  import { wholeNumber } from '../../../notation/numbers.ts';
  import { lastName } from '../../../state/products.ts';
  import type { Draft } from '../draft.svelte.ts';
  import PartFields from './PartFields.svelte';
  import { freeField, newPart, partAt, type Place, removePart, typeField } from './parts.ts';

  interface Props {
    draft: Draft;
    table: Record<Kind, PartDescription>;
    part: SkyPart;
    place: Place;
    canRemove: boolean;
  }

  const { draft, table, part, place, canRemove }: Props = $props();

  const AS_TYPED = { parse: String, format: String };

  const description = $derived(part.kind === 'file' ? undefined : table[part.kind]);
  const title = $derived(description?.title ?? lastName(String(part.fields?.path)));
  const fields = $derived(description?.parameters ?? []);
  const isModifier = $derived(place.at(-2) === 'modifiers');

  const additions = $derived([
    { value: '', label: 'Add a modifier or field…' },
    ...Object.entries(table)
      .filter(([, { family }]) => family === 'modifier' && !isModifier)
      .map(([value, { title }]) => ({ value, label: title })),
    ...fields
      .filter(({ name }) => part.fields?.[name] === undefined)
      .map(({ name }) => ({ value: `.${name}`, label: `Field: ${name}` })),
  ]);

  function add(choice: string): void {
    draft.edit(`adding to the ${title}`, (model) => {
      const own = partAt(model, place);
      if (choice.startsWith('.')) {
        // Lists that must be as long as each other come together.
        const name = choice.slice(1);
        const partner = fields.find((field) => field.name === name)?.sameLengthAs;
        for (const field of fields) {
          const isWanted = [name, partner].includes(field.name) || field.sameLengthAs === name;
          if (isWanted && own.fields?.[field.name] === undefined) freeField(model, own, field);
        }
      } else {
        const kind = choice as Kind;
        own.modifiers = [...(own.modifiers ?? []), newPart(model, kind, table[kind])];
      }
    });
  }

  function choose(name: string, value: string | number): void {
    draft.edit(name, (model) => {
      partAt(model, place).fields = { ...part.fields, [name]: value };
    });
  }
</script>

<div class="part" class:inner={place.length > 1} role="group" aria-label={title}>
  <header>
    <h3 class="truncated" title={description?.summary}>{title}</h3>
    {#if canRemove}
      <Button
        label="Remove {title}"
        icon={X}
        look="icon"
        onclick={() => draft.edit(`removing the ${title}`, (model) => removePart(model, place))}
      />
    {/if}
  </header>
  {#each fields.filter(({ name }) => part.fields?.[name] !== undefined) as field (field.name)}
    <div title={field.summary}>
      <Field
        label={field.name}
        value={[part.fields?.[field.name]].flat().join(', ')}
        notation={AS_TYPED}
        onchange={(text) =>
          draft.edit(field.name, (model) => typeField(model, partAt(model, place), field, text))}
      />
    </div>
  {/each}
  {#each description?.settings ?? [] as setting (setting.name)}
    {@const value = part.fields?.[setting.name] ?? setting.initial}
    {#if setting.type === 'choice'}
      <Select
        label={setting.name}
        value={String(value)}
        options={optionsOf([...setting.choices])}
        onchange={(choice) => choose(setting.name, choice)}
      />
    {:else}
      <Field
        label={setting.name}
        value={Number(value)}
        notation={wholeNumber(...setting.domain)}
        onchange={(count) => choose(setting.name, count)}
      />
    {/if}
  {/each}
  {#each ['parts', 'modifiers'] as const as key (key)}
    {#each part[key] ?? [] as inner, index (index)}
      <PartFields
        {draft}
        {table}
        part={inner}
        place={[...place, key, index]}
        canRemove={key === 'modifiers' || (part.kind !== 'stokes' && part[key]?.length !== 1)}
      />
    {/each}
  {/each}
  {#if additions.length > 1}
    <Select label="Add to {title}" compact value="" options={additions} onchange={add} />
  {/if}
</div>

<style>
  .part {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 5px;
    padding-bottom: 8px;
  }

  .inner {
    --label-width: 74px;
    padding: 0 0 2px 8px;
    border-left: 2px solid var(--rule);
  }

  header {
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: 24px;
  }
</style>
