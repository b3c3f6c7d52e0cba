<script lang="ts">
  import Select from '../controls/Select.svelte';
  import { project } from '../state/project.svelte.ts';
  import { selectDataset, selectedDataset, selection } from '../state/selection.svelte.ts';

  const { offersSetUp = false }: { offersSetUp?: boolean } = $props();

  const SET_UP = -1;

  const options = $derived([
    ...project.datasets.map(({ id, name }) => ({ value: id, label: name })),
    ...(offersSetUp ? [{ value: SET_UP, label: 'Simulation set-up' }] : []),
  ]);
  const value = $derived(
    offersSetUp && selection.value.showsSetUp ? SET_UP : (selectedDataset()?.id ?? SET_UP),
  );
</script>

<Select
  label="Dataset"
  compact
  {options}
  {value}
  onchange={(id) => (id === SET_UP ? selection.set({ showsSetUp: true }) : selectDataset(id))}
/>
