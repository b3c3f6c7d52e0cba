<!-- @component The dataset and settings of the next image. -->
<script lang="ts">
  import type { ProjectFile } from '../../../main/workbench/api/types.ts';
  import Button from '../../controls/Button.svelte';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import type { Looks } from '../../forms/looks.ts';
  import { openTask } from '../../forms/opening.svelte.ts';
  import type { TaskForm } from '../../forms/task-form.svelte.ts';
  import TaskFields from '../../forms/TaskFields.svelte';
  import {
    angularSize,
    ARCSECOND,
    declination,
    DEGREE,
    formatAngularSize,
    hourAngle,
  } from '../../notation/angles.ts';
  import type { Notation } from '../../notation/numbers.ts';
  import { flux, spacing } from '../../notation/quantities.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selectDataset } from '../../state/selection.svelte.ts';

  const { form, dataset }: { form: TaskForm; dataset: ProjectFile } = $props();

  const inUnits = (notation: Notation<number>, unit: number): Notation<number> => ({
    parse: (text) => Number((notation.parse(text) / unit).toPrecision(12)),
    format: (value) => notation.format(value * unit),
  });
  const arcseconds = inUnits(angularSize, ARCSECOND);

  const LOOKS: Looks = {
    size: { label: 'Pixels a side' },
    cell: { notation: arcseconds },
    ra: { notation: inUnits(hourAngle, DEGREE), placeholder: 'phase centre' },
    dec: { notation: inUnits(declination, DEGREE), placeholder: 'phase centre' },
    channelsPerPlane: { label: 'Cube', placeholder: 'channels a plane' },
    timesPerPlane: { label: 'Snapshots', placeholder: 'times a plane' },
    robust: { placeholder: '0' },
    taper: { notation: arcseconds, placeholder: 'none' },
    uvMin: { label: 'Shortest', notation: spacing, placeholder: 'any' },
    uvMax: { label: 'Longest', notation: spacing, placeholder: 'any' },
    clean: { label: 'Iterations' },
    threshold: { label: 'Stop at', notation: flux, placeholder: 'no flux' },
    thresholdSigma: { label: 'Or at σ', placeholder: 'no limit' },
  };

  const { size, cell, weight, clean } = $derived(
    form.values as { size?: number; cell?: number; weight?: string; clean?: number },
  );

  function showAll(): void {
    openTask('image', form.values, {
      title: 'Make an image',
      explanation: 'Every setting, for one run.',
      names: ['size', 'cell', 'clean', 'components', 'subtract', 'primaryBeam', 'beam', 'diameter'],
      looks: LOOKS,
      onmade: () => undefined,
    });
  }
</script>

<Section title="Field">
  <Select
    label="Dataset"
    value={dataset.id}
    options={project.datasets.map(({ id, name }) => ({ value: id, label: name }))}
    onchange={selectDataset}
  />
  <TaskFields {form} looks={LOOKS} names={['size', 'cell']} />
  {#if size && cell}<p class="muted">{formatAngularSize(size * cell * ARCSECOND)} across.</p>{/if}
  <TaskFields
    {form}
    looks={LOOKS}
    names={['ra', 'dec', 'stokes', 'channelsPerPlane', 'timesPerPlane']}
  />
</Section>
<Section title="Weights">
  <TaskFields
    {form}
    looks={LOOKS}
    names={['weight', ...(weight === 'briggs' ? ['robust'] : []), 'taper', 'uvMin', 'uvMax']}
  />
</Section>
<Section title="CLEAN">
  <TaskFields
    {form}
    looks={LOOKS}
    names={['clean', ...(clean ? ['threshold', 'thresholdSigma'] : []), 'primaryBeam']}
  />
  <div class="cluster"><Button label="All settings…" onclick={showAll} /></div>
</Section>
