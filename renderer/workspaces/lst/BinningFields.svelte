<!-- @component The datasets, nights and settings of the next run. -->
<script lang="ts">
  import type { Coverage } from '../../../main/workbench/views/lst-coverage.view.ts';
  import Checkbox from '../../controls/Checkbox.svelte';
  import { optionsOf } from '../../controls/options.ts';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import { lstRange } from '../../forms/derive/data-looks.ts';
  import type { Looks } from '../../forms/looks.ts';
  import type { TaskForm } from '../../forms/task-form.svelte.ts';
  import TaskFields from '../../forms/TaskFields.svelte';
  import { counted } from '../../notation/numbers.ts';
  import { duration } from '../../notation/quantities.ts';
  import { lastName } from '../../state/products.ts';
  import { driftScans } from './inputs.ts';

  interface Props {
    form: TaskForm;
    nights: Coverage['nights'];
    chosen: number[];
  }

  const { form, nights, chosen }: Props = $props();

  const LOOKS: Looks = {
    binSeconds: { label: 'Bin width', notation: duration },
    lstRange: { label: 'LST', notation: lstRange, placeholder: 'all, or 23h to 1h' },
    clipSigma: { label: 'Clip above z' },
    clipLeast: { label: 'Among at least' },
  };

  const inputs = $derived(new Set(form.values.inputs as string[]));

  /** A run that was started elsewhere may have read files that the project does not list. */
  const datasets = $derived.by(() => {
    const scans = driftScans();
    const whole = scans.filter(({ paths }) => paths.every((path) => inputs.has(path)));
    const listed = new Set(whole.flatMap(({ paths }) => paths));
    const paths = [...inputs].filter((path) => !listed.has(path));
    if (paths.length === 0) return scans;
    const more = paths.length > 1 ? ` and ${paths.length - 1} more` : '';
    return [...scans, { id: -1, name: lastName(paths[0]) + more, paths }];
  });

  function chooseDataset(paths: string[], isTicked: boolean): void {
    const others = [...inputs].filter((path) => !paths.includes(path));
    form.set('inputs', isTicked ? [...others, ...paths] : others);
  }

  function chooseNight(night: number, isTicked: boolean): void {
    const next = nights
      .map((each) => each.night)
      .filter((each) => (each === night ? isTicked : chosen.includes(each)));
    form.set('nights', next.length % nights.length === 0 ? undefined : next.join());
  }
</script>

<Section title="Datasets">
  <div class="list">
    {#each datasets as { id, name, paths } (id)}
      <Checkbox
        label={name}
        value={paths.every((path) => inputs.has(path))}
        onchange={(isTicked) => chooseDataset(paths, isTicked)}
      />
    {/each}
  </div>
</Section>
{#if nights.length > 0}
  <Section title="Nights">
    <div class="list">
      {#each nights as { night, date, fileCount } (night)}
        <fieldset disabled={chosen.length === 1 && chosen[0] === night}>
          <Checkbox
            label="{night} · {date} · {counted(fileCount, 'file')}"
            value={chosen.includes(night)}
            onchange={(isTicked) => chooseNight(night, isTicked)}
          />
        </fieldset>
      {/each}
    </div>
  </Section>
{/if}
<Section title="Binning">
  <TaskFields {form} looks={LOOKS} names={['binSeconds', 'lstRange']} />
  <Select
    label="Groups"
    value={(form.values.groups ?? 1) as number}
    options={optionsOf([1, 2, 3])}
    onchange={(groups) => form.set('groups', groups === 1 ? undefined : groups)}
  />
  <TaskFields {form} looks={LOOKS} names={['clipSigma', 'clipLeast', 'rephase']} />
</Section>

<style>
  .list {
    max-height: 143px;
    overflow-y: auto;
    overflow-wrap: anywhere;
    scrollbar-width: thin;
  }

  fieldset {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
</style>
