<script lang="ts">
  import Panel from '../../controls/Panel.svelte';
  import { formatDegrees } from '../../notation/angles.ts';
  import { significant } from '../../notation/numbers.ts';
  import { chosenSource, type SkyScene } from '../../pictures/sky/scene.svelte.ts';

  const { scene }: { scene: SkyScene } = $props();

  const MOST_LISTED = 30;

  const hasBeam = $derived(Boolean(scene.map?.beam));
  const listed = $derived(
    scene.sources
      .filter(({ elevation }) => elevation > 0)
      .sort((a, b) => b.apparentFlux - a.apparentFlux)
      .slice(0, MOST_LISTED),
  );
  const lack = $derived(scene.sources.length > 0 && listed.length === 0);
</script>

<Panel
  title={hasBeam ? 'Brightest through the beam' : 'Brightest above the horizon'}
  message={scene.error ?? (lack ? 'No source is above the horizon at this time.' : undefined)}
>
  <table>
    <thead>
      <tr>
        <th>Source</th>
        <th class="number">Elevation</th>
        <th class="number">Flux (Jy)</th>
        {#if hasBeam}<th class="number">Apparent (Jy)</th>{/if}
      </tr>
    </thead>
    <tbody>
      {#each listed as { name, elevation, flux, apparentFlux }, index (index)}
        <tr class={{ chosen: name === chosenSource.value.name }}>
          <td>
            <button class="truncated" onclick={() => chosenSource.set({ name })}>{name}</button>
          </td>
          <td class="number">{formatDegrees(elevation)}</td>
          <td class="number">{significant(flux, 3)}</td>
          {#if hasBeam}<td class="number">{significant(apparentFlux, 3)}</td>{/if}
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>
