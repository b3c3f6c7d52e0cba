<!-- @component The data, beam and settings of the next run. -->
<script lang="ts">
  import Section from '../../controls/Section.svelte';
  import type { Look, Looks } from '../../forms/looks.ts';
  import type { TaskForm } from '../../forms/task-form.svelte.ts';
  import TaskFields from '../../forms/TaskFields.svelte';
  import FileSelect from '../../selectors/FileSelect.svelte';
  import { project } from '../../state/project.svelte.ts';

  const { form }: { form: TaskForm } = $props();

  const accepts: Look['accepts'] = ({ summary }) => summary?.kind === 'visibilities';
  const LOOKS: Looks = {
    inputs: { label: 'Data', accepts },
    with: { label: 'Multiply by', accepts },
    diameter: { label: 'Diameter (m)' },
    channels: { placeholder: 'all, or 10:50,60:100' },
    bands: { placeholder: '150MHz:160MHz' },
    tolerance: { label: 'Tolerance (m)' },
    maxFlagged: { label: 'Most flagged' },
    polConvention: { label: 'Convention' },
    receiverTemperature: { label: 'Receiver (K)', placeholder: '100' },
    skyTemperature: { label: 'Sky (K)' },
    littleH: { label: 'In Mpc/h' },
    wedgeBuffer: { label: 'Buffer (ns)', placeholder: 'four delays' },
    matrixDelay: { label: 'Matrix at (ns)' },
  };
  const SECTIONS = {
    Windows: ['channels', 'bands', 'taper', 'maxFlagged'],
    Products: ['tolerance', 'selfProducts', 'polConvention', 'matrixDelay', 'wedgeBuffer'],
    Noise: ['receiverTemperature', 'skyTemperature', 'bootstraps', 'seed'],
    Units: ['cosmology', 'littleH'],
  };
  const DISHES = ['airy', 'gaussian'];

  const beam = $derived(String(form.values.beam));
  const file = $derived(project.files.find(({ paths }) => paths[0] === beam));
  const presets = $derived(
    [...new Set([...DISHES, 'short-dipole', 'mwa-analytic', ...(file ? [] : [beam])])].map(
      (value) => ({ value, label: value.replace(/.*[\\/]/, '') }),
    ),
  );

  function chooseBeam(name: string): void {
    form.set('beam', name);
    form.set('diameter', DISHES.includes(name) ? (form.values.diameter ?? 14) : undefined);
  }
</script>

<Section title="Data">
  <TaskFields {form} looks={LOOKS} names={['inputs', 'with']} />
  <FileSelect
    label="Beam"
    wanted="a beam"
    accepts={({ kind }) => kind === 'beam' || kind === 'telescope'}
    {presets}
    preset={beam}
    fileId={file?.id ?? null}
    onpreset={chooseBeam}
    onfile={({ paths }) => chooseBeam(paths[0])}
  />
  {#if DISHES.includes(beam)}<TaskFields {form} looks={LOOKS} names={['diameter']} />{/if}
</Section>
{#each Object.entries(SECTIONS) as [title, names] (title)}
  <Section {title}><TaskFields {form} looks={LOOKS} {names} /></Section>
{/each}
