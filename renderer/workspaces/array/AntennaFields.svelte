<script lang="ts">
  import type { Design } from '../../../main/science/telescopes/design.ts';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Field from '../../controls/Field.svelte';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import { length } from '../../notation/quantities.ts';
  import {
    addAntenna,
    changed,
    draft,
    enableAntenna,
    looks,
    moveAntenna,
    placeStation,
    removeAntenna,
  } from './design.svelte.ts';
  import { offset } from './notations.ts';
  import PlaceFields from './PlaceFields.svelte';

  /** `station` is the chosen antenna's place, in a VLBI array. */
  const { station }: { station: Design['site'] | undefined } = $props();

  const { design, disabled, observatory } = $derived(draft.value);
  const antenna = $derived(design.antennas.find(({ number }) => number === looks.value.chosen));
  const size = $derived(antenna?.diameter ?? observatory?.elementSize ?? 1);
  const options = $derived([
    { value: -1, label: 'None' },
    ...design.antennas.map(({ number, name }) => ({ value: number, label: `${number} (${name})` })),
  ]);

  function addBeside(): void {
    const [east, north, up] = (antenna ?? design.antennas.at(-1))?.eastNorthUp ?? [0, 0, 0];
    addAntenna([east + 2 * size, north, up]);
  }

  function resize(number: number, diameter: number): void {
    if (!(diameter > 0 && diameter <= 1000)) throw new Error('Expected a size up to 1 km.');
    draft.edit(`resizing antenna ${number}`, { design: changed(number, { diameter }) });
  }

  function onkeydown({ key, target }: KeyboardEvent): void {
    if (!antenna || !(target instanceof HTMLCanvasElement)) return;
    if (key === 'Delete' || key === 'Backspace') removeAntenna(antenna.number);
    else if (key === ' ') enableAntenna(antenna.number, disabled.includes(antenna.number));
  }
</script>

<svelte:window {onkeydown} />

<Section title="Antenna">
  <Select
    label="Chosen"
    {options}
    value={antenna?.number ?? -1}
    onchange={(chosen) => looks.set({ chosen })}
  />
  {#if antenna}
    {@const { number, eastNorthUp } = antenna}
    {#if station}
      <PlaceFields place={station} onchange={(place) => placeStation(number, place)} />
    {:else}
      {#each ['East (m)', 'North (m)', 'Up (m)'] as label, axis (label)}
        <Field
          {label}
          notation={offset}
          value={eastNorthUp[axis]}
          onchange={(metres) => moveAntenna(number, eastNorthUp.with(axis, metres))}
        />
      {/each}
    {/if}
    <Field label="Diameter" notation={length} value={size} onchange={(to) => resize(number, to)} />
    <Checkbox
      label="Enabled"
      value={!disabled.includes(number)}
      onchange={(isEnabled) => enableAntenna(number, isEnabled)}
    />
    <Button label="Remove this antenna" onclick={() => removeAntenna(number)} />
  {/if}
  <Button label="Add an antenna" onclick={addBeside} />
</Section>
