<script lang="ts">
  import type { Run } from '../../../../main/workbench/api/types.ts';
  import Button from '../../../controls/Button.svelte';
  import Callout from '../../../controls/Callout.svelte';
  import type { Fact } from '../../../controls/fact.ts';
  import Facts from '../../../controls/Facts.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { attempt } from '../../../state/notices.svelte.ts';
  import { lastName } from '../../../state/products.ts';
  import { fixed } from '../names.ts';
  import ParameterTable from './ParameterTable.svelte';
  import { filesOf, type ShownFit } from './shown-fit.svelte.ts';

  const { shown, run }: { shown: ShownFit; run: Run } = $props();

  const chains = $derived(shown.chains.value);
  const {
    reducedChi2,
    logEvidence,
    logEvidenceError = NaN,
    warnings = [],
  } = $derived(
    chains?.finished ?? ({} as Partial<NonNullable<NonNullable<typeof chains>['finished']>>),
  );
  const drawn = $derived(
    chains?.rowCounts.reduce((sum, rows) => sum + Math.max(0, rows - chains.warmup), 0),
  );
  const facts: Fact[] = $derived([
    ['State', shown.isRunning ? shown.waiting : run.state],
    ['Sampler', chains?.sampler],
    ['Draws', chains ? `${drawn} of ${chains.draws * chains.rowCounts.length}` : undefined],
    ['Reduced χ²', reducedChi2 === undefined ? undefined : fixed(reducedChi2, 2)],
    [
      'ln evidence',
      logEvidence === undefined
        ? undefined
        : `${fixed(logEvidence, 2)} ± ${fixed(logEvidenceError, 2)}`,
    ],
  ]);
</script>

<Section title="Fit">
  <Select
    label="Shown fit"
    compact
    value={shown.id}
    options={shown.runs.map((one) => ({
      value: one.id,
      label: `${one.id} · ${lastName(filesOf(one).folder)}`,
    }))}
    onchange={(id) => shown.choose(id)}
  />
  <Facts {facts} />
  {#if run.state === 'failed' && run.error}<Callout tone="danger" text={run.error} />{/if}
  <div>
    <Button
      label={chains?.finished ? 'Edit from the best fit' : 'Edit its model'}
      onclick={() => attempt(() => shown.edit())}
    />
  </div>
</Section>
{#if warnings.length > 0}
  <Section title="Warnings">
    <details>
      <summary>{warnings.length} to read before trusting it</summary>
      {#each warnings as text, index (index)}<Callout tone="warning" {text} />{/each}
    </details>
  </Section>
{/if}
{#if chains}
  <Section title="Mean ± deviation">
    <ParameterTable {chains} picked={shown.picked.map(({ name }) => name)} />
  </Section>
{/if}

<style>
  summary {
    color: var(--warning);
    cursor: pointer;
  }

  details > :global(p) {
    margin-top: 6px;
  }
</style>
