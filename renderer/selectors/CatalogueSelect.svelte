<!-- @component The sky that simulations and twins are made from. -->
<script lang="ts">
  import { setUpSettings as settings } from '../state/set-up.svelte.ts';
  import FileSelect from './FileSelect.svelte';

  const { fault }: { fault?: string } = $props();
</script>

<FileSelect
  label="Sky"
  wanted="a catalogue"
  accepts={({ kind }) => kind === 'sky'}
  presets={[{ value: 'bright', label: 'Bright sources' }]}
  preset="bright"
  fileId={settings.value.catalogueId}
  {fault}
  onpreset={() => settings.edit('sky', { catalogueId: null })}
  onfile={({ id }) => settings.edit('sky', { catalogueId: id })}
/>
