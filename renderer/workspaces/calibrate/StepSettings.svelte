<!-- @component A step's settings, and what its last run reported. -->
<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import Section from '../../controls/Section.svelte';
  import type { TaskForm } from '../../forms/task-form.svelte.ts';
  import TaskFields from '../../forms/TaskFields.svelte';
  import { twinParameters } from '../../shell/twin.ts';
  import { call } from '../../state/api.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { lastName } from '../../state/products.ts';
  import type { Chain } from './chain.ts';
  import { detailOf } from './run-detail.svelte.ts';
  import { looksOf, type Step } from './steps.ts';

  interface Props {
    step: Step;
    chain: Chain;
    form: TaskForm;
    ontwin: () => void;
  }

  const { step, chain, form, ontwin }: Props = $props();

  const last = detailOf(() => chain.done(step.task));
  const warnings = $derived(last.value?.log.filter(({ level }) => level === 'warning') ?? []);
  const report = $derived.by(() => {
    const text = last.value?.log.findLast(({ level }) => level === 'info')?.message ?? '';
    const shortened = (last.value?.outputs ?? []).reduce(
      (held, path) => held.replaceAll(path, lastName(path)),
      text,
    );
    return shortened.split('\n');
  });

  async function simulateTwin(): Promise<void> {
    const parameters = await twinParameters(chain.night);
    await call('POST /api/runs', { body: { task: 'twin', parameters } });
    ontwin();
  }
</script>

<Section title={step.name}>
  <p class="muted">{step.summary}</p>
  <TaskFields {form} names={step.fields} looks={looksOf(step)} />
  {#if step.fields.includes('model')}
    <Button
      label="Simulate a twin as the model"
      title="The same times, baselines and channels, under the catalogue that Sky shows"
      disabled={chain.latest('twin')?.state === 'running'}
      onclick={() => attempt(simulateTwin)}
    />
  {/if}
</Section>
{#if last.value}
  <Section title="Last run">
    {#each report as line, index (index)}<p>{line}</p>{/each}
    {#each warnings as { message }, index (index)}<Callout tone="warning" text={message} />{/each}
  </Section>
{/if}

<style>
  p {
    margin: 0;
    font-size: var(--small);
    overflow-wrap: anywhere;
  }
</style>
