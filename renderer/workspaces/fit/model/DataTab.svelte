<!-- @component The files, what is fitted of them, and how they are prepared. -->
<script lang="ts">
  import type { DataChoice, FitModel } from '../../../../main/science/vlbi/fitting/description.ts';
  import type { ProductKind } from '../../../../main/science/vlbi/likelihoods/product.ts';
  import Button from '../../../controls/Button.svelte';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Field from '../../../controls/Field.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { decimal, type Notation, optional } from '../../../notation/numbers.ts';
  import { choosePaths } from '../../../shell/choosing.svelte.ts';
  import { linkPaths } from '../../../shell/project-actions.ts';
  import { attempt } from '../../../state/notices.svelte.ts';
  import { lastName } from '../../../state/products.ts';
  import { project } from '../../../state/project.svelte.ts';
  import type { Draft } from '../draft.svelte.ts';
  import { PRODUCT_NAMES } from '../names.ts';
  import { holdsVlbi } from '../open.ts';
  import { settings } from '../settings.ts';

  const { draft, model }: { draft: Draft; model: FitModel } = $props();

  const CUTS = [
    { key: 'uvMin', label: 'From (Gλ)', size: 1e9 },
    { key: 'uvMax', label: 'To (Gλ)', size: 1e9 },
    { key: 'minSnr', label: 'Least SNR', size: 1 },
    { key: 'noiseFraction', label: 'Floor (%)', size: 0.01 },
    { key: 'noiseJy', label: 'Floor (mJy)', size: 1e-3 },
  ] as const;

  const scaled = (size: number): Notation<number> => ({
    parse(text) {
      const value = decimal.parse(text);
      if (value < 0) throw new Error('Expected zero or more.');
      return Number((value * size).toPrecision(12));
    },
    format: (value) => decimal.format(value / size),
  });

  const { products, average = 0, excludeStations = [] } = $derived(model.data);
  const paths = $derived([
    ...new Set([...project.files.filter(holdsVlbi).flatMap((file) => file.paths), ...draft.data]),
  ]);
  const stations = $derived(
    [...new Set([...(draft.preview.value?.stations ?? []), ...excludeStations])].sort(),
  );
  const averages = $derived(
    [...new Set([0, 10, 60, 300, 'scan' as const, average])].map((value) => ({
      value,
      label: value === 'scan' ? 'Each scan' : value ? `${value} s` : 'None',
    })),
  );

  const ticked = <Item,>(items: Item[], item: Item, isTicked: boolean): Item[] =>
    isTicked ? [...items, item] : items.filter((other) => other !== item);

  const useData = (data: string[]): void =>
    settings.edit('the choice of data', { data: [...new Set(data)], valuesFile: null });

  const prepare = (name: string, change: Partial<DataChoice>): void =>
    draft.edit(name, (edited) => Object.assign(edited.data, change));

  /** Coherencies hold all the data, so they are fitted alone. */
  function chooseProduct(product: ProductKind, isTicked: boolean): void {
    const others = product === 'coherencies' ? [] : products.filter((one) => one !== 'coherencies');
    prepare('what is fitted', { products: ticked(others, product, isTicked) });
  }

  async function browse(): Promise<void> {
    const chosen = await choosePaths({ title: 'Choose data to fit', kind: 'files' });
    for (const path of chosen) await linkPaths([path]);
    if (chosen.length > 0) useData(chosen);
  }
</script>

<Section title="Files">
  {#each paths as path (path)}
    <div class="file" title={path}>
      <Checkbox
        label={lastName(path)}
        value={draft.data.includes(path)}
        onchange={(isTicked) => useData(ticked(draft.data, path, isTicked))}
      />
    </div>
  {/each}
  <div><Button label="Choose other data…" onclick={() => attempt(browse)} /></div>
</Section>
<Section title="Fitted">
  {#each Object.keys(PRODUCT_NAMES) as ProductKind[] as product (product)}
    <Checkbox
      label={PRODUCT_NAMES[product]}
      value={products.includes(product)}
      onchange={(isTicked) => chooseProduct(product, isTicked)}
    />
  {/each}
</Section>
<Section title="Preparation">
  <Select
    label="Average"
    value={average}
    options={averages}
    onchange={(over) => prepare('the averaging', { average: over || undefined })}
  />
  {#each CUTS as { key, label, size } (key)}
    <Field
      {label}
      value={model.data[key] ?? null}
      notation={optional(scaled(size))}
      placeholder="none"
      onchange={(value) => prepare('the preparation', { [key]: value ?? undefined })}
    />
  {/each}
</Section>
<Section title="Stations">
  <div class="cluster">
    {#each stations as station (station)}
      <Checkbox
        label={station}
        value={!excludeStations.includes(station)}
        onchange={(isKept) =>
          prepare('the stations', { excludeStations: ticked(excludeStations, station, !isKept) })}
      />
    {/each}
  </div>
</Section>

<style>
  .file {
    overflow-wrap: anywhere;
  }
</style>
