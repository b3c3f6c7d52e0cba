<!-- @component How the image is shown, what lies over it, and what can be made from it. -->
<script lang="ts">
  import type { ProjectFile } from '../../../main/workbench/api/types.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Field from '../../controls/Field.svelte';
  import { optionsOf } from '../../controls/options.ts';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import { openTask } from '../../forms/opening.svelte.ts';
  import { counted, decimal, optional, significant } from '../../notation/numbers.ts';
  import { frequency } from '../../notation/quantities.ts';
  import { SEQUENTIAL_MAPS } from '../../plots/colour-maps.ts';
  import CatalogueSelect from '../../selectors/CatalogueSelect.svelte';
  import { goTo } from '../../shell/workspaces.ts';
  import { freeProduct, stemOf } from '../../state/products.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { setUpSettings } from '../../state/set-up.svelte.ts';
  import { skyTab } from '../sky/tab.ts';
  import type { Family } from './open.ts';
  import type { ImageScene } from './scene.svelte.ts';
  import { settings } from './settings.ts';
  import { STRETCHES } from './stretch.ts';

  const { scene, family }: { scene: ImageScene; family: Family } = $props();

  const LISTS = {
    '.csv': 'CSV',
    '.reg': 'ds9 regions',
    '.yaml': 'Sky model (WODEN YAML)',
    '.skyh5': 'Sky model (skyh5)',
  };

  const model = $derived(family.members.find(({ label }) => label === 'Model')?.file);
  const isCube = $derived((scene.header?.frequencies.length ?? 0) > 1);
  const output = (ending: string, extension: string): string =>
    freeProduct(`${stemOf(family.main)}-${ending}`, extension);

  function saveList(): void {
    const { detect, analyse, negative } = settings.value;
    const { channel, time, polarization } = scene.index;
    const given = {
      input: scene.header?.path,
      output: output('sources', '.csv'),
      detect,
      analyse: Math.min(analyse, detect),
      negative: negative || undefined,
      channel: isCube ? channel : undefined,
      stokes: polarization ? scene.header?.polarizations[polarization] : undefined,
      snapshot: time || undefined,
    };
    openTask('find-sources', given, {
      title: 'Save the sources',
      explanation: 'Positions, fluxes and sizes with their errors, or a sky model of them.',
      names: ['detect', 'analyse', 'box', 'negative', 'channel'],
      looks: { output: { formats: LISTS } },
    });
  }

  function fitIndices(): void {
    openTask(
      'spectral-index',
      { inputs: family.main.paths, output: output('index', '.fits'), detect: 10 },
      {
        title: 'Map the spectral index',
        explanation: 'Smooths the channels to one beam, and fits a power law to each bright pixel.',
        names: ['detect', 'referenceFrequency', 'variances', 'primaryBeam'],
        looks: {
          referenceFrequency: { notation: frequency, hint: 'By default the geometric mean' },
        },
        onmade: () => undefined,
      },
    );
  }

  function useAsSky({ id }: ProjectFile): void {
    setUpSettings.edit('sky', { obsparamId: null, catalogueId: id });
    selection.set({ showsSetUp: true });
    skyTab.set({ name: 'sources' });
    goTo('sky');
  }
</script>

<Section title="Colours">
  {#if !scene.isIndexMap}
    <Select {...settings.control('Stretch', 'stretch')} options={optionsOf([...STRETCHES])} />
    <Select {...settings.control('Colour map', 'map')} options={optionsOf(SEQUENTIAL_MAPS)} />
  {/if}
  {#each ['least', 'greatest'] as const as end, at (end)}
    <Field
      label={at ? 'To' : 'From'}
      value={scene.limitEdits[end] ?? null}
      notation={optional(decimal)}
      placeholder={significant(scene.limits[at], 3)}
      onchange={(value) => scene.limit({ [end]: value ?? undefined })}
    />
  {/each}
  <Checkbox {...settings.control('Coordinate grid', 'showsGrid')} />
</Section>
<Section title="Sources">
  {#if !scene.isIndexMap}<Checkbox {...settings.control('Find sources', 'showsFound')} />{/if}
  {#if settings.value.showsFound && !scene.isIndexMap}
    <Field {...settings.control('Detect at σ', 'detect')} notation={decimal} />
    <Field {...settings.control('Analyse to σ', 'analyse')} notation={decimal} />
    <Checkbox {...settings.control('Negative too', 'negative')} />
    {#if scene.found.error}<Callout tone="warning" text={scene.found.error} />{/if}
  {/if}
  <Checkbox {...settings.control('Mark the catalogue', 'showsCatalogue')} />
  {#if settings.value.showsCatalogue}
    <CatalogueSelect fault={scene.catalogue.error} />
    {#if scene.catalogue.value}<p class="muted">
        {counted(scene.catalogue.value.length, 'source')} marked.
      </p>{/if}
  {/if}
</Section>
{#if !scene.isIndexMap}
  <Section title="From this image">
    <div class="cluster">
      <Button label="Save the list…" onclick={saveList} />
      <Button
        label="Spectral index…"
        disabled={!isCube}
        title={isCube ? undefined : 'It needs a cube: set “Cube” under Make'}
        onclick={fitIndices}
      />
      {#if model?.summary?.kind === 'sky'}
        <Button label="Use the components as the sky" onclick={() => useAsSky(model)} />
      {/if}
    </div>
  </Section>
{/if}
