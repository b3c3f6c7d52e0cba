<script lang="ts">
  import type { FitModel } from '../../../../main/science/vlbi/fitting/description.ts';
  import Field from '../../../controls/Field.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { decimal, type Notation, optional, wholeNumber } from '../../../notation/numbers.ts';
  import type { Draft } from '../draft.svelte.ts';
  import { settings } from '../settings.ts';

  const { draft, model }: { draft: Draft; model: FitModel } = $props();

  const SAMPLERS = [
    { value: 'optimise' as const, label: 'Optimise', hint: 'The best values, for a first look.' },
    { value: 'nuts' as const, label: 'NUTS', hint: 'Intervals, from chains about the best peak.' },
    {
      value: 'nested' as const,
      label: 'Nested',
      hint: 'The evidence too, for up to 30 parameters.',
    },
  ];

  const rate: Notation<number> = {
    ...decimal,
    parse(text) {
      const value = decimal.parse(text);
      if (value > 0 && value < 1) return value;
      throw new Error('Expected a number between 0 and 1.');
    },
  };

  const OPTIONS = [
    { key: 'starts', label: 'Starts', notation: wholeNumber(1, 1e4), of: ['optimise', 'nuts'] },
    { key: 'chains', label: 'Chains', notation: wholeNumber(1, 256), of: ['nuts', 'nested'] },
    { key: 'warmup', label: 'Warm-up', notation: wholeNumber(0, 1e6), of: ['nuts'] },
    { key: 'draws', label: 'Draws', notation: wholeNumber(4, 1e6), of: ['nuts', 'nested'] },
    { key: 'targetAcceptance', label: 'Acceptance', notation: rate, of: ['nuts'] },
    { key: 'maxTreeDepth', label: 'Tree depth', notation: wholeNumber(1, 15), of: ['nuts'] },
    { key: 'livePoints', label: 'Live points', notation: wholeNumber(5, 1e5), of: ['nested'] },
  ] as const;

  const { sampler } = $derived(settings.value);

  function choose(key: string, label: string, value: number | null): void {
    draft.edit(label.toLowerCase(), (edited) => {
      const given = Object.entries({ ...edited.sampling, [key]: value }).filter(
        ([, one]) => one !== null,
      );
      edited.sampling = given.length > 0 ? Object.fromEntries(given) : undefined;
    });
  }
</script>

<Section title="Sampling">
  <Select
    {...settings.control('Sampler', 'sampler')}
    options={SAMPLERS}
    hint={SAMPLERS.find(({ value }) => value === sampler)?.hint}
  />
  {#each OPTIONS.filter( ({ of }) => of.some((one) => one === sampler) ) as { key, label, notation } (key)}
    <Field
      {label}
      value={model.sampling?.[key] ?? null}
      notation={optional(notation)}
      placeholder="default"
      onchange={(value) => choose(key, label, value)}
    />
  {/each}
  <Field {...settings.control('Seed', 'seed')} notation={wholeNumber(0, 2 ** 31)} />
</Section>
