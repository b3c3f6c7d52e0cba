<!-- @component The parts of the sky, which are added together, and the instrument. -->
<script lang="ts">
  import type { Kind } from '../../../../main/science/models/model.ts';
  import type { FitModel } from '../../../../main/science/vlbi/fitting/description.ts';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import type { Draft } from '../draft.svelte.ts';
  import { INSTRUMENTS } from './instruments.ts';
  import PartFields from './PartFields.svelte';
  import { newPart } from './parts.ts';

  const { draft, model }: { draft: Draft; model: FitModel } = $props();

  const table = $derived(draft.choices.value?.parts);
  const kinds = $derived([
    { value: '', label: 'Add a part…' },
    ...Object.entries(table ?? {})
      .filter(([kind, { family }]) => ['shape', 'template'].includes(family) || kind === 'raster')
      .map(([value, { title }]) => ({ value, label: title })),
  ]);

  const terms = $derived(model.instrument?.terms ?? []);
  const instrument = $derived(
    INSTRUMENTS.findIndex((one) => JSON.stringify(one.terms) === JSON.stringify(terms)),
  );
  const instruments = $derived([
    ...(instrument < 0 ? [{ value: -1, label: terms.map(({ kind }) => kind).join(' × ') }] : []),
    ...INSTRUMENTS.map(({ label }, value) => ({ value, label })),
  ]);

  function add(kind: Kind): void {
    if (!table) return;
    draft.edit('adding a part', (edited) => {
      const part = newPart(edited, kind, table[kind]);
      edited.sky.push({ ...part, modifiers: [newPart(edited, 'scale', table.scale)] });
    });
  }

  function useInstrument(index: number): void {
    const { terms } = INSTRUMENTS[index];
    draft.edit('the instrument', (edited) => {
      const isBare = terms.length === 0 && !edited.instrument?.stations;
      edited.instrument = isBare ? undefined : { ...edited.instrument, terms };
    });
  }
</script>

<Section title="Sky">
  {#if table}
    {#each model.sky as part, index (index)}
      <PartFields {draft} {table} {part} place={[index]} canRemove={model.sky.length > 1} />
    {/each}
  {/if}
  <Select
    label="Add a part"
    compact
    value=""
    options={kinds}
    onchange={(kind) => add(kind as Kind)}
  />
  <p class="muted">A number holds a field fixed. A name makes it a parameter.</p>
</Section>
<Section title="Instrument">
  <Select label="Stations" value={instrument} options={instruments} onchange={useInstrument} />
</Section>
