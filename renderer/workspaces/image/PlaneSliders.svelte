<!-- @component The channel, snapshot and Stokes parameter of a cube. -->
<script lang="ts">
  import { optionsOf } from '../../controls/options.ts';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import Slider from '../../controls/Slider.svelte';
  import { frequency } from '../../notation/quantities.ts';
  import { formatUtc } from '../../notation/times.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import type { ImageScene } from './scene.svelte.ts';

  const { scene }: { scene: ImageScene } = $props();

  const frequencies = $derived(scene.header?.frequencies ?? []);
  const times = $derived(scene.header?.timesJd ?? []);
  const polarizations = $derived<string[]>(scene.header?.polarizations ?? []);
</script>

{#if frequencies.length * times.length * polarizations.length > 1}
  <Section title="Plane">
    {#if frequencies.length > 1}
      <Slider
        label="Channel"
        value={scene.index.channel}
        least={0}
        greatest={frequencies.length - 1}
        step={1}
        format={(at) => frequency.format(frequencies[at], 5)}
        oninput={(at) => selection.set({ frequency: frequencies[at] })}
      />
    {/if}
    {#if times.length > 1}
      <Slider
        label="Snapshot"
        value={scene.index.time}
        least={0}
        greatest={times.length - 1}
        step={1}
        format={(at) => formatUtc(times[at]).slice(11)}
        oninput={(at) => selection.set({ timeJd: times[at] })}
      />
    {/if}
    {#if polarizations.length > 1}
      <Select
        label="Stokes shown"
        value={polarizations[scene.index.polarization]}
        options={optionsOf(polarizations)}
        onchange={(name) => (scene.polarizationName = name)}
      />
    {/if}
  </Section>
{/if}
