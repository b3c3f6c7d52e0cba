<script lang="ts">
  import { extent } from 'd3-array';
  import type { Band, Curve } from '../../../main/science/planning/observatory.ts';
  import type { Design } from '../../../main/science/telescopes/design.ts';
  import type { Start } from '../../../main/workbench/views/array-start.view.ts';
  import type { Fact } from '../../controls/fact.ts';
  import Facts from '../../controls/Facts.svelte';
  import Section from '../../controls/Section.svelte';
  import { significant } from '../../notation/numbers.ts';
  import { frequency, span } from '../../notation/quantities.ts';
  import { draft } from './design.svelte.ts';
  import PlaceFields from './PlaceFields.svelte';

  const { observatory, site }: { observatory: Start['observatory']; site: Design['site'] } =
    $props();

  const POINTING = {
    steerable: 'Steered dishes',
    drift: 'Fixed on the zenith',
    phased: 'By delays',
  };

  function spread(label: string, curves: (Curve | undefined)[], unit: string): string[] {
    const values = curves.flatMap((curve = []) =>
      typeof curve === 'number' ? curve : curve.map(([, value]) => value),
    );
    const [low, high] = extent(values);
    return low === undefined
      ? []
      : [`${label} ${span([low, high], (value) => `${significant(value, 3)} ${unit}`)}`];
  }

  function describe(band: Band): Fact {
    const parts = [
      span([band.lowFrequency, band.highFrequency], (hertz) => frequency.format(hertz, 4)),
      ...spread('SEFD', [band.sefd, ...Object.values(band.antennaSefds ?? {})], 'Jy'),
      ...spread('receiver', [band.receiverTemperature], 'K'),
      ...spread('area', [band.effectiveArea], 'm²'),
    ];
    return [band.name, parts.join(', ')];
  }

  const limits = $derived<Fact[]>([
    ['Pointing', POINTING[observatory.pointing]],
    ['Elevation', `${observatory.minElevationDeg}° to ${observatory.maxElevationDeg}°`],
  ]);
</script>

<Section title="Site">
  {#if !observatory.isVlbi}
    <PlaceFields
      place={site}
      onchange={(place) =>
        draft.edit('the site', { design: { ...draft.value.design, site: place } })}
    />
  {/if}
  <Facts facts={limits} />
</Section>
{#if observatory.bands.length > 0}
  <Section title="Bands"><Facts facts={observatory.bands.map(describe)} /></Section>
  <Section title="Sources">
    {#each observatory.sources as source (source)}<p>{source}</p>{/each}
  </Section>
{/if}

<style>
  p {
    grid-column: 1 / -1;
    margin: 0;
    color: var(--muted);
    overflow-wrap: anywhere;
  }
</style>
