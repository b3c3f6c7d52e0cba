<!-- @component The selected component, to read or to edit. -->
<script lang="ts">
  import type { CatalogueRow } from '../../../main/workbench/views/catalogue.view.ts';
  import type { SkyEdit } from '../../../main/workbench/views/skies/edits.ts';
  import Facts from '../../controls/Facts.svelte';
  import Field from '../../controls/Field.svelte';
  import { angularSize, declination, DEGREE, hourAngle } from '../../notation/angles.ts';
  import { decimal, type Notation, significant, words } from '../../notation/numbers.ts';
  import { frequency } from '../../notation/quantities.ts';
  import { editRow } from './catalogue.svelte.ts';

  const { source, isEditable }: { source: CatalogueRow; isEditable: boolean } = $props();

  type Entry = [
    key: Exclude<keyof SkyEdit, 'name' | 'original' | 'isRemoved'>,
    label: string,
    Notation<number>,
  ];

  const number: Notation<number> = { ...decimal, format: (value) => significant(value, 6) };
  const degrees: Notation<number> = {
    parse: (text) => decimal.parse(text.replace(/°|deg/i, '')) * DEGREE,
    format: (angle) => `${significant(angle / DEGREE, 6)}°`,
  };
  const PLACE: Entry[] = [
    ['ra', 'RA', hourAngle],
    ['dec', 'Dec', declination],
  ];
  const SLOPE: Entry[] = [
    ['referenceFrequency', 'At', frequency],
    ['spectralIndex', 'Spectral index', number],
  ];
  const POLARIZATION: Entry[] = [
    ['q', 'Q (Jy)', number],
    ['u', 'U (Jy)', number],
    ['v', 'V (Jy)', number],
  ];
  const SHAPE: Entry[] = [
    ['major', 'Major axis', angularSize],
    ['minor', 'Minor axis', angularSize],
    ['positionAngle', 'Position angle', degrees],
  ];

  const isPixel = $derived(source.shape === 'pixel');
  const isLaw = $derived(source.form === 'logarithmic');
  const entries = $derived<Entry[]>([
    ...(isPixel ? [] : PLACE),
    ['i', 'I (Jy)', number],
    ...(isLaw ? [...SLOPE, ...POLARIZATION] : []),
    ...(isPixel ? [] : SHAPE),
  ]);

  function change(key: Entry[0], label: string, value: number): void {
    if (key === 'spectralIndex' && !source.referenceFrequency) {
      throw new Error('Give the frequency at which it has that flux first.');
    }
    editRow(`${label} of ${source.name}`, source, { [key]: value });
  }
</script>

{#if isEditable}
  <Field
    label="Name"
    value={source.name}
    notation={words}
    onchange={(name) => editRow('renaming', source, { name })}
  />
  {#each entries as [key, label, notation] (key)}
    <Field {label} value={source[key]} {notation} onchange={(value) => change(key, label, value)} />
  {/each}
{:else}
  <Facts facts={[['Name', source.name]]} />
  <Facts facts={entries.map(([key, label, notation]) => [label, notation.format(source[key])])} />
{/if}
{#if !isLaw}
  <p class="muted">
    Its spectrum is {source.form === 'polynomial' ? 'a polynomial' : 'listed'}. I is at
    {frequency.format(source.referenceFrequency, 4)}, and scales all of it.
  </p>
{/if}

<style>
  p {
    font-size: var(--small);
  }
</style>
