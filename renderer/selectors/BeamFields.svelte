<!-- @component The simulation's beam: a model or a file, and its options. -->
<script lang="ts">
  import type { BeamModel } from '../../main/formats/beams/models.ts';
  import type { BeamOptions } from '../../main/formats/beams/options.ts';
  import Slider from '../controls/Slider.svelte';
  import type { Looks } from '../forms/looks.ts';
  import { TaskForm } from '../forms/task-form.svelte.ts';
  import TaskFields from '../forms/TaskFields.svelte';
  import { frequency, length } from '../notation/quantities.ts';
  import {
    BEAM_MODELS,
    beamOptionNames,
    setUpSettings as settings,
  } from '../state/set-up.svelte.ts';
  import DipoleGrid from './DipoleGrid.svelte';
  import FileSelect from './FileSelect.svelte';

  const { fault }: { fault?: string } = $props();

  const MODELS = Object.entries(BEAM_MODELS).map(([model, [label]]) => ({
    value: model as BeamModel | 'own',
    label,
  }));
  const LOOKS: Looks = {
    diameter: { notation: length },
    height: { notation: length, placeholder: '0.3 m' },
    fwhmDeg: { label: 'Width (°)', placeholder: '20' },
    referenceFrequency: { label: 'At', notation: frequency, placeholder: '150 MHz' },
    frequencyInterpolation: { label: 'In frequency', placeholder: 'as usual' },
    coefficients: { accepts: ({ summary }) => summary?.format === 'mwa-fee' },
  };
  const POINTING = [
    { key: 'azimuthDeg', label: 'Azimuth', least: 0, greatest: 360, usual: 0 },
    { key: 'elevationDeg', label: 'Elevation', least: 1, greatest: 90, usual: 90 },
  ] as const;

  const { beam, beamOptions: options } = $derived(settings.value);
  const names = $derived(beamOptionNames());
  const typed = $derived(names.filter((name) => name in LOOKS));

  function edit(change: BeamOptions): void {
    settings.edit('beam', { beamOptions: { ...options, ...change } });
  }

  const form = new TaskForm(
    () => 'beam',
    () => options,
    (name, value) => edit({ [name]: value }),
  );

  /** A drag shows every step, and is undone as one. */
  let beforeDrag: BeamOptions | undefined;

  function drag(change: BeamOptions): void {
    beforeDrag ??= options;
    settings.set({ beamOptions: { ...options, ...change } });
  }

  function release(change: BeamOptions): void {
    settings.set({ beamOptions: beforeDrag ?? options });
    beforeDrag = undefined;
    edit(change);
  }
</script>

<FileSelect
  label="Beam"
  wanted="a beam"
  accepts={({ kind }) => kind === 'beam' || kind === 'telescope'}
  presets={[{ value: 'own' as const, label: "The telescope's" }, ...MODELS]}
  preset={typeof beam === 'string' ? beam : 'own'}
  fileId={typeof beam === 'number' ? beam : null}
  {fault}
  onpreset={(model) => settings.edit('beam', { beam: model === 'own' ? null : model })}
  onfile={({ id }) => settings.edit('beam', { beam: id })}
/>
<TaskFields {form} names={typed} looks={LOOKS} />
{#each POINTING.filter(({ key }) => names.includes(key)) as { key, usual, ...slider } (key)}
  <Slider
    {...slider}
    step={1}
    value={options[key] ?? usual}
    format={(degrees) => `${degrees}°`}
    oninput={(degrees) => drag({ [key]: degrees })}
    onchange={(degrees) => release({ [key]: degrees })}
  />
{/each}
{#if names.includes('amplitudes')}
  <DipoleGrid amplitudes={options.amplitudes} onchange={(amplitudes) => edit({ amplitudes })} />
{/if}
