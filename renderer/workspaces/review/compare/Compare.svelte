<script lang="ts">
  import ArrowUpDown from '@lucide/svelte/icons/arrow-up-down';
  import Button from '../../../controls/Button.svelte';
  import Callout from '../../../controls/Callout.svelte';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { QUANTITY_OPTIONS } from '../../../pictures/waterfall/colours.ts';
  import BaselineDetails from '../../../selectors/BaselineDetails.svelte';
  import EmptyState from '../../../shell/EmptyState.svelte';
  import { project } from '../../../state/project.svelte.ts';
  import { selectDataset } from '../../../state/selection.svelte.ts';
  import ReviewTab from '../ReviewTab.svelte';
  import ScaleFields from '../ScaleFields.svelte';
  import type { TabProps } from '../tabs.ts';
  import Comparison from './Comparison.svelte';
  import { settings } from './settings.ts';

  const { focus, dataset }: TabProps = $props();

  const OPERATIONS = [
    { value: 'difference' as const, label: 'Difference' },
    { value: 'ratio' as const, label: 'Ratio' },
  ];
  const MATCHES = [
    { value: 'time' as const, label: 'Time' },
    { value: 'lst' as const, label: 'Nearest LST' },
  ];

  const others = $derived(
    project.datasets.filter(({ id, state }) => id !== dataset.id && state !== 'missing'),
  );
  const second = $derived(others.find(({ id }) => id === settings.value.secondId) ?? others.at(-1));
  const units = $derived(
    [dataset, second].flatMap((file) =>
      file?.summary?.kind === 'visibilities' ? [file.summary.units] : [],
    ),
  );

  function swap(id: number): void {
    settings.set({ secondId: dataset.id });
    selectDataset(id);
  }
</script>

{#snippet inspector()}
  {#if second}
    <Section title="Compare with">
      <Select
        {...settings.control('Second', 'secondId')}
        value={second.id}
        options={others.map(({ id, name }) => ({ value: id, label: name }))}
      />
      <Select {...settings.control('Match by', 'matchBy')} options={MATCHES} />
      <Select {...settings.control('Take the', 'operation')} options={OPERATIONS} />
      <Button label="Swap the two" icon={ArrowUpDown} onclick={() => swap(second.id)} />
      {#if units[0] !== units[1]}
        <Callout tone="warning" text="Their units are {units[0]} and {units[1]}." />
      {/if}
    </Section>
    <Section title="Show">
      <Select {...settings.control('Quantity', 'quantity')} options={QUANTITY_OPTIONS} />
      <Checkbox {...settings.control('Same colours for both', 'sharesColours')} />
      <Checkbox {...settings.control('Show flagged values', 'ignoreFlags')} />
    </Section>
    <BaselineDetails {focus} />
    <Section title="Amplitude"><ScaleFields {settings} /></Section>
  {/if}
{/snippet}

<ReviewTab {focus} columns="1fr 1fr" rows="1fr 1fr" inspector={second && inspector}>
  {#if second}
    <Comparison {focus} {dataset} {second} />
  {:else}
    <EmptyState
      title="Compare needs a second dataset"
      text="Add another night, a calibrated copy or a simulation to see the two side by side, with their difference or ratio."
    />
  {/if}
</ReviewTab>
